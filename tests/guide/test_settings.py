"""The keys, the default placement, and what is printed."""

import json
import os
import pty

import numpy as np
from maps import PLANET_M, MapTest, greys

PLACED = {"cell_m": 100.5, "west_m": -7, "north_m": 1e9, "black_m": -10, "white_m": 900}


class Keys(MapTest):
    def test_load_describes_the_map_and_names_no_file(self):
        done = self.drive("load", {"file": str(self.picture(greys())), **PLACED})
        self.assertEqual(done.stderr, b"")
        loaded = json.loads(done.stdout)
        self.assertEqual(loaded["described"], {"kind": "heights", "width": 150, "height": 100,
                                               "cell_m": 100.5, "west_m": -7, "north_m": 1e9})
        self.assertGreater(loaded["bytes"], 0)

    def test_names_are_beside_the_recipe(self):
        (self.folder / "worlds").mkdir()
        self.picture(greys()[:, :20], "worlds/map.png")
        whole = self.picture(greys())
        for name, recipe, width in (("map.png", ["worlds/mine.json"], 20), ("map.png", [], 150),
                                    ("map.png", ["mine.json"], 150),
                                    (str(whole), ["worlds/mine.json"], 150)):
            loaded = json.loads(self.drive("load", name, *recipe).stdout)
            self.assertEqual(loaded["described"]["width"], width)

    def test_mistakes_name_their_fix(self):
        path = self.picture(greys())
        for keys, cause in (
                ({"cell": 5}, "guide: .*cell_m"), ({"sea_gray": 5}, "sea_grey"),
                ({"cell_m": "8192"}, "cell_m must be a number from 32 to 131072, not the text"),
                ({"cell_m": 31.9}, "from 32"), ({"cell_m": 131073}, "to 131072"),
                ({"width": 2.5}, "whole number"), ({"kind": "mask"}, '"heights" or "outline"'),
                ({"land": True}, '"light" or "dark"'), ({"black_m": 5, "white_m": 5}, "differ"),
                ({"land": "dark", "white_m": 5}, "land is for a drawing"),
                ({"sea_grey": 9, "black_m": 5}, "black_m must be 0 or less"),
                ({"white_m": -5}, "needs black_m"), ({"west_m": 2**48 - 9}, "world's edge"),
                ({"width": 300}, "150 x 100 pixels; remove width")):
            with self.subTest(keys):
                self.assert_refused(path, cause, **keys)
        self.assert_refuses({}, "file is missing")
        self.assert_refuses({"file": 3}, "file must be a file's name")
        self.assert_refuses("", "file must be a file's name")
        self.assert_refuses(["map.png"], "guide must be .* not a list")
        self.assert_refuses("m" * 5000, "at most 4095 bytes")
        self.assert_refused(self.tiff(greys(900), "Int16"), "holds metres.*remove", white_m=5)


class Placement(MapTest):
    def place(self, width, height, **keys):
        path = self.picture(np.tile(np.arange(width) % 256, (height, 1)), compress_level=1)
        return self.read(path, black_m=0, white_m=9, **keys)

    def test_defaults(self):
        for size, expected in (((2, 2), (8192, 16769024, 9715712)),
                               ((512, 512), (8192, 14680064, 7626752)),
                               ((513, 300), (4096, 15724544, 9113600)),
                               ((1920, 1080), (2048, 14811136, 8624128)),
                               ((3, 32768), (128, 16776960, 7633536)),
                               ((2048, 1024), (16384, 0, 8388608)),
                               ((2160, 1081), (8192, 7929856, 12345344))):
            with self.subTest(size):
                found = self.place(*size)
                self.assertEqual((found.cell_m, found.west_m, found.north_m), expected)
                self.assertRegex(found.notes, "cell_m changes that\n.*west_m .* north_m")

    def test_any_cell_lies_in_the_first_planet_on_whole_cells(self):
        for cell_m, middle in ((33.25, 0.29), (9277, 0.29), (54000, 0.29), (56000, 0.5),
                               (131072, 0.5)):
            found = self.place(200, 256, cell_m=cell_m)
            for corner_m, side, share in ((found.west_m, 200, 0.5), (found.north_m, 256, middle)):
                self.assertEqual(corner_m % cell_m, 0)
                self.assertTrue(0 <= corner_m <= PLANET_M - side * cell_m)
                self.assertLess(abs(corner_m + side * cell_m / 2 - share * PLANET_M), cell_m)

    def test_one_corner_key_leaves_the_other_to_its_default(self):
        found = self.place(512, 512, west_m=5)
        self.assertEqual((found.west_m, found.north_m), (5, 7626752))


class Printing(MapTest):
    def large(self):
        return {"file": str(self.picture(greys().repeat(12, 0).repeat(12, 1))), **PLACED}

    def test_a_log_gets_a_few_lines(self):
        self.assertEqual(self.drive("load", self.large()).stderr.decode().splitlines(),
                         [f"map.png: loading, {percent}%" for percent in range(0, 101, 25)])

    def test_a_terminal_gets_one_line(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        self.drive("load", self.large(), stderr=theirs, check=True)
        shown = b""
        while not shown.endswith(b"\n"):
            shown += os.read(ours, 4096)
        self.assertRegex(shown, rb"^(\rmap.png: loading, \d+%){20,}\rmap.png: loading, 100%\r\n$")

    def test_a_files_name_stays_text(self):
        notes = self.read(self.picture(greys(), "å\x1b[2J\n%s.png")).notes
        for line in notes.splitlines():
            self.assertRegex(line, r"^å\?\[2J\?%s.png: ")
        self.assertTrue(notes)
        self.assert_refuses("no\x1b\n.png", r"^no\?\?.png: cannot be read")
