"""scripts/layers.py on small made-up trees."""

import pathlib
import subprocess
import sys
import tempfile
import unittest

SCRIPT = pathlib.Path(__file__).resolve().parents[2] / "scripts/layers.py"
HEADERS = ("api/a.h", "paint/a.h", "mesh/a.h", "v1/a.h", "v2/x/a.h", "v2/y/a.h", "base/a.h")


def lint(*includes):
    with tempfile.TemporaryDirectory() as root:
        files = {f"core/{name}": "" for name in HEADERS}
        files |= {source: f'#include "{name}"\n' for source, name in includes}
        for name, text in files.items():
            pathlib.Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            pathlib.Path(root, name).write_text(text)
        return subprocess.run([sys.executable, SCRIPT, root], capture_output=True, text=True)


class Layers(unittest.TestCase):
    def test_includes_may_point_down(self):
        result = lint(("core/api/b.c", "v1/a.h"), ("core/paint/b.c", "base/a.h"),
                      ("core/v2/x/b.c", "v2/y/a.h"))
        self.assertEqual((result.returncode, result.stdout), (0, "layers: 3 includes point down\n"))

    def test_others_fail_and_are_named(self):
        for source, name in (("core/base/b.c", "api/a.h"), ("core/base/b.c", "../paint/a.h"),
                             ("core/mesh/b.c", "paint/a.h"), ("core/paint/b.c", "v1/a.h"),
                             ("core/v2/x/b.c", "v1/a.h"), ("core/new/b.c", "base/a.h"),
                             ("server/tile/b.c", "base/a.h")):
            with self.subTest(source=source, name=name):
                result = lint((source, name))
                self.assertEqual(result.returncode, 1)
                self.assertIn(f"{source} includes", result.stdout)

    def test_a_cycle_of_folders_fails(self):
        result = lint(("core/v2/x/b.c", "v2/y/a.h"), ("core/v2/y/b.c", "v2/x/a.h"))
        self.assertEqual(result.returncode, 1)
        self.assertIn("folders include each other", result.stdout)
