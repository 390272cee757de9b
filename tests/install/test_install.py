"""Each way to get the library, used from outside the checkout to build examples/c."""

import os
import pathlib
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest

from served import Server

ROOT = pathlib.Path(__file__).resolve().parents[2]
BINARY = os.environ["TERRANE_BINARY"]
BUILD = os.environ["TERRANE_BUILD_DIR"]
VERSION = os.environ["TERRANE_VERSION"]


def run(*command, **environment):
    result = subprocess.run([*map(str, command)], capture_output=True, env=os.environ | environment)
    if result.returncode != 0:
        raise AssertionError(f"{command} failed:\n{result.stdout.decode()}{result.stderr.decode()}")
    return result.stdout


class Install(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with Server(BINARY) as server:
            worlds = [world["name"] for world in server.json("/v2/worlds")["worlds"]]
            tiles = [(world, "42", 9, 140, -75) for world in worlds]
            tiles += [("earth", "Gondwana", 0, 0, 0), ("earth", 2**64 - 1, 20, -(2**43), 2**43 - 1)]
            cls.served = {tile: server.get("/v2/{}/{}/height/{}/{}/{}.f32".format(*tile))
                          for tile in tiles}

    def setUp(self):
        self.work = pathlib.Path(tempfile.mkdtemp(prefix="terrane-install-"))
        self.addCleanup(shutil.rmtree, self.work)
        self.example = shutil.copytree(ROOT / "examples/c", self.work / "example")

    def install(self, build=BUILD):
        """Installs, then moves the tree, so that a path recorded in it would show."""
        run("cmake", "--install", build, "--prefix", self.work / "staged")
        return (self.work / "staged").rename(self.work / "prefix")

    def build_example(self, *flags, folder="build", **environment):
        run("cmake", "-S", self.example, "-B", self.work / folder, *flags, **environment)
        run("cmake", "--build", self.work / folder, "--parallel", 2, **environment)
        return self.work / folder / "heights"

    def check_heights(self, program):
        for tile, served in self.served.items():
            self.assertTrue(run(program, *tile) == served, f"{tile} differs from the server's")

    def test_find_package(self):
        prefix = self.install()
        self.check_heights(self.build_example(f"-DCMAKE_PREFIX_PATH={prefix}"))
        for path in [*prefix.rglob("*.cmake"), *prefix.rglob("*.pc")]:
            self.assertNotIn(str(ROOT), path.read_text())

    def test_pkg_config(self):
        [description] = self.install().rglob("terrane.pc")
        search = {"PKG_CONFIG_LIBDIR": str(description.parent)}
        self.assertEqual(run("pkg-config", "--modversion", "terrane", **search).decode().strip(), VERSION)
        flags = shlex.split(run("pkg-config", "--cflags", "--libs", "terrane", **search).decode())
        program = self.work / "heights"
        run("cc", "-std=c99", "-pedantic-errors", self.example / "heights.c", "-o", program, *flags)
        self.check_heights(program)

    def test_the_manuals_program_builds_as_c_and_the_header_as_cpp(self):
        prefix = self.install()
        [library] = prefix.rglob("libterrane.a")
        source = self.work / "first.c"
        source.write_text(re.search(r"```c\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)[1])
        run("cc", "-Wall", "-Wextra", "-Werror", f"-I{prefix}/include", source, library, "-lm",
            "-pthread", "-o", self.work / "first")
        self.assertRegex(run(self.work / "first"), rb"^-?\d+\.\d m\n$")
        if shutil.which("c++"):
            run("c++", "-fsyntax-only", "-pedantic-errors", "-x", "c++", prefix / "include/terrane.h")

    def test_the_library_links_into_a_plugin_and_keeps_to_its_prefix(self):
        prefix = self.install()
        [library] = prefix.rglob("libterrane.a")
        run("cc", "-shared", "-fPIC", "-Wl,-z,defs", f"-I{prefix}/include", self.example / "heights.c",
            library, "-lm", "-pthread", "-o", self.work / "plugin.so")
        names = run("nm", "--extern-only", "--defined-only", "--format=just-symbols", library).split()
        self.assertEqual([name for name in names if not name.startswith(b"trn_")], [])

    def test_the_installed_program_serves(self):
        with Server(str(self.install() / "bin/terrane")) as server:
            self.assertIn(b"Terrane", server.get("/"))

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "a .deb needs Debian's tools")
    def test_deb(self):
        run("cpack", "--config", f"{BUILD}/CPackConfig.cmake", "-B", self.work / "package")
        [package] = self.work.glob(f"package/terrane_{VERSION}_*.deb")
        self.assertIn(b"libmicrohttpd", run("dpkg-deb", "--field", package, "Depends"))
        run("dpkg-deb", "--extract", package, self.work / "root")
        self.assertIn(VERSION.encode(), run(self.work / "root/usr/bin/terrane", "--version"))
        self.check_heights(self.build_example(f"-DCMAKE_PREFIX_PATH={self.work}/root/usr"))

    def test_fetch_content_needs_nothing_of_the_server(self):
        """Also the shared library, under flags of the parent's that would change the terrain."""
        repository = self.work / "terrane"
        shutil.copytree(ROOT, repository, ignore=lambda folder, names: [
            name for name in names if re.fullmatch(r"\.git|node_modules|docs|build(-.*)?", name)])
        git = ("git", "-C", repository, "-c", "user.name=Test", "-c", "user.email=test@localhost")
        for step in ("init --initial-branch=main", "add .", "commit --no-gpg-sign --message=Copy"):
            run(*git, *step.split())

        traps = self.work / "traps"
        traps.mkdir()
        for tool in ("npm", "node", "python3", "pkg-config"):
            (traps / tool).write_text(f"#!/bin/sh\ntouch '{self.work}/ran-{tool}'\nexit 1\n")
            (traps / tool).chmod(0o755)
        hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
                  for name in ("PkgConfig", "PNG", "JPEG", "ZLIB", "SQLite3")]
        program = self.build_example(
            f"-DTERRANE_GIT_URL={repository.as_uri()}", "-DBUILD_SHARED_LIBS=ON",
            "-DCMAKE_C_FLAGS=-O1 -ffast-math -march=native", *hidden,
            "-DTERRANE_SIMD_LEFT_OUT=sse2;avx512",
            PATH=f"{traps}:{os.environ['PATH']}")
        self.assertEqual(list(self.work.glob("ran-*")), [])
        self.check_heights(program)

        [library] = self.work.glob(f"build/**/libterrane.so.{VERSION}")
        exported = run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library)
        header = (ROOT / "core/include/terrane.h").read_text()
        declared = re.findall(r"^TRN_API [^(]*\b(trn_\w+)\(", header, re.M)
        self.assertEqual(set(exported.decode().split()), set(declared))
