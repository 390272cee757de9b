"""The commands' flags, and the recipe files that they read."""

import json
import re

from observing import FROZEN, Facts, describe_tile, digest, run, scratch

COMMANDS = ("serve", "tile", "export", "bench", "check", "parameters", "health")
TILE = "1/height/2/1/1.f32"
TILES = [
    "earth/1/relief/3/4/2.png",
    "alpine/Middle Earth/height/12/-5/7.r16?grid=corner",
    "http://127.0.0.1:8080/prefix/v1/desert/7/terrarium/9/140/216.png?size=512",
    f"earth/{TILE} --simd scalar -o -",
    f"mine/{TILE} --recipes worlds/mine.json",
    f"unnamed/{TILE} --recipes worlds",
    f"my-karst/{TILE} --recipes worlds/downloaded.json",
    f"alpine/{TILE} --recipes worlds/alpine.json --config server.example.json",
]
STATUSES = [
    "--help", "-h", "help", "help export", "--version", "-V", "nothing", "serve --nothing",
    "check server.example.json worlds/mine.json worlds", "check nothing.json",
    "tile nowhere/1/relief/0/0/0.png", "parameters --markdown",
]
BAD_RECIPES = ['{"parameters": {"no.such": 1}}', '{"parameters": {"climate.rain": 1e9}}',
               '{"name": "earth", "parameters": {"climate.rain": 0.2}}']


def recipes(binary: str) -> Facts:
    text = (FROZEN / "worlds/mine.json").read_text()
    rows = re.findall(r"^\w+\.\w+ +\S+ +\S+ +\S+", run(binary, "parameters")[1].decode(), re.M)
    yield "parameters", {row.split()[0]: row.split()[1:] for row in rows}
    with scratch() as folder:
        path = folder / "recipe.json"
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
            path.write_text(text, encoding, newline="\r\n")
            status, tile = run(binary, "tile", f"mine/{TILE}", TERRANE_RECIPES=str(path))
            yield f"a recipe in {encoding}", [status, digest(tile)]
        for text in BAD_RECIPES:
            path.write_text(text)
            yield f"check {text}", run(binary, "check", path)[0]


def observe(binary: str) -> Facts:
    for command in COMMANDS:
        text = run(binary, command, "--help")[1].decode()
        flags = re.findall(r"^  (?:(-\w), )?(--[\w-]+)", text, re.M)
        yield f"flags of {command}", {name: True for pair in flags for name in pair if name}
    for line in STATUSES:
        yield line, run(binary, *line.split())[0]
    for line in TILES:
        path, *flags = re.split(r" (?=-)", line)
        status, tile = run(binary, "tile", path, *" ".join(flags).split())
        yield f"tile {line}", describe_tile(tile, path) if status == 0 else status
    with scratch() as folder:
        run(binary, "tile", f"earth/{TILE}", "--output", "a.f32", cwd=folder)
        yield "tile --output", digest((folder / "a.f32").read_bytes())
    bench = "bench encoders --seed 2 --side 2 --rounds 1 --threads 1 --json"
    status, printed = run(binary, *bench.split())
    yield bench, [status, list(json.loads(printed))]
    yield from recipes(binary)
