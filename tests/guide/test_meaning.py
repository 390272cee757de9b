"""Heightmaps and drawings are told apart, and each gets its sea in the right place."""

import numpy as np
from maps import BLUE, GREEN, MapTest, drawing, greys, island, land_cover
from PIL import Image, ImageDraw
from scipy import ndimage

LAND = island() > 0


def land_on_black():
    return np.ceil(island().clip(0) * 255)


class Heights(MapTest):
    def heights(self, path, **keys):
        found = self.read(path, **keys)
        self.assertFalse(found.is_outline, found.notes)
        return found

    def test_black_and_white_are_exact(self):
        for black_m, white_m in ((-6000, 6000), (207.177, 296.712), (3000, -1000)):
            found = self.heights(self.png16(greys(65535)), black_m=black_m, white_m=white_m)
            expected = black_m + greys(65535) / 65535 * (white_m - black_m)
            np.testing.assert_allclose(found.samples, expected, rtol=1e-7, atol=1e-9)
            self.assertNotIn("grey", found.notes)
        found = self.heights(self.picture(greys()), black_m=-1000, white_m=4000)
        np.testing.assert_array_equal(found.samples == 0, greys() == 51)

    def test_they_make_heights_even_of_two_tones(self):
        self.assert_samples(self.picture(255 * LAND), 300 * LAND - 100, black_m=-100, white_m=200)

    def test_one_of_them_alone(self):
        self.assert_samples(self.picture(greys()), 500 + greys() * 4000 / 255, black_m=500)
        self.assert_samples(self.picture(land_on_black()), land_on_black() * 2, white_m=510)

    def test_sea_grey(self):
        path = self.picture(greys())
        self.assert_samples(path, (greys() - 55) * 20, sea_grey=55)
        self.assert_samples(path, (greys() - 55) * np.where(greys() > 55, 5, 100), sea_grey=55,
                            black_m=-5500, white_m=1000)

    def test_black_is_sea(self):
        found = self.assert_samples(self.picture(land_on_black()), land_on_black() * 4000 / 255)
        self.assertRegex(found.notes, "flat sea up to grey 0 of 255; sea_grey")
        self.assertRegex(found.notes, "4000 m high; white_m")

    def test_a_small_island_on_black_is_still_a_heightmap(self):
        self.assertEqual(self.heights(self.picture(np.pad(land_on_black(), 300))).samples.min(), 0)

    def test_a_flat_sea_of_any_grey(self):
        found = self.heights(self.picture(np.ceil(51 + island().clip(0) * 200)))
        np.testing.assert_array_equal(np.sign(found.samples), LAND)

    def test_jpeg_noise_makes_no_islands(self):
        found = self.heights(self.picture(land_on_black(), "map.jpg", quality=85))
        self.assertFalse(found.samples[island() < -0.05].any())
        self.assertTrue((found.samples[island() > 0.05] > 0).all())

    def test_azgaars_greys(self):
        level = np.floor(20 + island() * np.where(LAND, 80, 40)).clip(0)
        found = self.heights(self.picture(np.where(LAND, level, level / 1.5) * 2.55 + 0.5))
        np.testing.assert_array_equal(found.samples > 0, LAND)
        self.assertLess(found.samples.min(), -900)
        self.assertIn("Azgaar", found.notes)

    def test_lowlands_mark_a_coast_at_a_fifth_over_a_black_abyss(self):
        pixels = np.where(LAND, 52 + island() ** 2 * 200, 51 + island() * 100).clip(0)
        np.testing.assert_array_equal(self.heights(self.picture(pixels)).samples > 0, LAND)

    def test_with_no_clue_the_sea_is_at_a_fifth(self):
        self.assert_samples(self.picture(greys()), (greys() - 51) * 4000 / 204)
        found = self.heights(self.picture(greys(50)))
        np.testing.assert_array_equal(found.samples > 0, greys(50) > 10)

    def test_transparent_pixels_are_sea(self):
        found = self.heights(self.picture(np.dstack([land_on_black() - LAND, 255 * LAND])))
        np.testing.assert_array_equal(found.samples > 0, LAND)
        np.testing.assert_array_equal(np.isnan(found.samples), ~LAND)

    def test_a_small_map_gets_lower_peaks(self):
        self.assertEqual(self.heights(self.picture(greys()), cell_m=32).samples.max(), 600)

    def test_the_step_is_that_of_the_greys_in_use(self):
        for pixels, step in ((greys(65535), 1), (greys() * 257, 257), (greys() * 256, 256),
                             (greys() * 100 + 7, 100), (greys()[:4, :4] * 257, 257),
                             (greys(85) * 771, 771), (greys(3) * 80 * 257, 257)):
            found = self.heights(self.png16(pixels), black_m=-1000, white_m=5553.5)
            self.assertAlmostEqual(found.step_m, step / 10, 4)

    def test_dark_16_bit_files_hold_metres_or_bytes(self):
        found = self.assert_samples(self.png16(greys(3000)), greys(3000))
        self.assertEqual(found.step_m, 1)
        self.assertIn("taken as metres", found.notes)
        self.assert_samples(self.png16(greys(3000)), greys(3000) / 10, black_m=0, white_m=6553.5)
        self.assert_samples(self.png16(greys()), self.read(self.picture(greys(), "8.png")).samples)

    def test_floats_up_to_one_are_greys(self):
        shares = greys(4096) / 4096
        found = self.heights(self.tiff(shares, "Float32"), black_m=-96, white_m=4000)
        np.testing.assert_allclose(found.samples, shares * 4096 - 96, atol=0.001)
        for sea in (0, 0.1, 0.3):
            found = self.heights(self.tiff(sea + island().clip(0) / 2, "Float32"))
            self.assertFalse(found.samples[~LAND].any())
            self.assertTrue(found.samples[island() > 0.001].all())
            self.assertEqual(found.step_m, 0)

    def test_says_when_there_is_no_land_or_too_much_height(self):
        self.assertIn("has no land", self.read(self.tiff(-greys(900), "Int16")).notes)
        self.assertIn("are cut", self.read(self.tiff(greys(21000), "Int16")).notes)


