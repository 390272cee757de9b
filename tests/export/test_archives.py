"""Folders, MBTiles and GLB models."""

import contextlib
import json
import sqlite3
import struct

import numpy as np

from exporting import ExportCase, mosaic, tile


def read_glb(path):
    """Each node's name and its triangles' corners, in the model's own metres."""
    data = path.read_bytes()
    _, _, length, json_bytes, _ = struct.unpack_from("<5I", data)
    assert length == len(data)
    model, binary = json.loads(data[20 : 20 + json_bytes]), data[28 + json_bytes :]
    assert model["scenes"][0]["nodes"] == list(range(len(model["nodes"]))) != []
    for node in (node for node in model["nodes"] if "mesh" in node):
        primitive = model["meshes"][node["mesh"]]["primitives"][0]
        points, indices = (model["accessors"][i] for i in (primitive["attributes"]["POSITION"], primitive["indices"]))
        view = model["bufferViews"][points["bufferView"]]
        positions = np.ndarray((points["count"], 3), "<f4", binary, view["byteOffset"], (view["byteStride"], 4))
        kind = {5123: "<u2", 5125: "<u4"}[indices["componentType"]]
        order = np.frombuffer(binary, kind, indices["count"], model["bufferViews"][indices["bufferView"]]["byteOffset"])
        yield node["name"], (positions.astype(float) + node.get("translation", 0))[order].reshape(-1, 3, 3)


class Archives(ExportCase):
    def test_a_folder_holds_the_servers_tiles_in_all_quadrants(self):
        folder = self.export("tiles/", "--bounds=-100,-9000,9000,100", "--zoom", 12, "--min-zoom", 11, "--format", "f32")
        found = sorted(str(path.relative_to(folder)) for path in folder.glob("*/*/*"))
        expected = [f"11/{x}/{y}.f32" for x in (-1, 0) for y in (-1, 0)] + [f"12/{x}/{y}.f32" for x in (-1, 0, 1) for y in (-2, -1, 0)]
        self.assertEqual(found, sorted(expected))
        for name in found:
            self.assertEqual((folder / name).read_bytes(), tile(f"earth/1/height/{name}"))
        self.assertEqual(json.loads((folder / "export.json").read_text())["min_zoom"], 11)
        self.assertIn("13 tiles", self.printed)

    def test_a_folders_tiles_take_options(self):
        (self.folder / "empty").mkdir()
        words = ("--bounds", "0,0,10,10", "--zoom", 13, "--min-zoom", 13)
        folder = self.export("empty/", *words, "--layer", "mesh", "--set", "error=9", "--set", "size=512")
        self.assertEqual((folder / "13/0/0.glb").read_bytes(), tile("earth/1/mesh/13/0/0.glb?error=9&size=512"))

    def test_format_is_spelt_as_a_files_ending_is(self):
        words = ("--bounds", "0,0,10,10", "--zoom", 3, "--min-zoom", 3)
        spellings = {"jpeg": "relief/3/0/0.jpg", ".JPG": "relief/3/0/0.jpg", "raw": "height/3/0/0.r16"}
        for spelling, path in spellings.items():
            folder = self.export(f"as{spelling}/", *words, "--format", spelling)
            self.assertEqual((folder / path.split("/", 1)[1]).read_bytes(), tile(f"earth/1/{path}"))
        path = self.export("a.mbtiles", *words, "--format", "jpeg")
        with contextlib.closing(sqlite3.connect(path)) as database:
            self.assertEqual(dict(database.execute("SELECT * FROM metadata"))["format"], "jpg")

    def test_mbtiles_counts_rows_from_the_south(self):
        seed = "it's; DROP TABLE tiles"
        path = self.export("file:a.mbtiles", "--bounds", f"0,0,{1 << 24},{1 << 23}", "--zoom", 2, "--layer", "terrarium", "--seed", seed)
        with contextlib.closing(sqlite3.connect(path)) as database:
            facts = dict(database.execute("SELECT name, value FROM metadata"))
            tiles = {row[:3]: row[3] for row in database.execute("SELECT * FROM tiles")}
        self.assertEqual(sorted(tiles), [(0, 0, 0), (1, 0, 1), (2, 0, 3), (2, 1, 3)])
        self.assertEqual(tiles[2, 1, 3], tile(f"earth/{seed}/terrarium/2/1/0.png"))
        self.assertEqual([facts[k] for k in ("name", "format", "minzoom", "maxzoom", "encoding")], [f"earth/{seed}/terrarium", "png", "0", "2", "terrarium"])
        np.testing.assert_allclose([float(v) for v in facts["bounds"].split(",")], [-180, 66.51326, 0, 85.05113], atol=1e-5)
        self.assertEqual(self.names(), ["file:a.mbtiles"])

    def test_a_model_is_one_surface_without_cracks(self):
        x, y, columns, rows, cell = -257, 70000, 300, 200, 64
        bounds = ",".join(str(v * cell) for v in (x, y, x + columns, y + rows))
        nodes = list(read_glb(self.export("a.glb", f"--bounds={bounds}", "--zoom", 11, "--set", "error=3")))
        corners = np.concatenate([triangles for name, triangles in nodes if name == "ground"])
        i, j = (corners[..., axis].astype(int) // cell for axis in (0, 2))
        ground = mosaic("height", 11, x, y, columns + 1, rows + 1, "grid=corner&pillars=0")
        np.testing.assert_array_equal(corners[..., 1], ground[j, i])
        ids = j * (columns + 1) + i
        edges = np.sort(np.stack([ids, np.roll(ids, 1, axis=1)], -1).reshape(-1, 2), axis=1)
        _, uses = np.unique(edges, axis=0, return_counts=True)
        self.assertEqual(((uses == 1).sum(), uses.max()), (2 * (columns + rows), 2))

    def test_a_model_may_be_empty(self):
        path = self.export("a.glb", "--x", 0, "--y", 0, "--size", 9, "--set", "ground=0", "--set", "pillars=0")
        self.assertEqual(list(read_glb(path)), [])
