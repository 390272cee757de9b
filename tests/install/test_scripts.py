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
        for name in ("bash", "cat", "chmod", "cmp", "cp", "dirname", "dpkg-deb", "echo", "env",
                     "mkdir", "mktemp", "mv", "rm", "sort", "tar", "xargs"):
            if shutil.which(name):
                (self.tools / name).symlink_to(shutil.which(name))
        for name in ("cc", "make", "npm"):
            self.add(name, "")
        self.add("node", "echo v20.1.0")
        self.be("ID=debian")
        self.checkout = self.tools / "a checkout"
        shutil.copytree(ROOT / "scripts", self.checkout / "scripts")
        (self.checkout / "node_modules").mkdir()
        for name in ("package.json", "package-lock.json"):
            shutil.copy(ROOT / name, self.checkout)
        # The real system's programs and modules are to play no part.
        with open(self.checkout / "scripts/packages.sh", "a") as script:
            script.write('has_program() { command -v "$1"; }\nhas_python() { true; }\n')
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

    def be(self, os_release):
        (self.tools / "os-release").write_text(os_release + "\n")

    def have_all_for_tests(self, but=()):
        self.lack("nothing")
        names = {"git", "gdal_translate", "dbus-daemon", "chromium", "godot3-server", "file"}
        for name in (names | {"nginx", "promtool"}) - set(but):
            self.add(name, "")

    def offer(self, **packages):
        """An apt that has real packages, each holding one program."""
        for package, program in packages.items():
            tree = self.tools / "trees" / package
            (tree / "DEBIAN").mkdir(parents=True)
            (tree / "DEBIAN").chmod(0o755)
            (tree / "DEBIAN/control").write_text(
                f"Package: {package}\nVersion: 1\nArchitecture: all\n"
                "Maintainer: none\nDescription: none\n")
            (tree / program).parent.mkdir(parents=True)
            (tree / program).write_text(f"#!/bin/sh\necho from {package}\n")
            (tree / program).chmod(0o755)
            subprocess.run(["dpkg-deb", "--build", tree, self.tools / f"{package}_1_all.deb"],
                           check=True, capture_output=True)
        self.add("sudo", 'echo sudo >&2; exec "$@"')
        self.add("apt-get", f'''[ "$2" != download ] || exec cp "{self.tools}/$3_1_all.deb" .
                                echo apt-get "$@" >&2''')

    def run_script(self, name):
        environment = {"PATH": str(self.tools), "OS_RELEASE_FILE": str(self.tools / "os-release")}
        return subprocess.run([self.checkout / "scripts" / name], env=environment,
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

    def test_other_systems_with_apt_are_told_and_left_alone(self):
        self.lack("jansson")
        self.add_apt()
        for os_release in ("ID=ubuntu\nID_LIKE=debian", 'ID="linuxmint"', ""):
            self.be(os_release)
            result = self.run_script("run")
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stderr, r"^Install .*: libjansson-dev\n$")

    @unittest.skipUnless(shutil.which("dpkg-deb"), "needs dpkg-deb")
    def test_servers_are_unpacked_once_and_never_installed(self):
        self.have_all_for_tests(but=("nginx", "promtool"))
        self.add("wrk", "")
        self.offer(nginx="usr/sbin/nginx", prometheus="usr/bin/promtool")
        folder = self.checkout / "build-tools"
        for os_release, script, unpacked in (("ID=debian", "test", ["nginx", "promtool"]),
                                             ("ID=ubuntu", "test", ["nginx", "promtool"]),
                                             ("ID=debian", "bench", ["nginx"])):
            shutil.rmtree(folder, ignore_errors=True)
            self.be(os_release)
            said = self.run_script(script).stderr
            self.assertIn("reached cmake", said)
            self.assertNotRegex(said, "apt-get|sudo")
            self.assertEqual(sorted(os.listdir(folder)), unpacked)
            self.assertEqual(subprocess.check_output([folder / "nginx"]), b"from nginx\n")
            self.assertNotIn("Unpacking", self.run_script(script).stderr)

    def test_a_server_that_cannot_be_unpacked_is_named_and_not_installed(self):
        self.have_all_for_tests(but=("nginx",))
        for add_apt in (lambda: None, self.offer):
            add_apt()
            result = self.run_script("test")
            self.assertEqual(result.returncode, 1)
            self.assertIn("Put the program nginx on PATH", result.stderr)
            self.assertNotIn("install", result.stderr)

    def test_chromium_is_given_a_bus_that_is_no_service(self):
        self.have_all_for_tests(but=("chromium", "dbus-daemon"))
        self.add_apt()
        self.assertIn("--no-install-recommends chromium dbus-x11\n", self.run_script("test").stderr)

    def test_an_old_node_is_named_before_anything_is_built(self):
        self.have_all_for_tests()
        for version in ("v8.20.0", "v12.22.9", "v18.9.1"):
            self.add("node", f"echo {version}")
            result = self.run_script("test")
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"need Node.js 18.18 or later, but `node` is {version}.", result.stderr)
        for version in ("v18.18.0", "v22.1.0", "v100.0.0"):
            self.add("node", f"echo {version}")
            self.assertIn("reached cmake", self.run_script("test").stderr)
