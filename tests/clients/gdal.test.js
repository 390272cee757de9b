import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PLANET_M, clientSuite, heightsOf, mountainTile, tileM } from "./common.js";

const EXAMPLE = fileURLToPath(new URL("../../examples/gdal/height.xml", import.meta.url));
const MERCATOR_EDGE_M = 20037508.342789244;
const TILE_SAMPLES = 256 * 256;

clientSuite("GDAL", async ({ it, server, folder, run, terrane }) => {
  const { z, x, y } = await mountainTile(server, 12);
  const truth = await heightsOf(server, z, x, y);

  /** The samples that GDAL reads, band after band. */
  async function read(source, ...options) {
    await run("gdal_translate", "-q", "-of", "ENVI", "-co", "INTERLEAVE=BSQ", "-ot", "Float32", ...options, source, "out.bin");
    return new Float32Array(new Uint8Array(await readFile(join(folder, "out.bin"))).buffer);
  }
  function assertHeights(heightAt, toleranceM) {
    const worstM = truth.reduce((worst, heightM, i) => Math.max(worst, Math.abs(heightAt(i) - heightM)), 0);
    assert.ok(worstM <= toleranceM, `off by ${worstM} m`);
  }
  const rgbAt = (bands, i) => bands[i] * 65536 + bands[i + TILE_SAMPLES] * 256 + bands[i + 2 * TILE_SAMPLES];
  const bounds = [x, y, x + 1, y + 1].map((tiles) => tiles * tileM(z));

  await it("reads one tile by its URL", async () => {
    const bands = await read(`${server.url}v2/earth/1/terrain-rgb/${z}/${x}/${y}.png`);
    assertHeights((i) => rgbAt(bands, i) / 10 - 10000, 0.053);
  });

  await it("reads the tile service in the world's metres", async () => {
    const service = (await readFile(EXAMPLE, "utf8")).replace("http://127.0.0.1:8080/", server.url);
    await writeFile(join(folder, "height.xml"), service);
    const [west, north, east, south] = bounds;
    const heights = await read("height.xml", "-projwin", west, -north, east, -south, "-scale", 0, 65535, -10000, 10000);
    assert.equal(heights.length, TILE_SAMPLES);
    assertHeights((i) => heights[i], 0.156);
  });

  await it("reads MBTiles, in the right place and the right way up", async () => {
    const wider = bounds.map((edgeM, i) => edgeM + (i % 3 ? 0 : (i - 1.5) * 3000));
    await terrane("export", "--edition", 2, "--layer", "terrarium", "--zoom", z, "--bounds", wider, "-o", "a.mbtiles");
    const info = JSON.parse((await run("gdalinfo", "-json", "a.mbtiles")).stdout);
    assert.equal(info.driverShortName, "MBTiles");
    assert.ok(info.bands[0].overviews.length > 0);
    const [west, north, east, south] = bounds.map((edgeM) => ((2 * edgeM) / PLANET_M - 1) * MERCATOR_EDGE_M);
    const bands = await read("a.mbtiles", "-projwin", west, -north, east, -south);
    assertHeights((i) => rgbAt(bands, i) / 256 - 32768, 1 / 16 + 0.003);
  });

  await it("reads an exported 16-bit PNG", async () => {
    await terrane("export", "--edition", 2, "--zoom", z, "--bounds", bounds, "-o", "a.png");
    const { min_m: minM, max_m: maxM } = JSON.parse(await readFile(join(folder, "a.png.json"), "utf8"));
    const heights = await read("a.png", "-scale", 0, 65535, minM, maxM);
    assertHeights((i) => heights[i], (maxM - minM) / 65535);
  });
});
