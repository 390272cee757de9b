"""Single files hold exactly what the tiles do, and presets say how to import them."""

import io

import struct
import subprocess
import urllib.parse
import zlib

import numpy as np
from PIL import Image

from exporting import BINARY, PLACE, ExportCase, heights_of, mosaic, tile

ONE_TILE = ("--zoom", 9, "--bounds", f"{138 << 16},{216 << 16},{139 << 16},{217 << 16}")


class Images(ExportCase):
    def assert_decodes(self, levels, report, expected):
        step = (report["max_m"] - report["min_m"]) / 65535
        self.assertLessEqual(np.abs(levels * step + report["min_m"] - expected).max(), step / 2 + 0.001)

    def test_f32_is_the_tiles_bit_for_bit_anywhere(self):
        far = 2**48 - 9000
        for x, y, zoom, grid in ((-700, 300, 13, "center"), (far, -far, 17, "corner"), (5e6, 9e6, 3, "corner")):
            with self.subTest(x=x, zoom=zoom):
                path = self.export("a.f32", "--x", x, "--y", y, "--zoom", zoom, "--size", "301x270", "--set", f"grid={grid}")
                report = self.report("a.f32")
                self.assertEqual(path.read_bytes(), heights_of(report).tobytes())
                bounds = report["bounds_m"]
                self.assertLessEqual(abs((bounds["west"] + bounds["east"]) / 2 - x), report["cell_m"])
                self.assertLessEqual(abs((bounds["north"] + bounds["south"]) / 2 - y), report["cell_m"])

    def test_sixteen_bits_are_fitted_to_the_region(self):
        words = (*PLACE, "--zoom", 8, "--size", "700x300")
        png = np.array(Image.open(self.export("a.png", *words)))
        raw = np.fromfile(self.export("a.r16", *words), "<u2").reshape(300, 700)
        report = self.report("a.png")
        expected = heights_of(report)
        np.testing.assert_array_equal(png, raw)
        self.assert_decodes(raw, report, expected)
        self.assertEqual((report["min_m"], report["max_m"]), (np.floor(expected.min()), np.ceil(expected.max())))

    def test_a_given_range_is_kept(self):
        path = self.export("a.r16", *ONE_TILE, "--set", "min=-8000", "--set", "max=7000")
        self.assertEqual(path.read_bytes(), tile("earth/1/height/9/138/216.r16?min=-8000&max=7000"))
        for given, expected in (("min=20000", (20000, 20001)), ("max=-20000", (-20001, -20000))):
            self.warnings("a.r16", *ONE_TILE, "--set", given)
            self.assertEqual((self.report("a.r16")["min_m"], self.report("a.r16")["max_m"]), expected)

    def test_every_picture_layer_has_the_pixels_of_its_tile(self):
        layers = "relief natural surface terrarium terrain-rgb normal biome water uplift moisture temperature"
        for layer, extension in [(name, "png") for name in layers.split()] + [("relief", "jpg")]:
            with self.subTest(layer=layer, extension=extension):
                exported = Image.open(self.export(f"a.{extension}", *ONE_TILE, "--layer", layer))
                served = Image.open(io.BytesIO(tile(f"earth/1/{layer}/9/138/216.{extension}")))
                self.assertEqual((exported.mode, exported.getpalette()), (served.mode, served.getpalette()))
                np.testing.assert_array_equal(np.array(exported), np.array(served))
        self.assertEqual(self.names(), ["a.jpg", "a.png"])

    def test_bands_join_and_threads_change_no_byte(self):
        words = (*PLACE, "--size", "3x17000", "--zoom", 12)
        one = self.export("one.png", *words, "--threads", 1).read_bytes()
        self.assertEqual(one, self.export("many.png", *words, "--threads", 5).read_bytes())
        exact = np.fromfile(self.export("a.f32", *words), "<f4").reshape(17000, 3)
        self.assert_decodes(np.array(Image.open(io.BytesIO(one))), self.report("one.png"), exact)
        report = self.report("a.f32")
        x, y = (round(report["bounds_m"][edge] / 32) for edge in ("west", "north"))
        np.testing.assert_array_equal(exact[-200:], mosaic("height", 12, x, y + 16800, 3, 200))

    def test_png_checksums_are_right(self):
        data, at, stream = self.export("a.png", *PLACE, "--size", 600).read_bytes(), 8, b""
        while at < len(data):
            (size,) = struct.unpack_from(">I", data, at)
            chunk = data[at + 4 : at + 8 + size]
            self.assertEqual(struct.unpack_from(">I", data, at + 8 + size)[0], zlib.crc32(chunk))
            stream += chunk[4:] if chunk[:4] == b"IDAT" else b""
            at += size + 12
        self.assertEqual((chunk, len(zlib.decompress(stream))), (b"IEND", 600 * 1201))

    def test_unity_starts_from_the_south(self):
        path = self.export("t.raw", "--preset", "unity", *PLACE, "--size", 300, "--zoom", 11)
        report = self.report("t.raw")
        fields = report["importer"]
        levels = np.fromfile(path, "<u2").reshape(513, 513)
        in_unity = levels / 65535 * fields["Terrain Size Y"] + fields["Position Y"]
        np.testing.assert_allclose(in_unity[::-1], heights_of(report), atol=fields["Terrain Size Y"] / 65535 + 0.001)
        self.assertEqual((fields["Resolution"], fields["Terrain Size X"], report["grid"]), (513, 512 * 64, "corner"))
        self.assertRegex(self.printed, r"Terrain Size X +32768\n")

    def test_unity_starts_from_the_south_over_several_bands(self):
        words = (*PLACE, "--size", 2049, "--set", "min=-5000", "--set", "max=5000", "--set", "grid=corner")
        flipped = np.fromfile(self.export("t.raw", "--preset", "unity", *words), "<u2").reshape(2049, 2049)
        np.testing.assert_array_equal(flipped[::-1].ravel(), np.fromfile(self.export("a.r16", *words), "<u2"))

    def test_unreal_scales_give_true_heights(self):
        levels = np.array(Image.open(self.export("t.png", "--preset", "unreal", *PLACE, "--size", 500, "--zoom", 11)))
        report = self.report("t.png")
        fields = report["importer"]
        in_unreal_cm = (levels.astype(float) - 32768) / 128 * fields["Scale Z"] + fields["Location Z"]
        np.testing.assert_allclose(in_unreal_cm / 100, heights_of(report), atol=(report["max_m"] - report["min_m"]) / 40000 + 0.001)
        self.assertEqual((levels.shape, fields["Scale X"]), ((505, 505), 6400))

    def test_godot_takes_metres_or_a_range(self):
        words = ("--preset", "godot", *PLACE, "--size", 100)
        self.assertEqual(self.export("t.f32", *words).read_bytes(), heights_of(self.report("t.f32")).tobytes())
        self.assertEqual(self.report("t.f32")["importer"]["Width"], 129)
        self.warnings("t.r16", *words)
        self.assertEqual(self.report("t.r16")["importer"]["R16 Range X"], self.report("t.r16")["min_m"])

    def test_terrain3d_fills_whole_regions(self):
        for wanted, side in ((2, 256), (256, 256), (257, 512)):
            path = self.export("t.r16", "--preset", "terrain3d", *PLACE, "--size", wanted)
            report = self.report("t.r16")
            fields = report["importer"]
            named = [fields[key] for key in ("R16 Size", "Region Size", "Vertex Spacing")]
            self.assertEqual(named, [side, 256, 8])
            ends = {"min_m": fields["R16 Range X"], "max_m": fields["R16 Range Y"]}
            levels = np.fromfile(path, "<u2").reshape(side, side)
            self.assert_decodes(levels, ends, heights_of(report))

    def test_terrain3d_exports_abut(self):
        def part(name, west, cells):
            words = ("--bounds", f"{west * 8},0,{(west + cells) * 8},{cells * 8}")
            words += ("--set", "min=-10000", "--set", "max=10000")
            path = self.export(name, "--preset", "terrain3d", *words)
            return np.fromfile(path, "<u2").reshape(cells, cells)

        halves = np.hstack([part("west.r16", 0, 256), part("east.r16", 256, 256)])
        np.testing.assert_array_equal(halves, part("whole.r16", 0, 512)[:256])

    def test_a_presets_texture_is_upright(self):
        words = (*PLACE, "--layer", "relief", "--size", 65)
        textured = self.export("a.png", "--preset", "unity", *words).read_bytes()
        self.assertEqual(textured, self.export("b.png", "--set", "grid=corner", *words).read_bytes())

    def test_a_viewers_url_names_the_place(self):
        (self.folder / "mine.json").write_text('{"name": "mine"}')
        listed = subprocess.run([BINARY, "parameters"], capture_output=True, check=True, text=True).stdout
        name, default, least, most = listed.splitlines()[1].split()[:4]
        seed, override = 'Mö & <b>"+#', {name: float(least if default == most else most)}
        view = {"world": "mine", "seed": seed, "layer": "relief", "z": 10.4, "x": -5e6, "y": 7e6, "view": "3d", **override}
        words = (f"https://example.org/maps/#{urllib.parse.urlencode(view)}", "--size", 64, "--recipes", "mine.json")
        path = self.export("a.f32", *words)
        report = self.report("a.f32")
        self.assertEqual([report[k] for k in ("world", "seed", "zoom", "overrides")], ["mine", seed, 10, override])
        expected = heights_of(report, urllib.parse.urlencode(override), f"earth/{urllib.parse.quote(seed)}")
        self.assertEqual(path.read_bytes(), expected.tobytes())
        self.assertEqual(Image.open(io.BytesIO(self.export("a.png", *words).read_bytes())).mode, "RGB")
        self.export("a.f32", *words, "--zoom", 12, "--seed", 5)
        self.assertEqual([self.report("a.f32")[k] for k in ("seed", "zoom")], ["5", 12])

    def test_with_no_place_it_finds_land(self):
        for seed in (1, 2):
            self.assertGreater(np.fromfile(self.export("a.f32", "--seed", seed, "--size", 64), "<f4").max(), 0)
