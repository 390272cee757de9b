"""A clone holds the committed bytes, whatever line endings its owner's git prefers."""

import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
SEED_WITH_CRLF = "tests/fuzz/seeds/config/crlf-probe"


def git(folder, *words):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("GIT_")}
    return subprocess.check_output(["git", "-C", folder, "-c", f"safe.directory={folder}", *words],
                                   env=environment, text=True)


@unittest.skipUnless((ROOT / ".git").exists(), "needs a git checkout")
class Checkout(unittest.TestCase):
    def test_autocrlf_changes_no_file(self):
        names = [name for name in git(ROOT, "ls-files", "-z").split("\0")
                 if (ROOT / name).is_file()]
        with tempfile.TemporaryDirectory() as folder:
            source, clone = pathlib.Path(folder, "source"), pathlib.Path(folder, "clone")
            for name in names:
                (source / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, source / name)
            (source / SEED_WITH_CRLF).write_bytes(b"{\r\n}\n")
            git(source, "init", "--quiet")
            git(source, "-c", "core.autocrlf=true", "add", "--force", ".")
            git(source, "-c", "core.autocrlf=true", "checkout-index", "--all", f"--prefix={clone}/")

            changed = [name for name in [*names, SEED_WITH_CRLF]
                       if (clone / name).read_bytes() != (source / name).read_bytes()]
            self.assertEqual(changed, [])
            self.assertIn("Usage", subprocess.run([clone / "scripts/check-image", "--help"],
                                                  capture_output=True, text=True).stdout)
