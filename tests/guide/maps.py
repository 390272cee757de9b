"""Makes map files, and reads them through the driver."""

import json
import os
import pathlib
import struct
import subprocess
import tempfile
import types
import unittest
import zlib

import numpy as np
from osgeo import gdal, osr
from PIL import Image

gdal.UseExceptions()
DRIVER = os.environ["GUIDE_DRIVER"]
PLANET_M = 2**25
AS_GREYS = {"black_m": 0, "white_m": 65535, "kind": "heights"}  # a sample is its 16-bit grey
AS_BYTES = {"black_m": 0, "white_m": 255, "kind": "heights"}
GREEN, BLUE = (60, 150, 60), (40, 110, 220)
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6  # PNG's colour types
ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2))


def island(width=150, height=100):
    """A lopsided hill from about -1 to 1, in arithmetic that is the same on every machine."""
    y, x = np.mgrid[:height, :width]
    u, v = (x + 0.5) / width - 0.45, (y + 0.5) / height - 0.55
    ripple = abs((9 * u + 5 * v) % 2 - 1) * abs((4 * u - 7 * v) % 2 - 1)
    return 0.8 - 3 * np.sqrt(u * u + v * v) + 0.2 * ripple


def land_cover(width=150, height=100):
    """How much of each pixel the island covers."""
    return (island(4 * width, 4 * height) > 0).reshape(height, 4, width, 4).mean((1, 3))


def drawing(land, sea, cover=None):
    cover = land_cover() if cover is None else cover
    mixed = np.multiply.outer(cover, land) + np.multiply.outer(1 - cover, sea)
    return mixed.round().astype("u1")


def greys(top=255):
    """The island, from black to `top`."""
    hill = island()
    return ((hill - hill.min()) / np.ptp(hill) * top).round().astype(int)


def chunk(name, body=b""):
    return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))


def png_bytes(pixels, bits, colour_type, interlaced=False, extra=b"", size=None):
    """PIL writes neither interlaced files nor every depth."""
    rows = b""
    for x, y, across, down in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        for row in pixels[y::down, x::across]:
            digits = row.reshape(-1, 1) >> np.arange(bits)[::-1] & 1
            rows += b"\0" + np.packbits(digits).tobytes() if row.size else b""
    header = struct.pack(">IIBBBBB", *(size or pixels.shape[1::-1]), bits, colour_type, 0, 0,
                         interlaced)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + extra
            + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND"))


class MapTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def file(self, name, content):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def picture(self, pixels, name="map.png", **options):
        Image.fromarray(np.asarray(pixels, "u1")).save(self.folder / name, **options)
        return self.folder / name

    def png16(self, pixels):
        return self.file("map.png", png_bytes(pixels, 16, GREY))

    def tiff(self, pixels, kind, *options, transform=None, epsg=None, prepare=None):
        bands = np.atleast_3d(pixels)
        height, width, count = bands.shape
        path = self.folder / "map.tif"
        path.unlink(missing_ok=True)
        made = gdal.GetDriverByName("GTiff").Create(
            str(path), width, height, count, gdal.GetDataTypeByName(kind), list(options))
        if transform:
            made.SetGeoTransform(transform)
        if epsg:
            system = osr.SpatialReference()
            system.ImportFromEPSG(epsg)
            made.SetSpatialRef(system)
        if prepare:
            prepare(made.GetRasterBand(1))
        for band in range(count):
            made.GetRasterBand(band + 1).WriteArray(bands[..., band])
        del made
        return path

    def drive(self, mode, settings, *recipe, **options):
        options.setdefault("stderr", subprocess.PIPE)
        return subprocess.run([DRIVER, mode, json.dumps(settings), *recipe], cwd=self.folder,
                              stdout=subprocess.PIPE, timeout=120, **options)

    def read(self, path, **keys):
        done = self.drive("samples", {"file": str(path), **keys})
        self.assertEqual(done.returncode, 0, done.stderr)
        header, samples = done.stdout.split(b"\n", 1)
        found = types.SimpleNamespace(**json.loads(header), notes=done.stderr.decode())
        found.samples = np.frombuffer(samples, "f4").reshape(found.height, found.width)
        return found

    def assert_samples(self, path, expected, **keys):
        found = self.read(path, **keys)
        np.testing.assert_array_equal(found.samples, np.asarray(expected, "f4"))
        return found

    def assert_refuses(self, settings, cause):
        done = self.drive("load", settings)
        self.assertEqual((done.returncode, done.stdout), (2, b""), done.stderr)
        self.assertRegex(done.stderr.decode(), cause)
        self.assertEqual(done.stderr.count(b"\n"), 1, done.stderr)

    def assert_refused(self, path, cause, **keys):
        self.assert_refuses({"file": str(path), **keys}, cause)
