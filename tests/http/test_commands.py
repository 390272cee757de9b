"""The command line, and the files that it reads."""

import json
import pathlib
import re
import socket
import tempfile
import unittest

from harness import ROOT, ServedTest, Server, run, tile


class Commands(ServedTest):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, content, encoding="utf-8", newline="\n"):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        text = content if isinstance(content, str) else json.dumps(content, indent=2, ensure_ascii=False)
        path.write_text(text, encoding, newline=newline)
        return path

    def assert_fails(self, status, words, *command, **environment):
        with self.subTest(command=command):
            result = run(*command, **environment)
            self.assertEqual((result.returncode, result.stdout), (status, b""))
            self.assertRegex(result.stderr.decode(), rf"\Aterrane: .*{re.escape(words)}.*\n\Z")

    def test_help_and_version(self):
        version = self.server.json("/v1/worlds")["version"]
        self.assertTrue(run("--version").stdout.startswith(f"terrane {version} ".encode()))
        names = re.findall(r"^  (\w+) ", run("--help").stdout.decode(), re.M)
        self.assertLessEqual({"serve", "tile", "export", "bench", "check", "health"}, set(names))
        for name in names:
            result = run(name, "--help")
            self.assertEqual((result.returncode, result.stdout), (0, run("help", name).stdout))
            self.assertIn(f"Usage: terrane {name}".encode(), result.stdout)
        self.assertEqual(run().returncode, 2)

    def test_bad_usage_gets_one_line(self):
        self.assert_fails(2, "did you mean 'serve'", "serv")
        self.assert_fails(2, "did you mean --port", "serve", "--prot", "1")
        self.assert_fails(2, "unknown flag -x", "serve", "-x")
        self.assert_fails(2, "--port needs a value", "serve", "--port")
        self.assert_fails(2, "--port must be a whole number from 0 to 65535", "serve", "--port=-1")
        self.assert_fails(2, "TERRANE_THREADS must be", "serve", TERRANE_THREADS="many")
        self.assert_fails(2, "TERRANE_SIMD must be", "tile", "earth/1/relief/0/0/0.png", TERRANE_SIMD="mmx")
        self.assert_fails(2, "unexpected '80'", "serve", "80")
        self.assert_fails(2, "takes no value", "bench", "--json=1")
        self.assert_fails(2, "is missing", "tile")
        self.assert_fails(2, "WORLD/SEED/LAYER", "tile", "3/4/2")
        self.assert_fails(2, "unknown layer 'a?b'", "tile", "earth/1/a\nb/0/0/0.png")

    def test_a_busy_port_gets_one_line(self):
        self.assert_fails(1, "Address already in use", "serve", "--port", self.server.address[1])

    def test_health_tells_a_live_server_from_none(self):
        self.assertEqual(run("health", TERRANE_HOST="0.0.0.0", TERRANE_PORT=str(self.server.address[1])).returncode, 0)
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            self.assert_fails(1, "cannot reach", "health", "--port", deaf.getsockname()[1])

    def test_tile_writes_what_the_server_sends(self):
        path = tile("height", (12, -5, 7), "r16", "grid=corner&min=-5000", seed="Middle%20Earth")
        expected = self.server.get(path)
        for operand in (path.removeprefix("/v1/").replace("%20", " "), "https://example.com/maps" + path):
            self.assertEqual(run("tile", operand).stdout, expected)
        output = self.write("out.r16", "old")
        self.assert_fails(2, "z must be", "tile", "earth/1/height/99/0/0.r16", "-o", output)
        self.assertEqual(output.read_text(), "old")
        self.assertEqual(run("tile", path, "-o", output).returncode, 0)
        self.assertEqual((output.read_bytes(), list(self.folder.iterdir())), (expected, [output]))
        self.assert_fails(1, "No such file", "tile", path, "-o", self.folder / "none" / "out")
        self.assert_fails(1, "No space left", "tile", path, "-o", "/dev/full")

    def test_flags_beat_variables_which_beat_the_file(self):
        config = self.write("server.json", {"threads": 3, "queue": 3, "max_age_s": 3})
        with Server("--threads", 5, TERRANE_CONFIG=str(config), TERRANE_THREADS="4", TERRANE_QUEUE="4",
                    TERRANE_MAX_AGE_S="") as server:
            self.assertEqual((server.metric("terrane_workers"), server.metric("terrane_queue_capacity")), (5, 4))
            self.assertEqual(server.request(tile()).getheader("Cache-Control"), "public, max-age=3")

    def test_the_port_variable_that_kubernetes_injects_is_ignored(self):
        with Server("--config", self.write("a.json", {"port": 0}), port=None,
                    TERRANE_PORT="tcp://127.0.0.1:80") as server:
            server.get("/health")

    def test_recipe_files_become_worlds_however_they_were_saved(self):
        name, value = self.server.changed_parameter()
        recipe = {"description": "Café 山", "parameters": {name: value}}
        encodings = ("utf-8", "utf-8-sig", "utf-16", "utf-16-be")
        for encoding in encodings:
            self.write(f"worlds/{encoding}.json", recipe, encoding, "\r\n")
        self.write("worlds/.backup.json", "broken")
        config = self.write("server.json", {"recipes": ["worlds"]}, "utf-16", "\r\n")
        expected = self.server.get(tile("height", (0, 0, 0), "f32", f"{name}={value}"))
        with Server("--config", config) as server:
            listed = {world["name"]: world["description"] for world in server.json("/v1/worlds")["worlds"]}
            for world in encodings:
                self.assertEqual(listed[world], "Café 山")
                self.assertEqual(server.get(tile("height", (0, 0, 0), "f32", world=world)), expected)
        files = f"{self.folder}/worlds/utf-8.json:{self.folder}/worlds/utf-16.json"
        self.assertEqual(run("tile", "utf-16/1/height/0/0/0.f32", TERRANE_RECIPES=files).stdout, expected)

    def test_a_bad_file_stops_check_and_serve_alike(self):
        for flag, content, words in (
            ("--config", '{\n"port": 1,\n}', "line 3"),
            ("--config", {"cachemb": 1}, "unknown key 'cachemb' (did you mean 'cache_mb'?)"),
            ("--config", {"port": 70000}, "port must be a whole number from 0 to 65535"),
            ("--config", " " * (1 << 20) + "{}", "a file may have at most 1048576 bytes"),
            ("--recipes", {"nmae": "a"}, "unknown key 'nmae' (did you mean 'name'?)"),
            ("--recipes", {"name": "a", "parameters": {"a.b": 1}}, "unknown parameter 'a.b'"),
        ):
            path = self.write("bad.json", content)
            self.assert_fails(2, f"{path}: {words}", "check", path)
            self.assert_fails(2, f"{path}: {words}", "serve", "--port", 0, flag, path)
        self.assert_fails(2, "gone.json: cannot be read", "check", self.write("a.json", {"recipes": ["gone.json"]}))
        self.assert_fails(2, "Is a directory", "serve", "--config", self.folder)

    def test_bench_times_stages_and_paths(self):
        quickly = ("bench", "--json", "--side=2", "--rounds=1", "--threads=1")
        best = run("--version").stdout.decode().split("(")[1].split(",")[0]
        tables = json.loads(run(*quickly, "encoders", "threads").stdout)
        self.assertLessEqual({"png filter, scalar", f"png filter, {best}"}, set(tables["encoders"]))
        stages = json.loads(run(*quickly, "stages", "--simd", best).stdout)["stages"]
        for stage in ("cold pyramid", "heights", "painted as relief", "relief.png", "mesh.glb"):
            self.assertGreater(stages[stage][best], 0)
        self.assertEqual(tables["encoders"]["libpng, defaults"]["KiB/libpng"], 1)
        self.assertGreater(tables["threads"]["1"]["tiles/s"], 0)
        self.assert_fails(2, "did you mean 'stages'", "bench", "stage")


