"""What tiles, points, rivers and places hold."""

import math

import numpy as np
from harness import ServedTest, tile


def tile_at(z, place):
    return z, *(int(metres // 2 ** (25 - z)) for metres in place)


class Tiles(ServedTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.catalogue = cls.server.json("/v1/worlds")
        cls.land = cls.server.land()
        cls.hills = tile_at(10, cls.land)

    def samples(self, layer, zxy, extension, query=""):
        path = tile(layer, zxy, extension, query)
        if extension in ("f32", "r16"):
            return self.server.numbers(path)
        return np.array(self.server.image(path))

    def lossless_outputs(self):
        return [(layer["name"], extension) for layer in self.catalogue["layers"]
                for extension in layer["extensions"] if extension in ("png", "r16", "f32")]

    def test_512_is_exactly_the_four_children(self):
        z, x, y = self.hills
        for layer, extension in self.lossless_outputs():
            with self.subTest(layer=layer, extension=extension):
                rows = [np.hstack([self.samples(layer, (z + 1, 2 * x + i, 2 * y + j), extension)
                                   for i in (0, 1)]) for j in (0, 1)]
                whole = self.samples(layer, self.hills, extension, "size=512")
                np.testing.assert_array_equal(whole, np.vstack(rows))

    def test_2x_means_size_512(self):
        for layer, extension in (("relief", "png"), ("relief", "jpg"), ("height", "f32"),
                                 ("mesh", "glb")):
            large = self.server.request(tile(layer, (3, 4, -2), extension, "size=512"))
            for y, query in (("-2@2x", ""), ("-2%402x", ""), ("-2@2x", "size=256")):
                reply = self.server.request(tile(layer, (3, 4, y), extension, query))
                self.assertEqual((reply.getheader("X-Cache"), reply.body), ("HIT", large.body))
        for y in ("2@3x", "2@", "2@2x@2x"):
            self.assert_refused(tile(zxy=(3, 4, y)), 400, "the only scale is @2x")
        self.assert_refused(tile(zxy=(3, 4, "@2x")), 400, "y must be")

    def test_corner_grids_share_their_edges(self):
        z, x, y = self.hills
        for layer, extension in self.lossless_outputs():
            with self.subTest(layer=layer, extension=extension):
                here, east, south = (self.samples(layer, zxy, extension, "grid=corner")
                                     for zxy in ((z, x, y), (z, x + 1, y), (z, x, y + 1)))
                self.assertEqual(here.shape[:2], (257, 257))
                np.testing.assert_array_equal(here[:, -1], east[:, 0])
                np.testing.assert_array_equal(here[-1], south[0])

    def test_the_worlds_corners_are_served_at_every_size(self):
        for z in (0, 20):
            for index in (-(2 ** (23 + z)), 2 ** (23 + z) - 1):
                heights = self.samples("height", (z, index, index), "f32", "size=512&grid=corner")
                self.assertEqual(heights.shape, (513, 513))
                self.assertTrue(np.isfinite(heights).all() and np.ptp(heights) > 0)

    def test_encodings_decode_to_the_heights(self):
        for zxy in ((0, 0, 0), self.hills, tile_at(18, self.land)):
            exact = self.samples("height", zxy, "f32").astype(float)
            step = min(1, max(2.0 ** (9 - zxy[0]), 1 / 256))
            terrarium = self.samples("terrarium", zxy, "png") @ (256, 1, 1 / 256) - 32768
            mapbox = self.samples("terrain-rgb", zxy, "png") @ (65536, 256, 1) / 10 - 10000
            self.assertLessEqual(np.abs(terrarium - exact).max(), step / 2)
            self.assertFalse((terrarium % step).any())
            self.assertLessEqual(np.abs(mapbox - exact).max(), 0.05 + 1e-9)

    def test_min_and_max_scale_and_clamp(self):
        exact = self.samples("height", self.hills, "f32").astype(float)
        narrow = [round(value, 2) for value in np.percentile(exact, (25, 75))]
        for query, (low, high) in (("", (-10000, 10000)), ("min={}&max={}".format(*narrow), narrow)):
            expected = np.clip((exact - low) / (high - low) * 65535, 0, 65535)
            for extension in ("png", "r16"):
                codes = self.samples("height", self.hills, extension, query)
                self.assertLessEqual(np.abs(codes - expected).max(), 0.5 + 1e-6)

    def test_jpeg_shows_the_same_picture(self):
        for layer in ("relief", "natural", "surface"):
            exact = self.samples(layer, self.hills, "png").astype(float)
            self.assertLess(np.abs(self.samples(layer, self.hills, "jpg") - exact).mean(), 8)

    def test_the_biome_palette_is_the_legend(self):
        image = self.server.image(tile("biome", (0, 0, 0)))
        self.assertEqual(image.mode, "P")
        legend = b"".join(bytes.fromhex(biome["color"][1:]) for biome in self.catalogue["biomes"])
        self.assertEqual(bytes(image.getpalette())[: len(legend)], legend)
        self.assertLess(np.array(image).max(), len(self.catalogue["biomes"]))

    def test_a_point_is_its_tiles_sample(self):
        for z, (x, y) in ((10, self.land), (20, (-1234.56, -0.01))):
            zxy = tile_at(z, (x, y))
            cell = tuple(int(metres // 2.0 ** (17 - z)) % 256 for metres in (y, x))
            point = self.server.json(f"/v1/earth/1/point?x={x}&y={y}&z={z}")
            for layer in ("height", "water", "uplift", "moisture", "temperature"):
                self.assertEqual(point[layer], float(self.samples(layer, zxy, "f32")[cell]), layer)
            self.assertEqual(point["biome_id"], self.samples("biome", zxy, "png")[cell])
            self.assertEqual(point["biome"], self.catalogue["biomes"][point["biome_id"]]["name"])
            self.assertTrue(0 <= point["slope"] < 90)

    def test_a_river_runs_down_and_keeps_its_limit(self):
        path = "/v1/earth/1/river?x={}&y={}".format(*self.land)
        course = self.server.json(path)
        self.assertIn(course["end"], ("sea", "lake", "basin"))
        self.assertTrue((np.diff(np.array(course["points"])[:, 2]) <= 0).all())
        self.assertEqual(self.server.json(path + "&limit=2"),
                         {"points": course["points"][:2], "end": "more"})

    def test_places_of_several_kinds_merge_nearest_first(self):
        path = "/v1/earth/1/places?x={}&y={}&limit=4".format(*self.land)
        apart = [place for kind in self.catalogue["place_kinds"]
                 for place in self.server.json(f"{path}&kind={kind}")["places"]]
        self.assertTrue(apart)
        for place in apart:
            self.assertAlmostEqual(place["distance"], math.dist(self.land, (place["x"], place["y"])), 3)
        apart.sort(key=lambda place: place["distance"])
        self.assertEqual(self.server.json(path)["places"], apart[:4])
        self.assertEqual(self.server.json(path + "&kind=lake,peak")["places"],
                         [place for place in apart if place["kind"] in ("lake", "peak")][:4])

    def test_overrides_make_one_world_of_another(self):
        for world in self.catalogue["worlds"]:
            query = "&".join(f"{name}={value}" for name, value in world["parameters"].items())
            self.assertEqual(self.server.get(tile("height", self.hills, "f32", query)),
                             self.server.get(tile("height", self.hills, "f32", world=world["name"])))
            spot = "/1/point?x={}&y={}&z=8".format(*self.land)
            self.assertEqual(self.server.json(f"/v1/earth{spot}&{query}"),
                             self.server.json(f"/v1/{world['name']}{spot}"))

    def test_the_sun_lights_natural(self):
        sun = next(p for p in self.catalogue["light"] if p["name"] == "sun.height")
        low, high = (self.samples("natural", self.hills, "png", f"sun.height={sun[end]}").mean()
                     for end in ("min", "max"))
        self.assertLess(low, high)

    def test_a_text_seed_is_its_fnv_hash(self):
        number = 0xCBF29CE484222325
        for byte in "a/b 山?".encode():
            number = (number ^ byte) * 0x100000001B3 % 2**64
        self.assertEqual(self.server.get(tile(seed="a%2Fb%20%E5%B1%B1%3F")),
                         self.server.get(tile(seed=number)))
        self.server.get(tile(seed="%E5%B1%B1" * 85 + "a"))

    def test_bad_requests_name_their_cause(self):
        parameter = self.catalogue["parameters"][0]
        name = parameter["name"]
        for path, status, words in (
            (tile(zxy=(21, 0, 0)), 400, "z must be a whole number from 0 to 20"),
            (tile(zxy=(0, 2**23, 0)), 400, "from -8388608 to 8388607"),
            (tile(zxy=(0, 0, "1.5")), 400, "y must be"),
            (tile(zxy=(0, 0, "9" * 99)), 400, "y may have at most"),
            (tile(seed=""), 400, "seed"),
            (tile(seed="a" * 257), 400, "256 bytes"),
            (tile(seed="%FF"), 400, "UTF-8"),
            (tile(seed="a%00"), 400, "%00"),
            (tile(query="size=300"), 400, "256 or 512"),
            (tile(query="grid=edge"), 400, "center or corner"),
            (tile("height", query="min=5&max=5"), 400, "above min"),
            (tile("height", query="max=nan"), 400, "max must be a number"),
            (tile("mesh", extension="glb", query="error=-1"), 400, "error must be"),
            (tile(query=f"{name}={parameter['max'] + 1}"), 400, f"{name} must be a number from"),
            (tile(query=f"{name}s=1"), 400, f"did you mean '{name}'"),
            (tile(query="a.%FF%22%0A=1"), 400, "unknown parameter 'a.?\"?'"),
            (tile(query="v=" + "1" * 9000), 414, "8192 bytes"),
            (tile(query="v&" * 3000), 400, "at most 192 keys"),
            (tile("releif"), 404, "did you mean 'relief'"),
            (tile(extension="gif"), 404, "allowed: png, jpg"),
            (tile(world="eart"), 404, "did you mean 'earth'"),
            ("/v1/earth/1/relief/0/0/0", 404, "allowed: png, jpg"),
            ("/v9/earth/1/relief/0/0/0.png", 404, "allowed: v1, v2"),
            ("/v1/earth/1/relief/0/0.png", 404, "{z}/{x}/{y}"),
            ("/../CMakeLists.txt", 404, "no such route"),
            ("/v1/earth/1/point?y=0", 400, "x is missing"),
            (f"/v1/earth/1/point?x=0&y={2**48}", 400, "y must be less than"),
            ("/v1/earth/1/point?x=0&y=0&a.b=1", 400, "unknown parameter"),
            ("/v1/mars/1/point?x=0&y=0", 404, "unknown world"),
            ("/v1/earth/1/river?x=0&y=0&z=13", 400, "from 0 to 12"),
            ("/v1/earth/1/river?x=0&y=0&limit=10001", 400, "from 1 to 10000"),
            ("/v1/earth/1/places?x=0&y=0&kind=peak,volcanos", 400, "did you mean 'volcano'"),
        ):
            self.assert_refused(path, status, words)