class Outlines(MapTest):
    def outline(self, path, **keys):
        found = self.read(path, **keys)
        self.assertTrue(found.is_outline, found.notes)
        self.assertEqual((found.samples.min(), found.samples.max(), found.step_m), (-1, 1, 0))
        return found

    def assert_coast(self, path, cover=None, **keys):
        cover = land_cover() if cover is None else cover
        found = self.outline(path, **keys)
        np.testing.assert_allclose(found.samples, 2 * cover - 1, atol=0.03)
        return found

    def test_smooth_edges_are_kept(self):
        for land, sea in ((255, 0), (0, 255), (140, 100), (GREEN, BLUE), ((240, 220, 170), BLUE),
                          (GREEN, (255, 255, 255)), ((0, 0, 0), (230, 210, 160)),
                          ((0, 255), (0, 0)), ((*GREEN, 255), (*GREEN, 0))):
            with self.subTest(land=land, sea=sea):
                self.assertIn("drawing", self.assert_coast(self.picture(drawing(land, sea))).notes)

    def test_jpeg_ringing_is_dropped(self):
        inland = ndimage.minimum_filter(land_cover(), 5) == 1
        at_sea = ndimage.maximum_filter(land_cover(), 5) == 0
        for land, sea in ((255, 0), (0, 255), (200, 90), (GREEN, BLUE)):
            for quality in (40, 75, 95):
                with self.subTest(land=land, sea=sea, quality=quality):
                    path = self.picture(drawing(land, sea), "map.jpg", quality=quality)
                    samples = self.outline(path).samples
                    self.assertGreater(samples[inland].min(), 0.7)
                    self.assertLess(samples[at_sea].max(), -0.7)
                    self.assertGreater(((samples > 0) == LAND).mean(), 0.99)

    def test_a_soft_brush(self):
        cover = ndimage.gaussian_filter(land_cover(), 2.5)
        self.assert_coast(self.picture(drawing(255, 0, cover)), cover)

    def test_masks(self):
        Image.fromarray(LAND).save(self.folder / "bits.png")
        self.assert_coast("bits.png", LAND)
        self.assert_coast(self.picture(LAND), LAND)
        for kind in ("Byte", "UInt16", "Int16", "Float64"):
            self.assert_coast(self.tiff(1 * LAND, kind), LAND)
        self.assert_coast(self.tiff(1 * LAND, "Byte", prepare=lambda b: b.SetNoDataValue(0)), LAND)

    def test_blue_is_sea_even_inside_the_land(self):
        self.assert_coast(self.picture(drawing(BLUE, GREEN)), 1 - land_cover())

    def test_light_is_land_where_nothing_tells(self):
        half = np.tile(np.arange(100) < 45, (100, 1))
        self.assert_coast(self.picture(255 * half), half)
        self.assert_coast(self.picture(255 * ~half), ~half)

    def test_land_overrules_the_guess(self):
        path = self.picture(drawing(255, 0))
        self.assertIn('"land": "dark"', self.read(path).notes)
        self.assertNotIn("drawing", self.assert_coast(path, 1 - land_cover(), land="dark").notes)
        self.assert_coast(path, land="light")

    def test_a_transparent_margin_is_sea(self):
        pixels = np.pad(drawing((*GREEN, 255), (*BLUE, 255)), ((9, 9), (9, 9), (0, 0)))
        self.assert_coast(self.picture(pixels), np.pad(land_cover(), 9))

    def test_an_inked_coast_leaves_two_tones(self):
        pixels = drawing(GREEN, BLUE)
        pixels[abs(island()) < 0.015] = 0
        samples = self.outline(self.picture(pixels)).samples
        clear = abs(island()) > 0.03
        np.testing.assert_array_equal((samples > 0)[clear], LAND[clear])

    def test_kind_makes_an_outline_of_heights(self):
        self.assert_coast(self.picture(land_on_black()), LAND, kind="outline")
        self.assert_coast(self.picture(greys()), greys() > 99, kind="outline", sea_grey=99)
        self.assert_coast(self.tiff(island() * 900, "Float32"), LAND, kind="outline")


