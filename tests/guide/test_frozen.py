"""A file gives the same world for ever, on every machine. A hash that changes is a fault to fix."""

import hashlib
import pathlib

import numpy as np
from maps import BLUE, GREEN, MapTest, drawing, greys, island

FIXTURES = pathlib.Path(__file__).resolve().with_name("fixtures")  # as JPEG's encoders differ

HASHES = {
    "jpeg heights": "a375060641579120",
    "jpeg coast": "42683c285cee9296",
    "png 8": "4c913ef0ef705188",
    "png 16": "d40f1932741f230e",
    "png luma": "74dd0dac80f786ce",
    "png coast": "3d86edd697f61b9b",
    "png cut-out": "e8e7136605173a4f",
    "geotiff": "bfb4e9e74fb755ba",
    "f32 greys": "e7685b113ed96e07",
}


class Frozen(MapTest):
    maxDiff = None

    def digest(self, path, **keys):
        found = self.read(path, **keys)
        facts = [found.is_outline, found.width, found.height, found.cell_m, found.west_m,
                 found.north_m, found.step_m]
        content = np.array(facts, "<f8").tobytes() + found.samples.astype("<f4").tobytes()
        return hashlib.sha256(content).hexdigest()[:16]

    def test_samples_and_defaults(self):
        colours = np.dstack([greys(), 255 - greys(), greys() // 3])
        self.assertEqual(HASHES, {
            "jpeg heights": self.digest(FIXTURES / "heights.jpg"),
            "jpeg coast": self.digest(FIXTURES / "coast.jpg"),
            "png 8": self.digest(self.picture(greys())),
            "png 16": self.digest(self.png16(greys(65535)), black_m=-432.1, white_m=5678.9),
            "png luma": self.digest(self.picture(colours), kind="heights"),
            "png coast": self.digest(self.picture(drawing(GREEN, BLUE))),
            "png cut-out": self.digest(self.picture(drawing((0, 255), (0, 0)))),
            "geotiff": self.digest(self.tiff(
                greys(30000), "Int16", transform=(7, 0.01, 0, 46, 0, -0.01), epsg=4326,
                prepare=lambda band: (band.SetScale(0.1), band.SetOffset(-333.3)))),
            "f32 greys": self.digest(
                self.file("map.f32", island().clip(0).astype("<f4").tobytes()), width=150),
        })
