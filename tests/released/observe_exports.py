"""What `terrane export` commands write."""

import contextlib
import json
import pathlib
import shlex
import sqlite3

from observing import FROZEN, Facts, describe_file, run, scratch, without

VALLEY = "--x 8458400 --y 14843936"
LINK = "http://127.0.0.1:8080/#world=alpine&seed=M%C3%B6+Earth&layer=biome&z=9&x=9133200&y=14201200"
# The layer that each writes, and its words. The output comes last.
EXPORTS = [
    ("height", "--size 65 -o scenic.f32"),
    ("height", f"{VALLEY} --output default.r16"),
    ("height", f"{VALLEY} --size 300x70 --zoom 11 -o fitted.png"),
    ("height", f"{VALLEY} --size 64 --zoom 9 --set min=200 --set max=900 -o clamped.raw"),
    ("height", "--x 8075770 --y 14117187 --size 99 --set pillars=0 --set grid=corner -o bare.f32"),
    ("height", f"--preset unity {VALLEY} --size 100 -o unity.raw"),
    ("height", f"--preset unity {VALLEY} --size 33 --zoom 3 -o wide.r16"),
    ("height", f"--preset unreal {VALLEY} --size 500 -o unreal.png"),
    ("height", f"--preset unreal {VALLEY} --size 500 -o unreal.r16"),
    ("height", f"--preset godot {VALLEY} --size 100 -o godot.f32"),
    ("height", f"--preset godot {VALLEY} --size 100 -o godot.r16"),
    ("surface", f"--preset unity {VALLEY} --size 100 --layer surface -o colors.png"),
    ("natural", f"{VALLEY} --layer natural --set sun.height=0.3 --size 96x54 -o view.jpg"),
    ("relief", f"{VALLEY} --size 40 -o view.jpeg"),
    ("water", "--layer water --bounds=-9000,-100,100,9000 --zoom 10 --seed '7 ' -o water.f32"),
    ("height", f"--recipes worlds --world mine {VALLEY} --size 40 --threads 1 -o mine.f32"),
    ("height", f"--config server.example.json --simd scalar {VALLEY} --size 40 -o scalar.f32"),
    ("biome", f"'{LINK}&climate.rain=0.2' --size 64 -o link.png"),
    ("height", f"'{LINK}&climate.rain=0.2&sun.height=0.1' --layer height --size 64 -o use.png"),
    ("height", f"'{LINK}&names=0&hour=3&pin=1,2,3&view=fly&eye=1,2,3,4,5' --size 64 -o fly.f32"),
    ("height", f"'{LINK}&utm_source=mail' --world karst --seed 5 --zoom 12 --size 64 -o over.f32"),
    ("height", "'#world=desert&seed=7' --size 64 -o unplaced.f32"),
    ("mesh", "--world karst --x 9319671 --y 14244434 --size 300 --set error=4 -o karst.glb"),
    ("terrarium", "--layer terrarium --bounds 0,0,16777216,8388608 --zoom 2 -o dem.mbtiles"),
    ("height", f"--layer height {VALLEY} --size 9 --min-zoom 14 -o heights.mbtiles"),
    ("relief", f"--format jpg {VALLEY} --size 9 --min-zoom 13 -o relief.mbtiles"),
    ("height", "--format r16 --bounds=-100,-100,100,100 --zoom 3 --min-zoom 3 -o tiles/"),
    ("relief", f"--set size=512 {VALLEY} --size 9 --zoom 1 -o pictures/"),
]
REFUSED = ["--size 9", f"{VALLEY} --size 9 -o a.nothing", f"{VALLEY} --size 9 -o missing/a.png"]


def read_report(path: pathlib.Path) -> dict:
    """A report may gain members, but not overrides."""
    report = json.loads(path.read_bytes())
    return report | {"overrides": sorted(report["overrides"].items())}


def describe_mbtiles(path: pathlib.Path, layer: str) -> dict:
    with contextlib.closing(sqlite3.connect(path)) as database:
        facts = without(dict(database.execute("SELECT name, value FROM metadata")), "description")
        rows = database.execute("SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles")
        tiles = [[*row[:3], describe_file(row[3], layer, facts["format"])] for row in sorted(rows)]
    for key in ("bounds", "center"):
        facts[key] = [round(float(degrees), 8) for degrees in facts[key].split(",")]
    return facts | {"tiles": tiles}


def describe_folder(path: pathlib.Path, layer: str) -> dict:
    tiles = [
        [str(tile.relative_to(path)), describe_file(tile.read_bytes(), layer, tile.suffix[1:])]
        for tile in sorted(path.glob("*/*/*"))
    ]
    return {"tiles": tiles, "report": read_report(path / "export.json")}


def describe_output(path: pathlib.Path, layer: str) -> dict:
    if path.is_dir():
        return describe_folder(path, layer)
    if path.suffix == ".mbtiles":
        return describe_mbtiles(path, layer)
    facts = describe_file(path.read_bytes(), layer, path.suffix[1:])
    report = path.with_name(f"{path.name}.json")
    return facts | ({"report": read_report(report)} if report.exists() else {})


def observe(binary: str) -> Facts:
    with scratch() as folder:
        for name in ("worlds", "server.example.json"):
            (folder / name).symlink_to(FROZEN / name)
        for layer, line in EXPORTS:
            words = shlex.split(line)
            status, _ = run(binary, "export", *words, cwd=folder)
            yield line, describe_output(folder / words[-1], layer) if status == 0 else status
        for line in REFUSED:
            yield line, run(binary, "export", *line.split(), cwd=folder)[0]
