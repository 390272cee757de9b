import assert from "node:assert/strict";
import { startBrowser } from "../browser/rig.js";
import { clientSuite, heightsOf, mountainTile, startSite } from "./common.js";

const LIBRARY = new URL("../../node_modules/maplibre-gl/dist/maplibre-gl.js", import.meta.url);
const PAGE = '<div id="map" style="width: 256px; height: 256px"></div><script src="library.js"></script>';
const ZOOM = 10; // of the heights, which MapLibre takes from one zoom coarser than its own
// Its queries put a sample at the north-west corner of its cell.
const CELLS = [[128, 128], [110, 150], [145, 105], [107, 113]];

/** Runs in the page. The sources are given nothing but the URLs of TileJSON. */
async function showTerrain({ world, layer, zoom, points }) {
  const { Map, MercatorCoordinate } = window.maplibregl;
  const places = points.map(([x, y]) => new MercatorCoordinate(x, y).toLngLat());
  const map = new Map({
    container: "map",
    center: places[0],
    zoom,
    style: {
      version: 8,
      sources: {
        relief: { type: "raster", url: `${world}/relief.json` },
        heights: { type: "raster-dem", url: `${world}/${layer}.json` },
      },
      layers: [{ id: "relief", type: "raster", source: "relief" }],
      terrain: { source: "heights" },
    },
  });
  const errors = [];
  map.on("error", ({ error }) => errors.push(error.message));
  await map.once("idle");
  return { errors, heights: places.map((place) => map.queryTerrainElevation(place)) };
}

clientSuite("MapLibre GL JS", async ({ it, server }) => {
  const { x, y } = await mountainTile(server, ZOOM);
  const site = await startSite(PAGE, { "library.js": LIBRARY });
  const browser = await startBrowser();
  try {
    for (const [layer, stepM] of Object.entries({ terrarium: 0.5, "terrain-rgb": 0.1 })) {
      await it(`shows ${layer} as terrain of the right height`, async () => {
        const page = await browser.newPage();
        const requests = [];
        page.on("request", (request) => requests.push(request.url()));
        await page.goto(`http://127.0.0.1:${site.address().port}/`);
        const points = CELLS.map(([i, j]) => [(x + i / 256) / 2 ** ZOOM, (y + j / 256) / 2 ** ZOOM]);
        const found = await page.evaluate(showTerrain, { world: `${server.url}v2/earth/1`, layer, zoom: ZOOM + 1, points });
        await page.close();
        assert.deepEqual(found.errors, []);
        assert.ok(requests.some((url) => url.includes(`/${layer}/${ZOOM}/${x}/${y}.png`)));
        const truth = await heightsOf(server, ZOOM, x, y);
        for (const [k, [i, j]] of CELLS.entries()) {
          const [foundM, truthM] = [found.heights[k], truth[j * 256 + i]];
          assert.ok(Math.abs(foundM - truthM) <= stepM / 2 + 0.01, `${foundM} is not ${truthM}`);
        }
      });
    }
  } finally {
    await browser.close();
    site.close();
  }
});
