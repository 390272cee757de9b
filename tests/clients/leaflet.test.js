// Runs the very snippet that the docs give.
import assert from "node:assert/strict";
import { startBrowser, until } from "../browser/rig.js";
import { cellM, clientSuite, documented, startSite, tileM } from "./common.js";

const dist = (name) => new URL(`../../node_modules/leaflet/dist/${name}`, import.meta.url);
const FILES = { "leaflet.js": dist("leaflet.js"), "leaflet.css": dist("leaflet.css") };
const SIDE_PX = 300;
const HEAD = `<!doctype html><link rel="stylesheet" href="leaflet.css"><script src="leaflet.js"></script>
  <body style="margin: 0"><div id="map" style="width: ${SIDE_PX}px; height: ${SIDE_PX}px"></div>`;

/** Runs in the page: the loaded tile in the middle of the map, and the pixel of it that is there. */
function tileInMiddle(middlePx) {
  for (const tile of document.querySelectorAll(".leaflet-tile-loaded")) {
    const { left, top } = tile.getBoundingClientRect();
    const pixel = [middlePx - left, middlePx - top];
    if (pixel.every((px) => px >= 0 && px < 256))
      return { url: tile.src, side: tile.naturalWidth, pixel };
  }
  return null;
}

clientSuite("Leaflet", async ({ it, server }) => {
  const snippet = (await documented("Leaflet")).match(/```js\n(.*?)```/s)[1];
  const site = await startSite(
    `${HEAD}<script>${snippet.replace("http://127.0.0.1:8080/", server.url)}</script>`,
    FILES,
  );
  const browser = await startBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${site.address().port}/`);

    async function assertShows(x, y, z) {
      const { url, side, pixel } = await until(() => page.evaluate(tileInMiddle, SIDE_PX / 2));
      const [column, row] = [x, y].map((metres) => Math.floor(metres / tileM(z)));
      assert.deepEqual(
        [url, side],
        [`${server.url}v2/earth/1/relief/${z}/${column}/${row}.png`, 256],
      );
      const offsetPx = Math.hypot(
        (x - column * tileM(z)) / cellM(z) - pixel[0],
        (y - row * tileM(z)) / cellM(z) - pixel[1],
      );
      assert.ok(offsetPx <= 1, `off by ${offsetPx} pixels`);
    }

    const start = await server.json("v2/earth/1/start");
    await it("opens on the world's start", () => assertShows(start.x, start.y, start.zoom));
    const places = {
      "to the north-west of tile 0/0/0": [-5e7, -7e7, 4],
      "far to the south-east, at zoom 20": [1e12 + 9, 3e11 + 20, 20],
    };
    for (const [name, [x, y, z]] of Object.entries(places)) {
      await it(`shows the land ${name}`, async () => {
        await page.evaluate(`void map.setView(at(${x}, ${y}), ${z}, { animate: false })`);
        await assertShows(x, y, z);
      });
    }
  } finally {
    await browser.close();
    site.close();
  }
});
