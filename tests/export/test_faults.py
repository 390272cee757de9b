"""Bad input, signals and a lack of room leave everything as it was."""

import os
import pty
import resource
import signal
import stat
import time

from exporting import PLACE, ExportCase

SMALL = (*PLACE, "--size", 40)
KINDS = ("a.png", "a.jpg", "a.r16", "a.glb", "a.mbtiles", "a/")
RANGE = ("--set", "min=0", "--set", "max=100")


class Faults(ExportCase):
    def place_older_files(self):
        for name in (*KINDS[:-1], "a.png.json", "a.r16.json"):
            (self.folder / name).write_text("older")
        return self.names()

    def assert_untouched(self, names):
        self.assertEqual(self.names(), names)
        self.assertEqual({(self.folder / name).read_text() for name in names}, {"older"})

    def test_bad_input_is_one_line_that_names_the_cause(self):
        for words, cause in (
            ("", "--output is missing"),
            ("-o a.tif", "must end in .png"),
            ("-o a.png --preset unty", "unity"),
            ("-o a.png --preset unity", "from .raw or .r16 files"),
            ("-o a.raw --preset unity --size 5000", "at most 4097"),
            ("-o a.r16 --preset terrain3d --size 8193", "at most 8192"),
            ("-o a.f32 --preset terrain3d", "from .r16 or .raw files"),
            ("-o a.glb --preset godot", "writes a heightmap"),
            ("-o a.png --size 1", "--size must be"),
            ("-o a.png --size 3x4x5", "--size must be"),
            ("-o a.png --size 70000", "at most 65537"),
            ("-o a.jpg --size 65501x2", "at most 65500"),
            ("-o a.png --zoom 21", "--zoom"),
            ("-o a.png --x 5", "both --x and --y"),
            ("-o a.png --x nan --y 0", "--x"),
            ("-o a.png --x 281474976710000 --y 0", "world's limit"),
            ("-o a.png --bounds 1,2,3", "WEST,NORTH,EAST,SOUTH"),
            ("-o a.png --bounds 0,9,9,0", "NORTH below SOUTH"),
            ("-o a.png --bounds 0,0,9,9 --size 5", "either --bounds"),
            ("-o a.png --bounds 0,0,1e14,1e14", "lower --zoom"),
            ("-o a.png --layer releif", "relief"),
            ("-o a.r16 --layer relief", "png, jpg"),
            ("-o a.png --world nowhere", "nowhere"),
            ("-o a.png --set error", "KEY=VALUE"),
            ("-o a.png --set error=2", "takes no 'error'"),
            ("-o a.png --set size=512", "--size"),
            ("-o a.png --set no.such=1", "no.such"),
            ("-o a.png --set min=5 --set max=5", "above min"),
            ("-o a.png --min-zoom 3", "for .mbtiles and folders"),
            ("-o a/ --zoom 3 --min-zoom 4", "--min-zoom"),
            ("-o a.mbtiles --x -1 --y 0", "folder/"),
            ("-o a.mbtiles --x 1e6 --y 1e6 --format f32", "png or jpg"),
            ("-o a.png http://127.0.0.1:8080/", "not a viewer's URL"),
            ("-o a.png #z=deep", "the URL's z"),
            (f"-o {'a' * 5000}.png --x 0 --y 0", "a path may have"),
        ):
            with self.subTest(words=words[:60]):
                status, printed, complaint = self.attempt(*words.split())
                self.assertEqual((status, printed, complaint.count("\n")), (2, "", 1))
                self.assertIn(cause, complaint)
                self.assertEqual(self.names(), [])

    def test_it_replaces_only_files_and_empty_folders(self):
        (self.folder / "full").mkdir()
        (self.folder / "full/mine.txt").write_text("mine")
        (self.folder / "folder.png").mkdir()
        os.mkfifo(self.folder / "pipe.png")
        for name, cause in (("full/", "not an empty folder"), ("./", "not an empty folder"), ("folder.png", "not a regular file"), ("pipe.png", "not a regular file"), ("missing/a.png", "No such file")):
            status, _, complaint = self.attempt("-o", name, *SMALL)
            self.assertNotEqual(status, 0)
            self.assertIn(cause, complaint)
        self.assertEqual(self.names(), ["folder.png", "full", "pipe.png"])
        self.assertEqual((self.folder / "full/mine.txt").read_text(), "mine")

    def test_a_link_stays_a_link_and_a_mode_stays(self):
        real = self.folder / "real.f32"
        real.write_text("older")
        real.chmod(0o640)
        (self.folder / "link.f32").symlink_to("real.f32")
        self.assertTrue(self.export("link.f32", *SMALL).is_symlink())
        self.assertEqual((real.stat().st_size, stat.S_IMODE(real.stat().st_mode)), (40 * 40 * 4, 0o640))

    def test_a_signal_leaves_nothing_behind(self):
        before = self.place_older_files()
        signals = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP) * 2
        for name, number in zip(KINDS, signals):
            with self.subTest(name=name):
                words = ("-o", name, *PLACE, "--size", 16000, *(RANGE if name == "a.png" else ()))
                process = self.start(*words, preexec_fn=lambda number=number: signal.signal(number, signal.SIG_DFL))
                while self.names() == before and process.poll() is None:
                    time.sleep(0.01)
                time.sleep(0.1)
                process.send_signal(number)
                process.communicate(timeout=60)
                self.assertEqual(process.returncode, -number)
                self.assert_untouched(before)

    def test_a_lack_of_room_leaves_nothing_behind(self):
        before = self.place_older_files()
        for name in KINDS:
            with self.subTest(name=name):
                status, printed, complaint = self.attempt(
                    "-o", name, *PLACE, "--zoom", 2, "--size", 500,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
                )  # fmt: skip
                self.assertEqual((status, printed), (1, ""))
                self.assertRegex(complaint, f"^terrane: cannot write {name}: (File too large|disk I/O error)\n$")
                self.assert_untouched(before)

    def test_a_terminal_sees_progress(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.assertEqual(self.attempt("-o", "a.r16", *PLACE, "--size", 300, stderr=terminal)[0], 0)
        shown = ""
        while not shown.endswith("Writing: 100%\r\033[K"):
            shown += os.read(screen, 4096).decode()
        self.assertRegex(shown, r"(?s)range of heights: 0%.*Writing: [1-9]\d%")
