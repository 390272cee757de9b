"""An export that is unlikely to serve is written as asked, and says what is wrong."""

import math
import re

import numpy as np

from exporting import PLACE, ExportCase, heights_of, mosaic


def between(min_m, max_m):
    return "--set", f"min={min_m}", "--set", f"max={max_m}"


class Warnings(ExportCase):
    def assert_counts(self, warning, heights_m, min_m, max_m):
        below, above = (heights_m < min_m).sum(), (heights_m > max_m).sum()
        self.assertIn(f" {below + above} of {heights_m.size} samples were clamped", warning)
        self.assertIn(f" {below} lie below min ({min_m} m) and {above} above max", warning)
        ends = math.floor(heights_m.min()), math.ceil(heights_m.max())
        self.assertIn(" ".join(between(*ends)), warning)

    def test_clamped_samples_are_counted(self):
        words = (*PLACE, "--zoom", 5, "--size", "300x280", "--threads", 3)
        self.export("a.f32", *words)
        heights_m = heights_of(self.report("a.f32"))
        ends = [int(end) for end in np.percentile(heights_m, [20, 70])]
        for name in ("a.r16", "a.png"):
            (warning,) = self.warnings(name, *words, *between(*ends))
            self.assert_counts(warning, heights_m, *ends)
            self.assertNotIn("flat", warning)
        self.export("a.r16", *words, *re.search("(--set .*) would", warning)[1].split())

    def test_a_flat_file_is_called_flat(self):
        for ends in (between(10001, 12000), ("--set", "max=-10001")):
            (warning,) = self.warnings("a.raw", "--preset", "unity", *PLACE, "--size", 33, *ends)
            self.assertIn("1089 of 1089 samples were clamped, so the output is flat", warning)
            self.assertEqual(len(set(np.fromfile(self.folder / "a.raw", "<u2"))), 1)

    def test_an_archives_tiles_are_counted(self):
        words = ("--bounds", "0,0,9,9", "--zoom", 0, "--layer", "height", *between(0, 500))
        (warning,) = self.warnings("a/", *words, "--set", "grid=corner")
        self.assert_counts(warning, mosaic("height", 0, 0, 0, 257, 257, "grid=corner"), 0, 500)

    def test_sizes_that_an_engine_cannot_take(self):
        for words, *causes in (
            ("a.raw --preset unity --size 33 --zoom 6",),
            ("a.raw --preset unity --size 33 --zoom 5", "100000 m wide, and this is 131072 m"),
            ("a.png --preset unity --size 33 --zoom 5 --layer surface",),
            ("a.raw --preset unity --size 33 --set min=-5000 --set max=5000",),
            ("a.raw --preset unity --size 33 --set min=-5000 --set max=5001", "10000 m high"),
            ("a.r16 --preset terrain3d --size 256 --zoom 10", "this is 128 m; raise --zoom"),
            ("a.r16 --preset terrain3d --size 256 --zoom 11",),
            ("a.r16 --preset terrain3d --size 256 --zoom 19",),
            ("a.r16 --preset terrain3d --size 256 --zoom 20", "this is 0.125 m; lower --zoom"),
            ("a.r16 --preset godot --size 257", "use --preset terrain3d"),
            ("a.r16 --preset godot --size 33 --zoom 10", "vertex spacing", "cliff"),
            ("a.f32 --preset godot --size 33 --zoom 10",),
            ("a.raw --preset unreal --size 505", "name it .r16"),
            ("a.r16 --preset unreal --size 505",),
        ):
            with self.subTest(words=words):
                warnings = self.warnings(*words.split(), *PLACE)
                self.assertEqual(len(warnings), len(causes), warnings)
                for cause, warning in zip(causes, warnings):
                    self.assertIn(cause, warning)

    def test_sixteen_bits_in_mbtiles(self):
        words = ("--bounds", "0,0,9,9", "--zoom", 0, "--layer")
        (warning,) = self.warnings("a.mbtiles", *words, "height")
        self.assertRegex(warning, "16-bit heights in MBTiles.*--layer terrarium")
        self.export("a.mbtiles", *words, "terrarium")
        self.export("a/", *words, "height")

    def test_white_space_at_an_end_of_a_seed(self):
        words = (*PLACE, "--size", 2)
        for seed in (" 7", "7 ", "7\r", "7\n", "\t7", " 7 ", "7\u00a0", "\u30007", "\ufeff7"):
            with self.subTest(seed=seed):
                (warning,) = self.warnings("a.f32", *words, "--seed", seed)
                self.assertIn("white space", warning)
                self.assertEqual(self.report("a.f32")["seed"], seed)
        self.assertIn("'7 ' ends with white space", self.warnings("a.f32", *words, "#seed=7+")[0])
        self.export("a.f32", *words, "--seed", "Middle Earth à")
