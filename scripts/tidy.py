"""Runs clang-tidy once on each C source of a build, however many times the build compiles it.

    tidy.py BUILD_DIR [PATH ...]
"""

import concurrent.futures
import json
import os
import pathlib
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent


def first_commands(build: pathlib.Path, wanted: list[pathlib.Path]) -> dict[pathlib.Path, dict]:
    """The first compile command of each source under `wanted`. Generated sources are left out."""
    commands: dict[pathlib.Path, dict] = {}
    for command in json.loads((build / "compile_commands.json").read_text()):
        source = pathlib.Path(command["directory"], command["file"]).resolve()
        if not source.is_relative_to(build) and any(map(source.is_relative_to, wanted)):
            commands.setdefault(source, command)
    return commands


def is_clean(source: pathlib.Path, database: str) -> bool:
    command = ["clang-tidy", "--quiet", "-p", database, str(source)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout or result.stderr, end="", flush=True)
    return result.returncode == 0


def main() -> int:
    build, *paths = (pathlib.Path(argument).resolve() for argument in sys.argv[1:])
    commands = first_commands(build, paths or [ROOT])
    with tempfile.TemporaryDirectory() as database:
        pathlib.Path(database, "compile_commands.json").write_text(json.dumps([*commands.values()]))
        with concurrent.futures.ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            clean = list(pool.map(lambda source: is_clean(source, database), commands))
    print(f"clang-tidy: {sum(clean)} of {len(clean)} sources are clean")
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
