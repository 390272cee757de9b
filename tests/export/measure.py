#!/usr/bin/env python3
"""Prints the time and peak memory of large exports, as the table in docs/export.md.

Usage: tests/export/measure.py [TERRANE_BINARY [FOLDER_FOR_OUTPUT]]
"""

import os
import subprocess
import sys
import tempfile
import time

SIDES = (4097, 16385)
FIXED_RANGE = ("--set", "min=-10000", "--set", "max=10000")
CASES = (
    ("16-bit PNG, fitted", "a.png", ()),
    ("r16, fitted", "a.r16", ()),
    ("r16, range given", "a.r16", FIXED_RANGE),
    ("f32", "a.f32", ()),
    ("relief JPEG", "a.jpg", ()),
)


def measure(command: list[str]) -> tuple[float, float, float]:
    """Seconds by the clock, seconds of CPU, and peak resident megabytes."""
    start = time.monotonic()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def main(binary: str = "build/terrane", parent: str | None = None) -> None:
    print("| Samples | Output | Time | CPU time | Peak memory | File |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    for side in SIDES:
        for title, name, flags in CASES:
            with tempfile.TemporaryDirectory(dir=parent) as folder:
                path = os.path.join(folder, name)
                clock_s, cpu_s, peak_mb = measure([binary, "export", "--size", str(side), "-o", path, *flags])
                file_mb = os.path.getsize(path) / 1e6
            print(f"| {side:,}² | {title} | {clock_s:.1f} s | {cpu_s:.1f} s | {peak_mb:.0f} MB | {file_mb:,.0f} MB |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