class Documentation(unittest.TestCase):
    def test_the_example_files_are_valid(self):
        result = run("check", ROOT / "config/server.example.json", ROOT / "config/worlds",
                     ROOT / "config/worlds/earth.json")
        self.assertEqual([line.split(": a valid ")[1] for line in result.stdout.decode().splitlines()],
                         ["configuration", "folder of recipes", "recipe"])

    def test_the_recipe_in_the_manual_is_valid(self):
        recipe = re.search(r"```json\n(.*?)```", (ROOT / "docs/configuration.md").read_text(), re.S)[1]
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            file.write(recipe)
            file.flush()
            self.assertIn(b"a valid recipe", run("check", file.name).stdout)

    def test_the_parameters_pages_are_current(self):
        for edition, page in ((1, "docs/parameters-v1.md"), (2, "docs/parameters.md")):
            printed = run("parameters", "--edition", edition, "--markdown").stdout.decode()
            self.assertEqual((ROOT / page).read_text(), printed,
                             f"run: build/terrane parameters --edition {edition} --markdown > {page}")

    def test_every_setting_layer_and_metric_is_documented(self):
        pages = "".join((ROOT / "docs" / name).read_text() for name in ("api.md", "configuration.md"))
        names = re.findall(r"^  (--[\w-]+)", run("serve", "--help").stdout.decode(), re.M)
        with Server() as server:
            names += [layer["name"] for layer in server.json("/v1/worlds")["layers"]]
            names += re.findall(r"# TYPE (\w+)", server.get("/metrics").decode())
        self.assertEqual([name for name in names if f"`{name}" not in pages], [])
