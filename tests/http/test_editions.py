"""Edition 2 beside edition 1: its routes, its stricter queries, and how a command chooses it."""

import json
import math

from harness import ServedTest, run, tile

RAIN = {"climate.rain": 0.123}
MOISTURE = "1/moisture/2/1/1.f32"


class Editions(ServedTest):
    @classmethod
    def setUpClass(cls):
        cls.recipes = cls.write_recipes(
            old={"parameters": RAIN},
            new={"edition": 2, "parameters": RAIN},
            twin1={"name": "twin", "edition": 1},
            twin2={"name": "twin", "edition": 2},
        )
        cls.FLAGS = ("--recipes", cls.recipes)
        super().setUpClass()
        cls.catalog = cls.server.json("/v2/worlds")

    def test_each_edition_lists_its_own_worlds(self):
        first = self.server.json("/v1/worlds")
        old, new = ({w["name"]: w["rev"] for w in c["worlds"]} for c in (first, self.catalog))
        self.assertEqual((set(old) - set(new), set(new) - set(old)), ({"old"}, {"new"}))
        self.assertFalse(set(old.values()) & set(new.values()))
        self.assertEqual(self.catalog["worlds"][0]["name"], "earth")
        self.assertEqual(self.catalog["worlds"][0]["parameters"],
                         {row["name"]: row["default"] for row in self.catalog["parameters"]})
        for key in ("biomes", "place_kinds", "layers"):
            old, new = ([row["name"] if key != "place_kinds" else row for row in catalog[key]]
                        for catalog in (first, self.catalog))
            self.assertEqual(new[:len(old)], old)

    def test_a_recipe_is_served_under_its_own_edition(self):
        for prefix, name in (("v1", "old"), ("v2", "new")):
            self.assertEqual(self.server.get(f"/{prefix}/{name}/{MOISTURE}"),
                             self.server.get(f"/{prefix}/earth/{MOISTURE}?climate.rain=0.123"))
            self.assertEqual(self.server.get(f"/{prefix}/twin/{MOISTURE}"),
                             self.server.get(f"/{prefix}/earth/{MOISTURE}"))
        self.assert_refused(f"/v1/new/{MOISTURE}", 404, "of edition 2, not 1: it is at /v2/new/")
        self.assert_refused("/v2/old/1/point?x=0&y=0", 404, "it is at /v1/old/")

    def test_the_editions_share_no_cached_reply(self):
        replies = [self.server.request(tile(seed=77, edition=edition)) for edition in (1, 2, 2)]
        self.assertEqual([r.getheader("X-Cache") for r in replies], ["MISS", "MISS", "HIT"])
        self.assertNotEqual(replies[0].getheader("ETag"), replies[1].getheader("ETag"))

    def test_the_biome_palette_is_the_editions(self):
        for edition in (1, 2):
            palette = bytes(self.server.image(tile("biome", edition=edition)).getpalette())
            biomes = self.server.json(f"/v{edition}/worlds")["biomes"]
            self.assertTrue(palette.hex().startswith("".join(b["color"][1:] for b in biomes)))

    def test_the_start_is_dry_and_its_point_is_its_tiles(self):
        start = self.server.json("/v2/earth/1/start")
        self.assertEqual(list(start), ["x", "y", "height", "zoom"])
        self.assertTrue(0 <= start["x"] < 2**25 and 0 <= start["y"] < 2**25)
        point = self.server.json("/v2/earth/1/point?x={x}&y={y}".format(**start))
        self.assertEqual(point["water"], 0)
        x, y = math.floor(start["x"]), math.floor(start["y"])
        heights = self.server.numbers(tile("height", (17, x // 256, y // 256), "f32", edition=2))
        self.assertEqual(heights[y % 256, x % 256], point["height"])
        self.assertGreater(self.server.metric(
            'terrane_requests_total{route="start",status="200"}'), 0)
        self.assert_refused("/v1/earth/1/start", 404, "/v1/{world}/{seed}/places, /v1/{world}")
        self.assert_refused("/v2/earth/1/stop", 404, "/v2/{world}/{seed}/start")

    def test_a_point_on_land_names_its_province(self):
        [dunes] = self.server.json("/v2/desert/1/places?x=16e6&y=12e6&kind=dunes&limit=1")["places"]
        query = "point?x={x}&y={y}".format(**dunes)
        self.assertEqual(self.server.json(f"/v2/desert/1/{query}")["province"], "sand_sea")
        self.assertNotIn("province", self.server.json(f"/v1/desert/1/{query}"))
        at_sea = self.server.json(f"/v2/earth/1/{query}&continents.land_share=0")
        self.assertEqual((at_sea["biome"], at_sea.get("province")), ("sea", None))

    def test_only_edition_2_finds_its_new_kinds(self):
        self.assertEqual(self.catalog["place_kinds"][9:],
                         ["canyon", "glacier", "delta", "waterfall"])
        self.assertEqual(len(self.server.json("/v1/worlds")["place_kinds"]), 9)
        self.assert_refused("/v1/earth/1/places?x=0&y=0&kind=canyon", 400, "canyon")
        start = self.server.json("/v2/earth/1/start")
        path = "/v2/earth/1/places?x={x}&y={y}&limit=2&kind=".format(**start)
        apart = [place for kind in ("canyon", "glacier", "delta", "waterfall")
                 for place in self.server.json(path + kind)["places"]]
        self.assertTrue(apart)
        self.assertEqual(self.server.json(path + "waterfall,delta,glacier,canyon")["places"],
                         sorted(apart, key=lambda place: place["distance"])[:2])

    def test_tilejson_leads_to_the_same_edition(self):
        [template] = self.server.json("/v2/earth/1/moisture.json?climate.rain=0.123")["tiles"]
        reply = self.server.request(template.format(z=2, x=1, y=1))
        self.assertIn("/v2/earth/1/moisture/", template)
        self.assertEqual(reply.body, self.server.get("/v2/new/1/moisture/2/1/1.png"))
        self.assertIn("immutable", reply.getheader("Cache-Control"))

    def test_a_near_miss_of_a_key_is_refused_only_on_v2(self):
        height = "height/0/0/0.png"
        for route, words in (
            (f"{height}?Size=512", "unknown key 'Size' (did you mean 'size'?)"),
            (f"{height}?szie=512", "'size'"),
            (f"{height}?min=0&amp;max=9", "(did you mean 'max'?); write & where"),
            (f"{height}?min=0&amp;amp;max=9", "'max'"),
            (f"{height}??size=512", "'size'"),
            (f"{height}?climate_rain=0.2", "'climate.rain'"),
            (f"{height}?sun-height=0.2", "'sun.height'"),
            (f"{height}?scetch=land_99_0_0", "'sketch'"),
            (f"{height}?zoom=3", "a tile has z/x/y in its path"),
            ("relief.json?Format=jpg", "'format'"),
            ("point?x=0&y=0&zoom=3", "unknown key 'zoom' (did you mean 'z'?)"),
            ("point?x=0&y=0&X=1", "'x'"),
            ("places?x=0&y=0&kind=peak&kinds=lake", "'kind'"),
        ):
            self.assert_refused(f"/v2/earth/1/{route}", 400, words)
            self.server.get(f"/v1/earth/1/{route}")
        self.assert_refused("/v2/earth/1/start?climate.rian=1", 400, "see /v2/worlds")

    def test_other_keys_are_still_ignored(self):
        keys = "access_token key api_key sig se sp sv st v t _ id uid sid time ref site map width"
        self.server.get(tile(edition=2))
        query = "&".join(f"{key}=1" for key in [*keys.split(), "size22", "min", "amp;token"])
        self.assertEqual(self.server.request(tile(query=query, edition=2)).getheader("X-Cache"),
                         "HIT")

    def test_white_space_at_an_end_of_a_seed_is_refused_only_on_v2(self):
        for seed, end in (("7%20", "ends"), ("%097", "starts"), ("7%C2%A0", "ends")):
            for route in ("relief/0/0/0.png", "relief.json", "point?x=0&y=0&z=0"):
                self.assert_refused(f"/v2/earth/{seed}/{route}", 400,
                                    f"{end} with white space; remove it")
                self.server.get(f"/v1/earth/{seed}/{route}")
        self.server.get(tile(zxy=(0, 0, 0), seed="Middle%20Earth", edition=2))

    def test_the_tile_command_follows_the_prefix(self):
        expected = self.server.get(f"/v2/new/{MOISTURE}")
        for path in (f"v2/new/{MOISTURE}", f"http://127.0.0.1/maps/v2/new/{MOISTURE}"):
            self.assertEqual(run("tile", path, *self.FLAGS).stdout, expected)
        for path, words in ((f"new/{MOISTURE}", b"it is at /v2/new/"),
                            (f"v2/new/{MOISTURE}?Size=512", b"did you mean 'size'"),
                            (f"v9/new/{MOISTURE}", b"a tile is [v2/]WORLD")):
            result = run("tile", path, *self.FLAGS)
            self.assertEqual((result.returncode, result.stdout), (2, b""))
            self.assertIn(words, result.stderr)

    def test_parameters_follows_the_flag_or_the_recipe(self):
        new, old = (("--recipes", self.recipes / f"{name}.json") for name in ("new", "old"))
        for words, edition in (((), 1), (("--edition", 2), 2), (new, 2), (old, 1)):
            self.assertIn(f"# Parameters of edition {edition}\n",
                          run("parameters", "--markdown", *words).stdout.decode())
        lines = run("parameters", "--edition", 2).stdout.decode().split("\n\n")[0].splitlines()
        self.assertEqual([line.split()[0] for line in lines[1:]],
                         [row["name"] for row in self.catalog["parameters"]])
        self.assertIn(b"--edition must be a whole number from 1 to 2",
                      run("parameters", "--edition", 3).stderr)

    def test_bench_follows_the_flag_or_the_recipe(self):
        quickly = ("bench", "threads", "--side=2", "--rounds=1", "--threads=1")
        for words in (("--edition", 2), ("--recipes", self.recipes / "new.json")):
            self.assertIn(b"places of edition 2,", run(*quickly, *words).stdout)

    def test_check_knows_a_recipe_by_its_edition(self):
        path = self.write_recipes(bare={"edition": 2}) / "bare.json"
        self.assertIn(b"a valid recipe", run("check", path).stdout)
        path.write_text(json.dumps({"edition": 2, "name": "earth", "parameters": RAIN}))
        self.assertIn(b"'earth' is taken", run("check", path).stderr)
