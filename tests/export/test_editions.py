"""Which edition an export is of, and what it takes in edition 2."""

import json

import numpy as np
from exporting import BINARY, PLACE, ExportCase, heights_of
from served import Server

SKETCH = "land_900000_9100000_14200000~volcano3000_9000_9100000_14200000"
NEWER = "there is a newer one, which --edition 2 chooses"
LINK = "http://127.0.0.1:8080/#x=9100000&y=14200000"


class Editions(ExportCase):
    def setUp(self):
        super().setUp()
        (self.folder / "new.json").write_text(json.dumps({"edition": 2}))
        (self.folder / "old.json").write_text("{}")
        (self.folder / "server.json").write_text(json.dumps({"recipes": ["new.json"]}))

    def outcome(self, *words):
        heights = np.fromfile(self.export("a.f32", "--size", 8, *words), "<f4").reshape(8, 8)
        return heights, self.report("a.f32")

    def test_the_flag_the_recipe_or_the_url_chooses(self):
        both = ("--recipes", "old.json", "--recipes", "new.json")
        for words, edition in (
            (PLACE, 1),
            ((*PLACE, "--edition", 2), 2),
            ((*PLACE, *both, "--world", "new"), 2),
            ((*PLACE, *both, "--world", "old"), 1),
            ((*PLACE, "--recipes", "new.json"), 2),
            ((*PLACE, "--config", "server.json"), 1),
            ((*PLACE, "--config", "server.json", "--world", "new"), 2),
            ((LINK,), 1),
            ((LINK, "--recipes", "new.json"), 1),
            ((LINK, "--edition", 2), 2),
            ((f"{LINK}&v=2",), 2),
            ((f"{LINK}&v=2", *both, "--world", "old"), 1),
        ):
            with self.subTest(words=words):
                heights, report = self.outcome(*words)
                self.assertEqual(report["edition"], edition)
                self.assertEqual(NEWER in self.printed, edition == 1)
                np.testing.assert_equal(heights, heights_of(report, world=f"v{edition}/earth/1"))
        self.outcome(*PLACE, "--edition", 1)
        self.assertNotIn(NEWER, self.printed)

    def test_with_no_position_it_is_centred_on_the_start(self):
        with Server(BINARY) as server:
            start = server.json("/v2/alpine/3/start")
        report = self.outcome("--edition", 2, "--world", "alpine", "--seed", 3)[1]
        bounds = report["bounds_m"]
        self.assertLess(abs((bounds["west"] + bounds["east"]) / 2 - start["x"]), report["cell_m"])
        self.assertLess(abs((bounds["north"] + bounds["south"]) / 2 - start["y"]), report["cell_m"])

    def test_a_sketch_comes_from_a_flag_or_the_url(self):
        for words in ((*PLACE, "--edition", 2, "--set", f"sketch={SKETCH}"),
                      (f"{LINK}&v=2&sketch={SKETCH.replace('~', '%7E')}",)):
            heights, report = self.outcome(*words)
            self.assertEqual(report["sketch"], SKETCH)
            np.testing.assert_equal(heights, heights_of(report, f"sketch={SKETCH}", "v2/earth/1"))
        (warning,) = self.warnings("a.f32", "--size", 8, f"{LINK}&sketch={SKETCH}")
        self.assertIn("'sketch'", warning)
        self.assertNotIn("sketch", self.report("a.f32"))

    def test_a_choice_in_doubt_is_refused(self):
        for words, cause in (
            (("--edition", 3), "--edition must be a whole number from 1 to 2"),
            ((f"{LINK}&v=3",), "the URL's v must be"),
            ((f"{LINK}&V=2",), "did you mean 'v'"),
            ((f"{LINK}&v=2&v=1",), "v twice"),
            ((f"{LINK}&v=2&Sketch={SKETCH}",), "did you mean 'sketch'"),
            ((f"{LINK}&v=2&sketch=land",), "sketch: expected _ and a radius"),
            ((f"{LINK}&v=2&seed=7+",), "ends with white space"),
            (("--set", f"sketch={SKETCH}"), "edition 1 takes no sketch; add --edition 2"),
            (("--edition", 1, "--recipes", "new.json", "--world", "new"), "is of edition 2, not 1"),
        ):
            with self.subTest(words=words):
                status, printed, complaint = self.attempt("-o", "a.f32", "--size", 8, *words)
                self.assertEqual((status, printed), (2, ""))
                self.assertIn(cause, complaint)
