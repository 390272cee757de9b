"""A viewer's URL is read as it was meant, or refused."""

from exporting import ExportCase

HOME = "http://127.0.0.1:8080/"
PAIRS = "world=alpine&z=12&x=9100000&y=-14200000&climate.rain=0.35&seed=7"
LINK = f"{HOME}#{PAIRS}"


class Links(ExportCase):
    def outcome(self, *words):
        return self.export("a.f32", "--size", 8, *words).read_bytes(), self.report("a.f32")

    def test_what_was_added_on_the_way_is_taken_off(self):
        flags = "--world alpine --seed 7 --zoom 12 --x 9100000 --y -14200000"
        expected = self.outcome(*flags.split(), "--set", "climate.rain=0.35")
        spellings = ("\\&", "^&", "&amp;", "&amp;amp;", "&AMP;", "&#38;", "&#x26;", "\\u0026")
        for link in (
            LINK,
            *(LINK.replace("&", spelling) for spelling in spellings),
            "".join(f"\\{sign}" if sign in "#=&" else sign for sign in LINK),
            "".join(sign if sign.isalnum() else f"\\{sign}" for sign in LINK),
            f" {LINK} \r\n",
            LINK.replace("alpine", "alp\nine"),
            f"<{LINK}>",
            f"'{LINK}'",
            f"{HOME}#?{PAIRS}",
            f"{HOME}?utm_source=mail#{PAIRS}",
            f"{LINK}&seed=7&view=fly&names=0&hour=3&warmth=0&azure=0&clouds=0&stars=0&haze=0"
            "&trees=0&detail=1&eye=0,0,0,0,0&pin=0,0,0",
        ):
            with self.subTest(link=link):
                self.assertEqual(self.outcome(link), expected)

    def test_a_seeds_own_signs_stay(self):
        for written, seed in (
            ("a%5C%26amp%3Bb%5E", "a\\&amp;b^"),
            ("a\\b\\.", "a\\b\\."),
            ("it's", "it's"),
            ("a+b%2Bc", "a b+c"),
        ):
            self.assertEqual(self.outcome(f"{HOME}#x=0&y=0&seed={written}")[1]["seed"], seed)

    def test_an_eye_or_a_pin_stands_in_for_a_centre(self):
        expected = self.outcome("--x", 9100000.5, "--y", -70)
        for words in (
            ["#view=fly&eye=9100000.5,-70,900,45,-10"],
            ["#pin=1,2,3&eye=9100000.5%2C-70%2C900%2C45%2C-10"],
            ["#pin=9100000.5,-70,9"],
            ["#eye=1,2,3,4,5", "--x", 9100000.5, "--y", -70],
        ):
            with self.subTest(words=words):
                self.assertEqual(self.outcome(*words), expected)

    def test_a_link_in_doubt_is_refused(self):
        for ending, cause in (
            ("#Seed=7", "'Seed' (did you mean 'seed'?)"),
            ("#WORLD=alpine", "'world'"),
            ("#wrold=alpine", "'world'"),
            ("#sed=7", "'seed'"),
            ("#zoom=12", "'z'"),
            ("#X=1&Y=2", "'x'"),
            ("#lat=1&lng=2", "'y'"),
            ("#climate_rain=0.2", "'climate.rain'"),
            ("#Climate.Rain=0.2", "'climate.rain'"),
            ("#/seed=7", "'seed'"),
            ("#z=3&amp%3Bseed=7", "garbled at 'amp;seed'"),
            ("#z=3&seed%3D7", "seed=7"),
            ("#seed%3D7", "not a viewer's URL"),
            ("#seed=7&seed=8", "seed twice"),
            ("?seed=7#z=3", "seed belongs after its '#'"),
            ("#eye=1,2", "X,Y,HEIGHT,HEADING,PITCH"),
            ("#eye=1e99,2,3,4,5", "the URL's eye"),
            ("#pin=a,b,3", "the URL's pin"),
            ("#seed=" + "7" * 9000, "at most 8192 bytes"),
        ):
            with self.subTest(ending=ending[:40]):
                status, printed, complaint = self.attempt("-o", "a.f32", "--size", 8, HOME + ending)
                self.assertEqual((status, printed, complaint.count("\n")), (2, "", 1))
                self.assertIn(cause, complaint)
                self.assertEqual(self.names(), [])

    def test_a_foreign_key_is_named_and_ignored(self):
        expected = self.outcome(LINK)[0]
        (warning,) = self.warnings("a.f32", "--size", 8, f"{LINK}&utm_source=mail")
        self.assertIn("'utm_source'", warning)
        self.assertEqual((self.folder / "a.f32").read_bytes(), expected)

    def test_every_summary_names_the_world_and_seed(self):
        for name in ("a.png", "a.glb", "a/"):
            self.export(name, LINK, "--size", 8)
            self.assertIn("\nWorld alpine, seed '7', climate.rain=0.35\n", self.printed)
        self.outcome("--x", 0, "--y", 0, "--seed", "%s\033[2J")
        self.assertIn("\nWorld earth, seed '%s?[2J'\n", self.printed)
