// Godot's importer and exporter. This is Godot 3, which shares both rules with Godot 4.
import assert from "node:assert/strict";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { bytesOf, clientSuite, documented } from "./common.js";

const GAME = `extends SceneTree
func _initialize() -> void:
	var file := File.new()
	var found := {"heightBytes": file.get_len() if file.open("res://terrain.f32", File.READ) == OK else 0}
	for name in ["full", "nothing"]:
		var scene = load("res://%s.glb" % name)
		found[name] = scene.instance().get_child(0).name if scene else null
	print("found ", to_json(found))
	quit()
`;

const preset = (index, name, filter) => `[preset.${index}]
name="${name}"
platform="Linux/X11"
runnable=false
export_filter="all_resources"
${filter}
exclude_filter=""
patch_list=PoolStringArray()
[preset.${index}.options]
`;

clientSuite("Godot's editor", async ({ it, server, folder, run, terrane }) => {
  const filter = (await documented("Godot 4")).match(/include_filter=".*?"/)[0];
  const files = {
    "project.godot": "config_version=4\n",
    "export_presets.cfg": preset(0, "plain", 'include_filter=""') + preset(1, "documented", filter),
    "game.gd": GAME,
    "full.glb": await bytesOf(server, "v2/earth/1/mesh/5/16/14.glb?error=1000"),
    "nothing.glb": await bytesOf(server, "v2/earth/1/mesh/5/16/14.glb?ground=0"),
  };
  await mkdir(join(folder, "project"));
  for (const [name, content] of Object.entries(files))
    await writeFile(join(folder, "project", name), content);
  await terrane(
    "export",
    "--preset",
    "godot",
    "--size",
    33,
    "--x",
    0,
    "--y",
    0,
    "-o",
    "project/terrain.f32",
  );

  async function playExported(name) {
    const pack = join(folder, `${name}.pck`);
    await run("godot3-server", "--path", "project", "--export-pack", name, pack);
    const { stdout } = await run("godot3-server", "--main-pack", pack, "-s", "res://game.gd");
    return JSON.parse(stdout.match(/^found (.*)$/m)[1]);
  }
  const found = await playExported("documented");

  await it("imports mesh tiles, even one with nothing in it", () => {
    assert.deepEqual([found.full, found.nothing], ["ground", "empty"]);
  });

  await it("puts a heightmap in an exported game only with the filter that the docs give", async () => {
    assert.equal(found.heightBytes, 33 * 33 * 4);
    assert.equal((await playExported("plain")).heightBytes, 0);
  });
});
