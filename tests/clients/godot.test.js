import assert from "node:assert/strict";
import { cp, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { cellM, clientSuite, heightsOf, mountainTile, tileM } from "./common.js";

const ZOOM = 14; // the example's
// In cells from the start: in its tile, across two borders, and far enough to drop the first tiles.
const STEPS = [[3, 200], [-1, -70], [256, 17], [2000, -900]];
const ASIDE_M = 0.002; // a ray along an edge between triangles can slip through

clientSuite("Godot", async ({ it, server, folder, run }) => {
  await cp(new URL("../../examples/godot", import.meta.url), folder, { recursive: true });
  await cp(new URL("probe.gd", import.meta.url), join(folder, "probe.gd"));
  const points = STEPS.map(([i, j]) => [i * cellM(ZOOM) + ASIDE_M, j * cellM(ZOOM) + 2 * ASIDE_M]);
  await writeFile(join(folder, "probe.json"), JSON.stringify(points));

  async function probe(...words) {
    const { stdout, stderr } = await run("godot3-server", "--path", ".", "-s", "probe.gd", `--url=${server.url}v2/earth/1`, ...words);
    assert.doesNotMatch(stdout + stderr, /SCRIPT ERROR|status \d/);
    return [...stdout.matchAll(/^probe (.*)$/gm)].map((line) => JSON.parse(line[1]));
  }

  const starts = { "in mountains": await mountainTile(server, ZOOM), "far to the north-west": { x: -(2 ** 33), y: -(2 ** 33) } };
  for (const [name, { x, y }] of Object.entries(starts)) {
    await it(`streams tiles and stands on them ${name}`, async () => {
      const found = await probe(`--x=${x * tileM(ZOOM)}`, `--y=${y * tileM(ZOOM)}`);
      assert.deepEqual(found.map(({ atStart }) => atStart !== null), [true, true, true, false]);
      for (const [k, [i, j]] of STEPS.entries()) {
        const heights = await heightsOf(server, ZOOM, x + (i >> 8), y + (j >> 8), "grid=corner");
        const truthM = heights[(j & 255) * 257 + (i & 255)];
        const { read, hit } = found[k];
        assert.ok(Math.abs(read - truthM) < 0.1 && Math.abs(hit - truthM) < 0.1, `${read} and ${hit} are not ${truthM}`);
      }
    });
  }

  await it("finds land when given no place", async () => {
    for (const words of [[], [`--url=${server.url}v1/earth/1`]]) assert.ok((await probe(...words))[0].atStart > 0);
  });
});
