#!/usr/bin/python3
"""Puts a server on loopback through overload, faults and long runs, and prints the figures.

Exits with 1 if a target is missed. `memory` and `dearest` take several minutes each.
"""

from __future__ import annotations

import argparse
import concurrent.futures
import pathlib
import sys
import time
from collections.abc import Iterator

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/support"))

import dearest
import faults
import memory
import report
import traffic
from crowd import CUT_SHORT, Crowd
from report import Figure
from served import Client, Server, tiles_around

CACHED_TILE = "/v1/earth/1/relief/2/1/1.png"


def percentiles(seconds: list[float]) -> str:
    ordered = sorted(seconds)
    median_ms, tail_ms = (1000 * ordered[int(share * len(ordered))] for share in (0.5, 0.99))
    return f"median {median_ms:.1f} ms, 99th percentile {tail_ms:.1f} ms"


def counts(statuses: dict[int, int]) -> str:
    return ", ".join(f"{count:,} × {status}" for status, count in sorted(statuses.items()))


def probe(port: int, duration_s: float) -> dict[str, list[tuple[int, float]]]:
    """The status and latency of one polite client's requests."""
    seen: dict[str, list[tuple[int, float]]] = {"health": [], "cached": []}
    deadline = time.monotonic() + duration_s
    with Client(port) as client:
        while time.monotonic() < deadline:
            for name, path in (("health", "/health"), ("cached", CACHED_TILE)):
                start = time.perf_counter()
                seen[name].append((client.ask(path).status, time.perf_counter() - start))
            time.sleep(0.01)
    return seen


def overload(binary: str) -> Iterator[Figure]:
    clients, duration_s = 400, 15
    # The probe has a process of its own, so that it does not wait for the crowd's interpreter.
    with Server(binary) as server, concurrent.futures.ProcessPoolExecutor(1) as prober:
        server.get(CACHED_TILE)
        probing = prober.submit(probe, server.port, duration_s)
        with Crowd(server.port, clients, traffic.dear_tiles(), limit_s=duration_s) as crowd:
            seen = probing.result()
    statuses = crowd.statuses()
    yield Figure(f"{clients} clients ask for new 512-pixel tiles for {duration_s} s",
                 counts(statuses), "only 200 and 503", set(statuses) == {200, 503})
    yield Figure("Meanwhile, a 503",
                 percentiles([o.seconds for o in crowd.outcomes if o.status == 503]))
    for name, what in (("health", "`/health`"), ("cached", "a cached tile")):
        answers, seconds = zip(*seen[name])
        yield Figure(f"Meanwhile, {what}", percentiles(seconds), "always 200", set(answers) == {200})
    with Server(binary) as server:
        rendered, dropped = faults.abandon(server, 200)
    yield Figure("200 clients ask and leave", f"{rendered} rendered, {dropped} dropped",
                 "most dropped", dropped > rendered)


def slow_clients(binary: str) -> Iterator[Figure]:
    timeout_s = 2
    for manner in faults.SLOW_CLIENTS:
        with Server(binary, "--timeout-s", timeout_s) as server:
            seconds = faults.outstay(server, manner, 200)
        yield Figure(f"200 connections, {manner}, with `--timeout-s {timeout_s}`",
                     f"all closed after {seconds:.1f} s", "closed")


def shutdown(binary: str) -> Iterator[Figure]:
    for wrapper, role in (((), ""), (faults.AS_PID_1, ", as PID 1")):
        with Server(binary, wrapper=wrapper) as server:
            status, seconds, statuses = faults.terminate_under_load(server, 300, size=512)
        yield Figure(f"SIGTERM with 300 busy clients{role}",
                     f"exit {status} after {seconds:.1f} s, {statuses[CUT_SHORT]} replies cut short",
                     "exit 0 within 5 s", status == 0 and seconds < 5 and not statuses[CUT_SHORT])


def no_memory(binary: str) -> Iterator[Figure]:
    with Server(binary, *faults.STARVED_FLAGS) as server:
        server.get(CACHED_TILE)
        statuses = faults.starve(server, 500).statuses()
        server.get(next(traffic.dear_tiles()))
    yield Figure("500 requests while the kernel refuses more memory",
                 f"{counts(statuses)}; then 200 again", "the server lives")


