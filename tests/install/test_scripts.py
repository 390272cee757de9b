"""How scripts/run and scripts/test get their packages, on made-up systems."""

import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]


class Scripts(unittest.TestCase):
    def setUp(self):
        """A system with a shell and a few basic tools, to which each test adds stand-ins."""
        self.tools = pathlib.Path(tempfile.mkdtemp(prefix="terrane-system-"))
        self.addCleanup(shutil.rmtree, self.tools)
        for name in ("bash", "cat", "dirname", "echo", "env", "sort", "xargs"):
            (self.tools / name).symlink_to(shutil.which(name))
        for name in ("cc", "make", "node", "npm"):
            self.add(name, "")
        # The build is as far as these tests go.
        self.add("cmake", "echo reached cmake >&2; exit 7")

    def add(self, name, script):
        (self.tools / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.tools / name).chmod(0o755)

    def lack(self, library):
        self.add("pkg-config", f'[ "$2" != {library} ]')

    def add_apt(self, status=0):
        self.add("sudo", 'echo sudo >&2; exec "$@"')
        self.add("apt-get", f'echo apt-get "$@" >&2; exit {status}')

    def run_script(self, name):
        return subprocess.run([ROOT / "scripts" / name], env={"PATH": str(self.tools)},
                              cwd=self.tools, capture_output=True, text=True)

    def test_another_system_is_told_just_what_it_lacks(self):
        self.lack("jansson")
        result = self.run_script("run")
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"^Install .*: libjansson-dev\n$")

    def test_the_tests_name_their_packages_too(self):
        self.lack("cmocka")
        result = self.run_script("test")
        self.assertEqual(result.returncode, 1)
        self.assertIn("libcmocka-dev", result.stderr)

    def test_another_system_goes_on_without_the_fast_compressor(self):
        self.lack("libisal")
        self.assertRegex(self.run_script("run").stderr, r"(?s)without libisal-dev.*reached cmake")

    def test_debian_installs_just_what_it_lacks(self):
        self.lack("jansson")
        self.add_apt()
        said = self.run_script("run").stderr
        self.assertRegex(said, r"(?s)install -y --no-install-recommends libjansson-dev\n.*reached cmake")
        self.assertEqual("sudo" in said, os.geteuid() != 0)

    def test_a_complete_system_is_left_alone(self):
        self.lack("nothing")
        self.add_apt()
        said = self.run_script("run").stderr
        self.assertIn("reached cmake", said)
        self.assertNotIn("apt-get", said)

    def test_a_failed_install_names_the_packages_and_stops(self):
        self.lack("jansson")
        self.add_apt(status=100)
        result = self.run_script("run")
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"Install .*: libjansson-dev\n$")
