import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import validator from "gltf-validator";
import { bytesOf, clientSuite, mountainTile, tileM } from "./common.js";

/** Returns the file's JSON, and the validator's counts. */
async function assertValid(bytes, remarks = []) {
  const { issues, info } = await validator.validateBytes(bytes, { maxIssues: 10 });
  assert.deepEqual(issues.messages.map(({ code }) => code).sort(), remarks);
  assert.equal(issues.numErrors + issues.numWarnings, 0);
  const jsonBytes = new DataView(bytes.buffer).getUint32(12, true);
  return { ...JSON.parse(Buffer.from(bytes.subarray(20, 20 + jsonBytes))), info };
}

async function findPillars(server) {
  for (let x = 0; x < 2e8; x += 1e6) {
    const { places } = await server.json(`v2/earth/1/places?x=${x}&y=14000000&kind=pillars&limit=1`);
    if (places.length) return places[0];
  }
  throw new Error("earth has no pillars");
}

clientSuite("Khronos's glTF validator", async ({ it, server, folder, terrane }) => {
  const check = async ({ z, x, y }, query = "") =>
    assertValid(await bytesOf(server, `v2/earth/1/mesh/${z}/${x}/${y}.glb?${query}`));
  const namesOf = ({ nodes = [] }) => nodes.map(({ name }) => name);
  const mountains = await mountainTile(server, 12);

  await it("passes tiles from the planet to the world's limit", async () => {
    const limit = 2 ** 43;
    for (const tile of [{ z: 0, x: 0, y: 0 }, mountains, { z: 20, x: limit - 1, y: -limit }]) {
      const model = await check(tile);
      assert.deepEqual(Object.keys(model.meshes[0].primitives[0].attributes), ["POSITION", "NORMAL", "COLOR_0"]);
      const { min, max } = model.accessors[0];
      assert.deepEqual([min[0], min[2], max[0], max[2]], [0, 0, tileM(tile.z), tileM(tile.z)]);
    }
  });

  await it("passes a mesh that needs 32-bit indices", async () => {
    const exact = await check(mountains, "error=0&size=512&pillars=0");
    assert.ok(exact.info.totalVertexCount > 65535);
    const rough = await check(mountains, "error=200&skirts=0&pillars=0");
    assert.ok(rough.info.totalTriangleCount < exact.info.totalTriangleCount / 20);
  });

  await it("passes a tile or an export with nothing in it", async () => {
    await terrane("export", "--edition", 2, "--x", 0, "--y", 0, "--size", 9, "--set", "ground=0", "--set", "pillars=0", "-o", "empty.glb");
    const exported = new Uint8Array(await readFile(join(folder, "empty.glb")));
    for (const bytes of [await bytesOf(server, "v2/earth/1/mesh/5/16/14.glb?ground=0"), exported]) {
      assert.deepEqual(namesOf(await assertValid(bytes, ["NODE_EMPTY", "UNUSED_OBJECT"])), ["empty"]);
    }
  });

  await it("passes pillars, in tiles and in an export", async () => {
    const field = await findPillars(server);
    for (const z of [11, 13]) {
      const tile = { z, x: Math.floor(field.x / tileM(z)), y: Math.floor(field.y / tileM(z)) };
      assert.deepEqual(namesOf(await check(tile)), ["ground", "pillars"]);
      assert.deepEqual(namesOf(await check(tile, "ground=0&error=0")), ["pillars"]);
    }
    await terrane("export", "--edition", 2, "--x", field.x, "--y", field.y, "--zoom", 15, "--size", 400, "-o", "a.glb");
    const model = await assertValid(new Uint8Array(await readFile(join(folder, "a.glb"))));
    assert.ok(namesOf(model).includes("pillars") && model.nodes.length > 4);
  });
});
