"""Runs `terrane export` in a folder of its own, with `terrane tile` as the reference."""

import functools
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

import numpy as np

BINARY = os.path.abspath(os.environ["TERRANE_BINARY"])
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith("TERRANE_")}
PLACE = ("--x", "9100000", "--y", "14200000")


@functools.cache
def tile(path):
    return subprocess.run([BINARY, "tile", path], check=True, capture_output=True, env=ENVIRONMENT).stdout


def mosaic(layer, zoom, x, y, width, height, query="", world="earth/1"):
    """The f32 samples of a window that starts at cell (x, y), cut from whole tiles."""
    side = 257 if "grid=corner" in query else 256
    rows = [
        [
            np.frombuffer(tile(f"{world}/{layer}/{zoom}/{i}/{j}.f32?{query}"), "<f4").reshape(side, side)[:256, :256]
            for i in range(x // 256, (x + width - 1) // 256 + 1)
        ]
        for j in range(y // 256, (y + height - 1) // 256 + 1)
    ]
    return np.block(rows)[y % 256 :, x % 256 :][:height, :width]


def heights_of(report, query="", world="earth/1"):
    """What the tiles hold for the region that a report describes, with rows from the north."""
    x, y = (round(report["bounds_m"][edge] / report["cell_m"]) for edge in ("west", "north"))
    query = f"grid={report['grid']}&{query}"
    return mosaic(report["layer"], report["zoom"], x, y, report["width"], report["height"], query, world)


class ExportCase(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def start(self, *words, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        return subprocess.Popen([BINARY, "export", *map(str, words)], cwd=self.folder, env=ENVIRONMENT, text=True, **options)

    def attempt(self, *words, **options):
        process = self.start(*words, **options)
        printed, complaint = process.communicate(timeout=200)
        return process.returncode, printed, complaint

    def export(self, name, *words):
        status, self.printed, complaint = self.attempt("-o", name, *words)
        self.assertEqual((status, complaint), (0, ""))
        return self.folder / name

    def warnings(self, name, *words):
        """Exports, and returns the lines of standard error, which must all be warnings."""
        status, self.printed, complaint = self.attempt("-o", name, *words)
        self.assertEqual(status, 0, complaint)
        self.assertRegex(complaint, r"\A(terrane: warning: .*\n)*\Z")
        return complaint.split("\n")[:-1]

    def report(self, name):
        return json.loads((self.folder / f"{name}.json").read_text())

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())
