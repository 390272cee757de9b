"""A file that is too large, damaged or no map is refused in one line that says why."""

import os
import struct

import numpy as np
from maps import GREY, MapTest, greys, island, png_bytes
from osgeo import gdal
from PIL import Image


class Refusals(MapTest):
    def test_what_is_no_ordinary_file(self):
        os.mkfifo(self.folder / "pipe.png")
        self.assert_refused("pipe.png", "is a pipe")
        self.assert_refused(self.folder, "is a folder")
        self.assert_refused(os.devnull, "is a device")
        self.assert_refused("absent.png", "absent.png: cannot be read: No such file")
        self.assert_refused(self.file("map.png", b""), "is empty")

    def test_other_formats(self):
        self.assert_refused(self.picture(greys(), "map.gif"), "not a PNG, JPEG or TIFF")
        self.assert_refused(self.file("map.png", b"<"), "not a PNG, JPEG or TIFF")
        Image.new("CMYK", (9, 9)).save(self.folder / "map.jpg")
        self.assert_refused("map.jpg", "CMYK.*save it as grey or RGB")
        Image.new("CMYK", (9, 9)).save(self.folder / "map.tif")
        self.assert_refused("map.tif", "CMYK.*save it as grey or RGB")
        self.assert_refused(self.tiff(greys(), "Byte", "COMPRESS=JPEG"), "JPEG compression")
        self.assert_refused(self.tiff(greys(), "CFloat32"), "rare type")
        self.assert_refused(self.tiff(np.dstack([greys()] * 2), "Int16"), "2 bands.*-b 1")

    def test_sizes_are_refused_from_the_header(self):
        for size in ((32769, 2), (8193, 8192), (2**31 - 1, 2**31 - 1)):
            path = self.file("map.png", png_bytes(greys(), 8, GREY, size=size))
            self.assert_refused(path, f"is {size[0]} x {size[1]} pixels.*32768 each way")
        self.assert_refused(self.picture(greys()[:1]), "at least 2 each way")
        content = self.picture(greys(), "map.jpg").read_bytes()
        content = content.replace(struct.pack(">HH", 100, 150), struct.pack(">HH", 9000, 9000))
        self.assert_refused(self.file("map.jpg", content), "9000 x 9000 pixels")
        gdal.GetDriverByName("GTiff").Create(str(self.folder / "map.tif"), 20000, 20000,
                                             options=["SPARSE_OK=YES", "TILED=YES"])
        self.assert_refused("map.tif", "20000 x 20000 pixels")
        for size, cause in ((2 * 8193**2, "8193 x 8193 pixels"), (2**31 + 2, "over 2 GiB")):
            os.truncate(self.file("map.r16", b""), size)
            self.assert_refused("map.r16", cause)

    def test_files_that_are_cut_short(self):
        makers = (lambda: self.picture(greys()), lambda: self.picture(greys(), "map.jpg"),
                  lambda: self.picture(greys(), "map.jpg", progressive=True),
                  lambda: self.tiff(greys(), "Int16"),
                  lambda: self.tiff(greys(), "Int16", "COMPRESS=LZW", "TILED=YES"),
                  lambda: self.picture(greys(), "map.tif", compression="tiff_adobe_deflate"))
        for number, make in enumerate(makers):
            content = make().read_bytes()
            for size in (6, 40, len(content) // 2, len(content) - 2):
                with self.subTest(maker=number, size=size):
                    self.assert_refused(self.file("cut", content[:size]), "damaged .*cut short")

    def test_damage_within(self):
        for path, junk in ((self.picture(greys()), b"junk"),
                           (self.picture(greys(), "map.jpg"), b"\xff\xd3\xff\xd5"),
                           (self.tiff(greys(), "Int16", "COMPRESS=DEFLATE"), b"junk")):
            content = path.read_bytes()
            at = len(content) * 3 // 4
            path.write_bytes(content[:at] + junk + content[at + len(junk):])
            self.assert_refused(path, "is a damaged (PNG|JPEG|TIFF): .")

    def test_a_jpeg_of_endless_scans(self):
        content = self.picture(np.zeros((8, 8)), "map.jpg", progressive=True).read_bytes()
        first = content.index(b"\xff\xda")
        scan = bytearray(content[first:content.index(b"\xff\xc4", first)])
        scan[9] = 0  # its bits are final, so it may follow itself
        self.assert_refused(self.file("map.jpg", content[:first] + scan * 101 + b"\xff\xd9"),
                            "over 100 scans")

    def test_raw_files_of_the_wrong_shape_or_order(self):
        path = self.file("map.r16", greys(65535).astype("<u2").tobytes())
        self.assert_refused(path, "30000 bytes.*not a square.*width or height")
        self.assert_refused(path, "another width", width=149)
        self.assert_refused(path, "another width", width=32768)
        self.assert_refused(path, "another width", width=150, height=50)
        path = self.file("map.r16", greys(65535).astype(">u2").tobytes())
        self.assert_refused(path, "big-endian", width=150)
        path = self.file("map.f32", (island() * 900).astype(">f4").tobytes())
        self.assert_refused(path, "cannot be metres.*byte order", width=150)
