"""Strokes in a query or a recipe, from the URL to the cache and back."""

import urllib.parse

from harness import ServedTest, run

ISLAND = "land_900000_16000000_9000000_2000000_-500000"
RANGE = "range3500_90000_16000000_9000000_1500000_0"
LONGEST = "sea_9999_100_100" + "_1000_1000" * 408
HEIGHTS = "height/3/3/2.f32"  # where those strokes lie
PLACE = "x=16000000&y=9000000"
ROUTES = [f"{HEIGHTS}?", f"point?{PLACE}&z=3&", f"river?{PLACE}&z=3&",
          f"places?{PLACE}&kind=peak&", "start?"]


class Sketches(ServedTest):
    @classmethod
    def setUpClass(cls):
        cls.FLAGS = ("--recipes", cls.write_recipes(drawn={"edition": 2, "sketch": ISLAND}))
        super().setUpClass()
        cls.worlds = {world["name"]: world for world in cls.server.json("/v2/worlds")["worlds"]}

    def test_a_sketch_splits_the_cache_of_every_route(self):
        for route in ROUTES:
            replies = [self.server.request(f"/v2/earth/5/{route}sketch={text}")
                       for text in ("", ISLAND, f"{ISLAND}_1_1", ISLAND)]
            self.assertEqual([(reply.status, reply.getheader("X-Cache")) for reply in replies],
                             [(200, "MISS")] * 3 + [(200, "HIT")], route)
            self.assertEqual(len({reply.getheader("ETag") for reply in replies}), 3, route)

    def test_a_bad_sketch_is_named_on_every_route_and_ignored_on_v1(self):
        for route in [*ROUTES, "relief.json?"]:
            self.assert_refused(f"/v2/earth/1/{route}sketch=land_99_0", 400,
                                "sketch: expected _ and a y at character 10")
        self.assertEqual(self.server.get(f"/v1/earth/1/{HEIGHTS}?sketch=nonsense"),
                         self.server.get(f"/v1/earth/1/{HEIGHTS}"))

    def test_tilejson_carries_it_with_a_rev_that_covers_it(self):
        sketch = f"{ISLAND}~{RANGE}"
        [template] = self.server.json(f"/v2/earth/1/relief.json?sketch={sketch}")["tiles"]
        query = dict(urllib.parse.parse_qsl(template.split("?")[1]))
        self.assertEqual(query["sketch"], sketch)
        self.assertNotEqual(query["rev"], self.worlds["earth"]["rev"])
        for text, rev, lasts in ((sketch, query["rev"], True), (ISLAND, query["rev"], False),
                                 (sketch, self.worlds["earth"]["rev"], True)):
            reply = self.server.request(f"/v2/earth/1/{HEIGHTS}?sketch={text}&rev={rev}")
            self.assertEqual("immutable" in reply.getheader("Cache-Control"), lasts)

    def test_the_longest_fits_a_url_beside_every_override(self):
        self.assertEqual(len(LONGEST), 4096)
        overrides = urllib.parse.urlencode(self.worlds["earth"]["parameters"])
        self.server.get(f"/v2/earth/{'%C3%A9' * 128}/{HEIGHTS}?{overrides}&sketch={LONGEST}")
        self.assert_refused(f"/v2/earth/1/{HEIGHTS}?sketch={LONGEST}0", 400, "at most 4096 bytes")
        self.assert_refused(f"/v2/drawn/1/{HEIGHTS}?sketch={LONGEST}", 400,
                            "together with the world's own: a sketch is at most 4096 bytes")

    def test_a_querys_strokes_go_on_top_of_a_recipes(self):
        self.assertEqual(self.worlds["drawn"]["sketch"], ISLAND)
        self.assertNotEqual(self.worlds["drawn"]["rev"], self.worlds["earth"]["rev"])
        expected = self.server.get(f"/v2/earth/1/{HEIGHTS}?sketch={ISLAND}~{RANGE}")
        path = f"v2/drawn/1/{HEIGHTS}?sketch={RANGE}"
        self.assertEqual(self.server.get(f"/{path}"), expected)
        self.assertEqual(run("tile", path, *self.FLAGS).stdout, expected)

    def test_strokes_reach_the_terrain(self):
        for kind, is_land in (("land", True), ("sea", False)):
            sketch = f"sketch={kind}_900000_16000000_9000000"
            point = self.server.json(f"/v2/earth/1/point?{PLACE}&z=3&{sketch}")
            heights = self.server.numbers(f"/v2/earth/1/{HEIGHTS}?{sketch}")
            self.assertEqual(heights[9000000 // 2**14 % 256, 16000000 // 2**14 % 256],
                             point["height"])
            self.assertEqual(point["height"] > 0, is_land, kind)
