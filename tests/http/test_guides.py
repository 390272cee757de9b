"""A user's own map, as a recipe's key and as --guide, in the server and the commands."""

import json
import shutil

import numpy as np
from harness import Server, ServedTest, run
from PIL import Image

PLACED = {"file": "map.png", "cell_m": 4096, "west_m": 2**22, "north_m": 2**23}
HEIGHTS = "1/height/0/0/0.f32"


def save_hill(path, top):
    y, x = np.mgrid[-1:1:48j, -1:1:64j]
    Image.fromarray((top * np.clip(1 - np.hypot(x, y), 0, 1)).astype(np.uint8)).save(path)


class Guides(ServedTest):
    @classmethod
    def setUpClass(cls):
        cls.folder = cls.write_recipes(
            placed={"edition": 2, "guide": PLACED},
            plain={"edition": 2, "guide": "map.png"},
            other={"edition": 2, "guide": PLACED | {"file": "other.png"}},
        )
        cls.map = cls.folder / "map.png"
        save_hill(cls.map, 250)
        save_hill(cls.folder / "other.png", 200)
        cls.FLAGS = ("--recipes", cls.folder, "--guide", cls.map)
        super().setUpClass()
        cls.worlds = {world["name"]: world for world in cls.server.json("/v2/worlds")["worlds"]}

    def test_the_list_of_worlds_gives_its_place_and_no_file(self):
        guide = self.worlds["placed"]["guide"]
        keys = ("width", "height", "cell_m", "west_m", "north_m")
        self.assertEqual([guide[key] for key in keys], [64, 48, 4096, 2**22, 2**23])
        self.assertNotIn("guide", self.worlds["earth"])
        self.assertNotIn(".png", json.dumps(self.worlds))

    def test_rev_covers_the_maps_content_and_not_its_name(self):
        revs = {name: world["rev"] for name, world in self.worlds.items()}
        self.assertEqual(len({revs[name] for name in ("earth", "placed", "other")}), 3)
        self.assertEqual(revs["map"], revs["plain"])

    def test_the_map_reaches_the_terrain(self):
        self.assertTrue(self.server.get(f"/v2/map/{HEIGHTS}") !=
                        self.server.get(f"/v2/earth/{HEIGHTS}"))

    def test_the_server_names_the_world_and_links_to_it(self):
        config = self.write_recipes(server={"guide": "beside.png"}) / "server.json"
        shutil.copy(self.map, config.with_name("beside.png"))
        for flags, variables, name in ((("--guide", self.map), {}, "map"),
                                       ((), {"TERRANE_GUIDE": str(self.map)}, "map"),
                                       (("--config", config), {}, "beside")):
            with Server(*flags, **variables) as server:
                link = "http://{}:{}/#v=2&world={}".format(*server.address, name)
                self.assertEqual(server.process.stdout.readline(),
                                 f"Your map is the world '{name}'. See it at {link}\n")
                server.get(f"/v2/{name}/1/start")
        with Server("--guide", self.map, "--access-log", "json") as server:
            self.assertEqual(json.loads(server.process.stdout.readline())["world"], "map")

    def test_any_files_name_gives_a_legal_and_free_one(self):
        folder = self.write_recipes(taken={"edition": 2, "name": "alpine-2"})
        for file, name in (("My map (v1.2).png", "My-map-v1-2"), ("山.png", "map"),
                           ("earth.png", "earth-2"), ("alpine.png", "alpine-3"),
                           ("x" * 99 + ".png", "x" * 60)):
            result = run("check", folder, "--guide", shutil.copy(self.map, folder / file))
            self.assertIn(f"a valid guide, for the world '{name}'\n", result.stdout.decode())

    def test_tile_and_export_take_it(self):
        expected = self.server.get(f"/v2/map/{HEIGHTS}")
        self.assertEqual(run("tile", f"v2/map/{HEIGHTS}", "--guide", self.map).stdout, expected)
        output = self.write_recipes() / "a.f32"
        region = ("--zoom", 0, "--bounds", f"0,0,{2**25},{2**25}", "-o", output)
        for link in ((), ("#v=2&world=alpine",)):
            result = run("export", *link, "--guide", self.map, *region)
            self.assertIn(b"World map, seed '1'\nEdition 2", result.stdout)
            self.assertEqual(output.read_bytes(), expected)

    def test_check_reads_the_map_of_a_recipe_or_a_configuration(self):
        folder = self.write_recipes(
            old={"guide": PLACED}, lost={"edition": 2, "guide": "gone.png"},
            server={"port": 1, "guide": "gone.png"})
        self.assertIn(b"a valid recipe", run("check", self.folder / "plain.json").stdout)
        for words, cause in (
            ((folder / "old.json",), 'edition 1 takes no guide; give the recipe "edition": 2'),
            ((folder / "lost.json",), f"{folder}/gone.png"),
            ((folder / "server.json",), f"{folder}/gone.png"),
            (("--guide", folder / "old.json"), "old.json: "),
            ((), "FILE... is missing"),
        ):
            result = run("check", *words)
            self.assertEqual(result.returncode, 2, words)
            self.assertIn(cause, result.stderr.decode())
