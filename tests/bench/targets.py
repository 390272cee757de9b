#!/usr/bin/python3
"""Prints each speed target beside its baseline, measured in the same run.

Needs two idle cores, Pillow, nginx and wrk. Exits with 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import io
import json
import os
import pathlib
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator

from PIL import Image

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/support"))

import report
from nginx import Nginx
from report import Figure
from served import LOOPBACK, Client, Server, tiles_around

HILLY_M = 600
ROUNDS = 3
FILE_SITE = """server {
    listen 80;
    root .;
    sendfile %s;
    tcp_nopush on;
    open_file_cache max=8;
    keepalive_requests 1000000;
}"""


def at_most(what: str, value: float, baseline: float, unit: str, limit: float) -> Figure:
    ratio = value / baseline
    return Figure(what, f"{value:.3g} / {baseline:.3g} {unit} = **{ratio:.2f}**", f"≤ {limit:g}",
                  ratio <= limit)


def at_least(what: str, rate: float, baseline: float, unit: str, limit: float) -> Figure:
    ratio = rate / baseline
    return Figure(what, f"{rate:,.0f} / {baseline:,.0f} {unit} = **{ratio:.2f}**", f"≥ {limit:g}",
                  ratio >= limit)


def relief(tile: str) -> str:
    return f"/v1/earth/1/relief/{tile}.png"


def serve_cold(binary: str, tiles: list[str]) -> tuple[float, list[bytes]]:
    """A new server's CPU milliseconds for each tile, and the tiles."""
    with Server(binary) as server, Client(server.port) as client:
        before_s = server.cpu_s()
        files = [client.get(relief(tile)) for tile in tiles]
        return 1000 * (server.cpu_s() - before_s) / len(tiles), files


def encode_with_pillow(files: list[bytes]) -> tuple[float, float]:
    """The mean CPU milliseconds and kilobytes of Pillow's PNG of the same pixels."""
    spent_s = size = 0
    for file in files:
        pixels, encoded = Image.open(io.BytesIO(file)).convert("RGB"), io.BytesIO()
        before_s = time.thread_time()
        pixels.save(encoded, format="PNG")
        spent_s += time.thread_time() - before_s
        size += encoded.tell()
    return 1000 * spent_s / len(files), size / 1000 / len(files)


def against_pillow(binary: str, places: list) -> Iterator[Figure]:
    screens = [tile for place, zoom in zip(places, (7, 11, 16)) for tile in tiles_around(place, zoom, 8)]
    jumps = [tiles_around(place, 16)[0] for place in places]
    for name, tiles, limit in (("Panning", screens, 0.25), ("Jumping", jumps, 1)):
        served_ms, files = min(serve_cold(binary, tiles) for _ in range(ROUNDS))
        pillow_ms, pillow_kb = min(encode_with_pillow(files) for _ in range(ROUNDS))
        yield at_most(f"{name}: a whole tile / Pillow only encoding it", served_ms, pillow_ms, "ms", limit)
        if tiles is screens:
            served_kb = statistics.mean(map(len, files)) / 1000
            yield at_most("Size: our PNG / Pillow's", served_kb, pillow_kb, "kB", 1.25)


def from_bench_command(binary: str) -> Iterator[Figure]:
    command = [binary, "bench", "stages", "spread", "threads", "--threads", "2", "--rounds", "2",
               "--json"]
    tables = json.loads(subprocess.check_output(command))

    spread_ms = {name: row["ms"] for name, row in tables["spread"].items()}
    far_ms = spread_ms.pop("far limit")
    zooms = [name for name in spread_ms if name.startswith("z ")]
    median_ms = statistics.median(spread_ms[zoom] for zoom in zooms)
    for kind, names in (("zoom", zooms), ("recipe", spread_ms.keys() - zooms)):
        name = max(names, key=spread_ms.get)
        yield at_most(f"The dearest {kind} ({name}) / the median zoom", spread_ms[name], median_ms, "ms", 2)
    yield at_most("The world's far limit / the median zoom", far_ms, median_ms, "ms", 2)

    stages = tables["stages"]
    best = next(path for path in ("avx512", "avx2", "neon", "sse2", "scalar") if path in stages["relief.png"])
    for name in ("natural.png", "mesh.glb"):
        yield at_most(f"`{name}` / `relief.png`", stages[name][best], stages["relief.png"][best], "ms", 2)
    if best == "avx512":
        yield at_most("AVX2 / AVX-512", stages["relief.png"]["avx2"], stages["relief.png"][best], "ms", 1.6)
    else:
        yield Figure("AVX2 / AVX-512", "this CPU has no AVX-512")

    one, two = (tables["threads"][count]["tiles/s"] for count in "12")
    yield at_least("Two workers / one", two, one, "tiles/s", 1.8)


def requests_per_s(core: int, port: int, path: str) -> float:
    command = ["taskset", "-c", str(core), "wrk", "-t1", "-c16", "-d2s", f"http://{LOOPBACK}:{port}{path}"]
    said = subprocess.check_output(command, text=True)
    if "Non-2xx" in said or "Socket errors" in said:
        raise RuntimeError(f"wrk saw failures:\n{said}")
    return float(re.search(r"Requests/sec:\s*(\S+)", said)[1])


def against_nginx(binary: str, path: str) -> Figure:
    server_core, client_core = sorted(os.sched_getaffinity(0))[:2]
    pinned = ("taskset", "-c", str(server_core))
    with (Server(binary, wrapper=pinned) as server,
          Nginx(FILE_SITE % "on", wrapper=pinned) as splicing,
          Nginx(FILE_SITE % "off", wrapper=pinned) as copying):
        tile = server.get(path)
        for nginx in (splicing, copying):
            (nginx.folder / "tile.png").write_bytes(tile)
        rivals = ((server.port, path), (splicing.port, "/tile.png"), (copying.port, "/tile.png"))
        rounds = [[requests_per_s(client_core, *rival) for rival in rivals] for _ in range(ROUNDS)]
    ours, *theirs = map(statistics.median, zip(*rounds))
    return at_least(f"A cached tile of {len(tile) / 1000:.0f} kB / nginx serving it from a file",
                    ours, max(theirs), "requests/s", 1)


def first_tile(binary: str, path: str) -> Figure:
    def once_ms() -> float:
        start = time.perf_counter()
        with Server(binary) as server:
            server.get(path)
            return 1000 * (time.perf_counter() - start)

    median_ms = statistics.median(once_ms() for _ in range(9))
    return Figure("From starting the process to a first tile at zoom 16", f"**{median_ms:.0f} ms**",
                  "< 100 ms", median_ms < 100)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--write", action="store_true", help="also update docs/performance.md")
    arguments = parser.parse_args()
    binary = arguments.binary
    with Server(binary) as server:
        places = server.find_land(24, HILLY_M)
    figures = [*against_pillow(binary, places), *from_bench_command(binary),
               against_nginx(binary, relief(tiles_around(places[0], 11)[0])),
               first_tile(binary, relief(tiles_around(places[0], 16)[0]))]
    text = f"{report.figure_table(figures)}\n\n{report.describe_setting(binary)}"
    print(text)
    if arguments.write:
        report.write_section(ROOT / "docs/performance.md", "targets", text)
    return 0 if all(figure.met for figure in figures) else 1


if __name__ == "__main__":
    sys.exit(main())
