"""Raw planes, meshes and JSON are compressed for clients that ask."""

import gzip
import json

from harness import ServedTest, Server, tile

BLOCKS_READ = [f'terrane_cache_{use}_total{{cache="block"}}' for use in ("hits", "misses")]


class Gzip(ServedTest):
    def ask(self, path, method="GET", **headers):
        return self.server.request(path, method, Accept_Encoding="br, gzip", **headers)

    def compressible(self):
        spot = "x={}&y={}&z=6".format(*self.server.land())
        paths = [tile(layer["name"], extension=extension)
                 for layer in self.server.json("/v1/worlds")["layers"]
                 for extension in layer["extensions"] if extension not in ("png", "jpg")]
        return paths + [f"/v1/earth/1/{route}?{spot}&kind=crater"
                        for route in ("point", "river", "places")]

    def test_each_form_has_its_own_cached_body_and_etag(self):
        for path in self.compressible():
            with self.subTest(path=path):
                packed, again, plain = self.ask(path), self.ask(path), self.server.request(path)
                self.assertEqual(gzip.decompress(packed.body), plain.body)
                if len(plain.body) > 1000:
                    self.assertLess(len(packed.body), len(plain.body))
                self.assertEqual((again.getheader("X-Cache"), again.body), ("HIT", packed.body))
                for reply, encoding in ((packed, "gzip"), (again, "gzip"), (plain, None)):
                    self.assertEqual(reply.getheader("Content-Encoding"), encoding)
                    self.assertEqual(reply.getheader("Vary"), "Accept-Encoding")
                self.assertEqual(packed.getheader("Content-Type"), plain.getheader("Content-Type"))
                self.assertEqual(self.ask(path, "HEAD").getheader("Content-Length"),
                                 str(len(packed.body)))

                etag = packed.getheader("ETag")
                same = self.ask(path, If_None_Match=etag)
                self.assertEqual((same.status, same.getheader("Vary")), (304, "Accept-Encoding"))
                self.assertEqual(self.server.request(path, If_None_Match=etag).status, 200)
                self.assertEqual(self.ask(path, If_None_Match=plain.getheader("ETag")).status, 200)

    def test_a_cached_plain_tile_is_not_drawn_again_and_gives_the_same_bytes(self):
        path = tile("height", (9, 300, 300), "r16", seed=77)
        plain = self.server.get(path)
        before = list(map(self.server.metric, BLOCKS_READ))
        packed = self.ask(path)
        self.assertEqual(list(map(self.server.metric, BLOCKS_READ)), before)
        self.assertEqual(gzip.decompress(packed.body), plain)
        with Server() as replica:
            direct = replica.request(path, Accept_Encoding="gzip")
        self.assertEqual((direct.getheader("ETag"), direct.body),
                         (packed.getheader("ETag"), packed.body))

    def test_pictures_errors_and_unwilling_clients_get_plain_bodies(self):
        for path in (tile(), tile(extension="jpg")):
            plain, asked = self.server.request(path), self.ask(path)
            self.assertEqual((asked.getheader("X-Cache"), asked.body), ("HIT", plain.body))
            self.assertIsNone(asked.getheader("Vary"))
        for path in ("/v1/earth/1/point?x=0", tile("height", extension="f32", query="size=3")):
            self.assert_refused(path, 400, " ", Accept_Encoding="gzip")
        unwilling = self.server.get(tile("height", extension="f32"), Accept_Encoding="gzip;q=0")
        self.assertEqual(len(unwilling), 4 * 256 * 256)

    def test_long_tilejson_and_metrics_are_gzipped_too(self):
        path = "/v1/earth/1/relief.json?" + "&".join(
            f"{p['name']}={p['default']}" for p in self.server.json("/v1/worlds")["parameters"])
        self.assertEqual(json.loads(gzip.decompress(self.ask(path).body)), self.server.json(path))
        metrics = self.ask("/metrics")
        self.assertIn(b"terrane_workers", gzip.decompress(metrics.body))
        self.assertEqual(metrics.getheader("Vary"), "Accept-Encoding")