class Ambiguous(MapTest):
    def test_a_painted_map(self):
        shaded = np.dstack([greys(), np.full(LAND.shape, 170), greys(60)])
        path = self.picture(np.where(LAND[..., None], shaded, BLUE))
        self.assert_refused(path, 'in colour.*Export a heightmap.*"kind": "outline"')
        np.testing.assert_array_equal(self.read(path, kind="outline").samples > 0, LAND)
        self.assertFalse(self.read(path, kind="heights").is_outline)

    def test_labels_do_not_become_islands(self):
        labelled = Image.fromarray(drawing(GREEN, BLUE))
        ImageDraw.Draw(labelled).text((70, 2), "The Cold Sea", fill=(0, 0, 0))
        self.assert_refused(self.picture(labelled), "in colour")

    def test_a_photo(self):
        noise = np.random.default_rng(1).integers(0, 256, (12, 12, 3), "u1")
        photo = Image.fromarray(noise).resize((200, 200), Image.BICUBIC)
        self.assert_refused(self.picture(photo, "photo.jpg"), "in colour")

    def test_greys_on_white_paper(self):
        path = self.picture(np.where(LAND, greys(180), 255))
        self.assert_refused(path, 'plain white.*"land"')
        np.testing.assert_array_equal(self.read(path, land="dark").samples > 0, LAND)

    def test_a_coast_that_is_only_a_line(self):
        paper = Image.new("L", (300, 200), 255)
        ImageDraw.Draw(paper).ellipse((40, 30, 250, 170), outline=0, width=3)
        path = self.picture(paper)
        self.assert_refused(path, "fill the land in")
        np.testing.assert_array_equal(self.read(path, kind="outline").samples > 0,
                                      np.array(paper) == 0)

    def test_nothing_to_see(self):
        self.assert_refused(self.picture(np.full((9, 9), 7)), "all one grey")
        self.assert_refused(self.picture(np.full((9, 9), 7)), "all one tone", land="dark")
        self.assert_refused(self.picture(np.zeros((9, 9, 4))), "every pixel is transparent")