def all_faults(binary: str) -> list[Figure]:
    return [*overload(binary), *slow_clients(binary), *shutdown(binary), *no_memory(binary)]


def peak_memory(binary: str) -> list[Figure]:
    cache_mb, clients, figures = 256, 4, []

    def add(what: str, peak: memory.Peak, connections: int) -> None:
        limit_mb = memory.allowed_mb(cache_mb, connections)
        figures.append(Figure(what, f"{peak[0]:.0f} MiB; {counts(peak[1])}", f"{limit_mb:.0f} MiB",
                              peak[0] <= limit_mb and set(peak[1]) <= {200, 503}))
        print(*figures[-1].cells(), sep="; ", file=sys.stderr)

    add("1,000 connections, each slow to read its own 1 MB tile",
        memory.peak_with_connections(binary, cache_mb, 1000, warm_tiles=2000), 1000)
    for what, stream, count in (("distinct seeds", traffic.many_seeds, 10_000),
                                ("distinct overrides", traffic.many_overrides, 10_000),
                                ("distinct tiles of all layers", traffic.browsing, 100_000)):
        add(f"{count:,} {what}", memory.peak_over(binary, cache_mb, stream, count, clients), clients)
    return figures


def dearest_requests(binary: str) -> list[Figure]:
    figures = []
    with Server(binary) as scout:
        for kind in dearest.KINDS:
            seconds, request = dearest.Search(binary, scout, seed=1).dearest(kind, tries=200)
            print(f"{seconds:.2f} s: {request.path()}", file=sys.stderr)
            figures.append(Figure(f"The dearest `{kind}` request of 200", f"{seconds:.2f} s of CPU",
                                  "1 s", seconds <= 1))
    return figures


def cost_table(binary: str) -> str:
    """What an operator sizes by: the server's CPU for each tile, with HTTP and system time."""
    with Server(binary) as server:
        places = server.find_land(60)
    screens = [tile for index, place in enumerate(places[:6])
               for tile in tiles_around(place, 5 + 3 * index, 6)]
    scattered = [tiles_around(place, 5 + index % 16)[0] for index, place in enumerate(places)]

    def costs_ms(layer: str, ending: str, tiles: list[str]) -> tuple[float, float, float]:
        paths = [f"/v1/earth/1/{layer}/{tile}{ending}" for tile in tiles]
        with Server(binary, "--cache-mb", 1024) as server, Client(server.port) as client:
            start_s = server.cpu_s()
            size = sum(len(client.get(path)) for path in paths)
            drawn_s = server.cpu_s()
            for path in paths:
                client.get(path)
            again_s = server.cpu_s()
        return tuple(total / len(paths) for total in
                     (1000 * (drawn_s - start_s), 1000 * (again_s - drawn_s), size / 1000))

    rows = []
    for layer, ending in (("relief", ".png"), ("relief", ".jpg"), ("relief", ".png?size=512"),
                          ("natural", ".png"), ("terrarium", ".png"), ("height", ".f32"),
                          ("mesh", ".glb")):
        panning_ms, cached_ms, size_kb = costs_ms(layer, ending, screens)
        scattered_ms = costs_ms(layer, ending, scattered)[0]
        rows.append([f"`{layer}{ending}`", f"{panning_ms:.1f}", f"{scattered_ms:.1f}",
                     f"{cached_ms:.2f}", f"{1000 / panning_ms:.0f}", f"{size_kb:.0f}"])
    return report.table(["Tile", "Panning, ms", "Scattered, ms", "Cached, ms",
                         "Panning, tiles/s a core", "kB"], rows)


SECTIONS = {"cost": cost_table, "faults": all_faults, "memory": peak_memory,
            "dearest": dearest_requests}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--write", action="store_true",
                        help="also update docs/deployment.md, which has all but cost")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no section is named {unknown.pop()}; there are {', '.join(SECTIONS)}")
    all_met = True
    for name in arguments.sections or SECTIONS:
        text = SECTIONS[name](arguments.binary)
        if not isinstance(text, str):
            all_met &= all(figure.met for figure in text)
            text = report.figure_table(text)
        text += "\n\n" + report.describe_setting(arguments.binary)
        print(text, end="\n\n", flush=True)
        # The cost of a tile stands in docs/performance.md alone.
        if arguments.write and name != "cost":
            report.write_section(ROOT / "docs/deployment.md", name, text)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
