"""Every way to store a map gives the numbers that were stored."""

import itertools
import struct
import zlib

import numpy as np
from maps import (AS_BYTES, AS_GREYS, BLUE, GREEN, GREY, GREY_ALPHA, PALETTE, RGB, RGBA, MapTest,
                  chunk, drawing, greys, island, png_bytes)
from osgeo import gdal
from PIL import Image, ImageOps

ORIENTATION = 0x112
UTM = {"transform": (5e5, 90, 0, 5e6, 0, -90), "epsg": 32632}


class Png(MapTest):
    def test_every_depth_and_colour_type(self):
        forms = [(GREY, 1, bits) for bits in (1, 2, 4, 8, 16)]
        forms += [(PALETTE, 1, bits) for bits in (1, 2, 4, 8)]
        forms += [(*form, bits) for form in ((GREY_ALPHA, 2), (RGB, 3), (RGBA, 4))
                  for bits in (8, 16)]
        for (colour_type, channels, bits), interlaced in itertools.product(forms, (False, True)):
            with self.subTest(colour_type=colour_type, bits=bits, interlaced=interlaced):
                top = 2**bits - 1
                levels = greys(top)[::3, ::4]
                pixels, extra = np.dstack([levels] * channels), b""
                if channels % 2 == 0:
                    pixels[..., -1] = top
                if colour_type == PALETTE:
                    pixels = top - pixels
                    shades = np.arange(top, -1, -1) * (255 // top)
                    extra = chunk(b"PLTE", shades.repeat(3).astype("u1").tobytes())
                path = self.file("map", png_bytes(pixels, bits, colour_type, interlaced, extra))
                found = self.assert_samples(path, levels * (65535 // top), **AS_GREYS)
                if colour_type != PALETTE:
                    self.assertEqual(found.step_m, min(65535 // top, 10000))

    def test_interlacing_with_empty_passes(self):
        pixels = np.array([[1, 2], [3, 4]])
        self.assert_samples(self.file("map", png_bytes(pixels, 8, GREY, True)), pixels, **AS_BYTES)

    def test_gamma_and_profiles_are_ignored(self):
        extra = chunk(b"gAMA", struct.pack(">I", 100000))
        extra += chunk(b"iCCP", b"odd\0\0" + zlib.compress(b"no profile"))
        path = self.file("map.png", png_bytes(greys(), 8, GREY, extra=extra))
        self.assert_samples(path, greys(), **AS_BYTES)

    def test_a_transparent_grey_has_no_height(self):
        path = self.file("map.png", png_bytes(greys(), 8, GREY, extra=chunk(b"tRNS", b"\0\x50")))
        self.assert_samples(path, np.where(greys() == 0x50, np.nan, greys()), **AS_BYTES)

    def test_content_outranks_the_name(self):
        for name in ("map.jpg", "map.r16"):
            self.assert_samples(self.picture(greys(), name, format="PNG"), greys(), **AS_BYTES)


class Jpeg(MapTest):
    def test_brightness_is_within_a_level_of_libjpegs(self):
        forms = [(greys(), 0)] + [(drawing(GREEN, BLUE), shrink) for shrink in (0, 1, 2)]
        for pixels, subsampling in forms:
            with self.subTest(shape=pixels.shape, subsampling=subsampling):
                path = self.picture(pixels, "map.jpg", subsampling=subsampling)
                with Image.open(path) as theirs:
                    theirs.draft("L", None)
                    ours = self.read(path, **AS_BYTES).samples
                    self.assertLessEqual(abs(ours - np.array(theirs)).max(), 1)
                path = self.picture(pixels, "map.jpg", subsampling=subsampling, progressive=True)
                self.assert_samples(path, ours, **AS_BYTES)

    def test_planes_of_red_green_and_blue(self):
        source = self.picture(np.dstack([greys(), 255 - greys(), greys() // 2]))
        path = self.folder / "map.jpg"
        # Renaming the planes, with no JFIF segment to overrule that, makes them RGB.
        with Image.open(source) as picture:
            picture.save(path, subsampling=0)
        content = path.read_bytes().replace(b"JFIF", b"none")
        content = content.replace(b"\x01\x11\0\x02\x11\x01\x03", b"R\x11\0G\x11\x01B")
        content = content.replace(b"\x03\x01\0\x02\x11\x03\x11", b"\x03R\0G\x11B\x11")
        self.assertIn(b"R\0G\x11B", content)
        with Image.open(self.file("map.jpg", content)) as theirs:
            expected = np.array(theirs.convert("L"))
        self.assertLessEqual(abs(self.read(path, **AS_BYTES).samples - expected).max(), 1.5)

    def test_exif_orientation(self):
        for orientation, order in itertools.product(range(1, 9), "<>"):
            with self.subTest(orientation=orientation, order=order):
                exif = b"Exif\0\0" + (b"II" if order == "<" else b"MM") + struct.pack(
                    order + "HIHHHIHHI", 42, 8, 1, ORIENTATION, 3, 1, orientation, 0, 0)
                path = self.picture(greys(), "map.jpg", exif=exif)
                with Image.open(path) as theirs:
                    expected = np.array(ImageOps.exif_transpose(theirs))
                self.assertLessEqual(abs(self.read(path, **AS_BYTES).samples - expected).max(), 1)


class Tiff(MapTest):
    def test_sample_types(self):
        metres = (island() * 1000).round()
        for kind, pixels, step_m in (("Int16", metres, 1), ("Int32", metres, 1),
                                     ("UInt16", abs(metres), 1), ("UInt32", abs(metres), 1),
                                     ("Float32", metres, 1), ("Float32", island() * 1000, 0),
                                     ("Float64", island() * 1000, 0)):
            for order in ("LITTLE", "BIG"):
                with self.subTest(kind=kind, order=order):
                    path = self.tiff(pixels, kind, f"ENDIANNESS={order}", **UTM)
                    self.assertEqual(self.assert_samples(path, pixels).step_m, step_m)

    def test_signed_bytes(self):
        metres = greys() - 128
        self.assert_samples(self.tiff(metres % 256, "Byte", "PIXELTYPE=SIGNEDBYTE"), metres)

    def test_layouts_and_compressions(self):
        metres = (island() * 1000).astype("f4")
        tiles = "TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=48"
        for options in ("BLOCKYSIZE=7", "BLOCKYSIZE=100", "TILED=YES", tiles, "BIGTIFF=YES",
                        "BIGTIFF=YES ENDIANNESS=BIG", "COMPRESS=LZW PREDICTOR=2",
                        f"COMPRESS=DEFLATE PREDICTOR=3 {tiles}", "COMPRESS=PACKBITS",
                        "COMPRESS=ZSTD", "COMPRESS=LZMA"):
            with self.subTest(options):
                self.assert_samples(self.tiff(metres, "Float32", *options.split()), metres)

    def test_overviews_are_passed_over(self):
        path = self.folder / "cloud.tif"
        gdal.Translate(str(path), str(self.tiff(island(600, 300) * 900, "Float32", **UTM)),
                       format="COG")
        self.assert_samples(path, island(600, 300) * 900)

    def test_pictures(self):
        for bits in (1, 2, 4, 8):
            levels, top = greys(2**bits - 1), 2**bits - 1
            path = self.tiff(levels, "Byte", f"NBITS={bits}")
            self.assert_samples(path, levels * (255 // top), **AS_BYTES)
        path = self.tiff(greys(1), "Byte", "NBITS=1", "PHOTOMETRIC=MINISWHITE",
                         "COMPRESS=CCITTFAX4")
        self.assert_samples(path, 255 - 255 * greys(1), **AS_BYTES)
        self.assert_samples(self.tiff(greys(65535), "UInt16"), greys(65535), **AS_GREYS)
        colours = np.dstack([greys(), 255 - greys(), greys() // 2, 255 * greys(1)])
        expected = self.read(self.picture(colours), **AS_BYTES).samples
        for interleave in ("PIXEL", "BAND"):
            path = self.tiff(colours, "Byte", "ALPHA=YES", f"INTERLEAVE={interleave}")
            self.assert_samples(path, expected, **AS_BYTES)

    def test_palette(self):
        picture = Image.fromarray(255 - greys().astype("u1"))
        picture.putpalette(np.arange(255, -1, -1).repeat(3).tolist())
        picture.save(self.folder / "map.tif")
        found = self.read("map.tif", **AS_BYTES)
        self.assertLess(abs(found.samples - greys()).max(), 1)  # PIL scales its palette by 256

    def test_no_data_is_sea(self):
        for kind, void in (("Int16", -9999), ("UInt16", 65535), ("Float32", -9999.9),
                           ("Float32", np.nan), ("Float64", -1.7e308)):
            for sparse in ("SPARSE_OK=NO", "SPARSE_OK=YES"):
                with self.subTest(kind=kind, void=void, sparse=sparse):
                    metres = np.where(island() > 0, greys(3000), np.nan)
                    path = self.tiff(np.where(island() > 0, metres, void), kind, "BLOCKYSIZE=4",
                                     sparse, prepare=lambda band: band.SetNoDataValue(void))
                    self.assert_samples(path, metres)

    def test_voids_that_are_not_declared(self):
        for kind, void in (("Int16", -32768), ("Float32", -3.4e38), ("Float32", np.inf)):
            path = self.tiff(np.where(island() > 0, greys(3000), void), kind)
            self.assert_samples(path, np.where(island() > 0, greys(3000), np.nan))

    def test_scale_offset_and_feet(self):
        path = self.tiff(greys(60000), "UInt16",
                         prepare=lambda band: (band.SetScale(0.1), band.SetOffset(-500)))
        self.assertAlmostEqual(self.assert_samples(path, greys(60000) * 0.1 - 500).step_m, 0.1)
        path = self.tiff(greys(9000), "Int16", prepare=lambda band: band.SetUnitType("ft"))
        self.assert_samples(path, greys(9000) * 0.3048)

    def test_pixel_size_is_the_default_cell(self):
        for transform, epsg, cell_m, note in (
                (*UTM.values(), 90, "pixels of 90 m;"),
                ((0, 1000, 0, 0, 0, -1000), 2263, 304.8, "304.8 m"),
                ((0, 0.125, 0, 5, 0, -0.125), 4326, 111195 / 8, "13899.4 m"),
                ((0, 0.125, 0, 5, 0, -0.125), None, 111195 / 8, "13899.4 m"),
                ((0, 0.01, 0, 60.5, 0, -0.01), 4326, 1111.95, "2.00 times as wide"),
                ((0, 10, 0, 0, 0, -10), 32632, 32, "10 m, taken as 32 m"),
                ((0, 300, 400, 0, 400, -300), 32632, 500, "500 m")):
            with self.subTest(transform=transform, epsg=epsg):
                path = self.tiff(greys(3000), "Int16", transform=transform, epsg=epsg)
                found = self.read(path)
                self.assertAlmostEqual(found.cell_m, cell_m)
                self.assertIn(note, found.notes)
                self.assertEqual(self.read(path, cell_m=777).cell_m, 777)

    def test_the_earth_shrinks_to_fit_a_planet(self):
        path = self.tiff(island(720, 360) * 900, "Int16", epsg=4326,
                         transform=(-180, 0.5, 0, 90, 0, -0.5))
        found = self.read(path)
        self.assertEqual((found.cell_m, found.west_m), (2**25 // 720, 0))

    def test_rows_that_run_north(self):
        path = self.tiff(greys(3000), "Int16", transform=(0, 90, 0, 0, 0, 90), epsg=32632)
        self.assert_samples(path, greys(3000)[::-1])
        path = self.picture(greys(), "map.tif", tiffinfo={ORIENTATION: 3})
        self.assert_samples(path, greys()[::-1, ::-1], **AS_BYTES)


class Raw(MapTest):
    def test_squares(self):
        square = greys(65535)[:, :100]
        for name in ("map.r16", "MAP.RAW"):
            found = self.assert_samples(self.file(name, square.astype("<u2").tobytes()), square,
                                        **AS_GREYS)
            self.assertIn("square; width or height", found.notes)
        metres = np.where(square > 9000, square / 7 - 3000, np.nan).astype("<f4")
        for name in ("map.f32", "map.r32"):
            self.assert_samples(self.file(name, metres.tobytes()), metres)

    def test_either_side_gives_the_other(self):
        path = self.file("map.r16", greys(65535).astype("<u2").tobytes())
        for size in ({"width": 150}, {"height": 100}, {"width": 150, "height": 100}):
            self.assert_samples(path, greys(65535), **size, **AS_GREYS)
