"""Fails on an include that points up or across the core's layers, or from the server into them.

    layers.py [ROOT]
"""

import collections.abc
import graphlib
import pathlib
import re
import sys

# Each row may include its own folder and the rows below it.
ROWS = (("api",), ("paint", "mesh", "places"), ("v1", "v2"), ("surface",), ("shapes",), ("base",))
ROW_OF = {folder: row for row, folders in enumerate(ROWS) for folder in folders}
EDITIONS = ROWS[2]
INCLUDE = re.compile(r'^\s*#\s*include\s+["<]([^">]+)[">]', re.MULTILINE)

Include = tuple[pathlib.Path, pathlib.Path]


def includes(root: pathlib.Path, top: str) -> collections.abc.Iterator[Include]:
    """Each file under `top` with each file of the core that it includes, both from the root."""
    for source in sorted((root / top).rglob("*.[ch]")):
        for name in INCLUDE.findall(source.read_text()):
            tried = (folder / name for folder in (source.parent, root / top, root / "core"))
            found = next((path.resolve() for path in tried if path.is_file()), None)
            if found and found.is_relative_to(root / "core"):
                yield source.relative_to(root), found.relative_to(root)


def fault_of(source: pathlib.Path, target: pathlib.Path) -> str | None:
    user, used = source.parts[1], target.parts[1]
    if used == "include":
        return None
    if source.parts[0] != "core":
        return "the program sees only terrane.h"
    if user not in ROW_OF or used not in ROW_OF:
        return "that folder has no layer in scripts/layers.py"
    if used in EDITIONS and user not in (used, "api"):
        return "only api/ may name an edition"
    if user != used and ROW_OF[used] <= ROW_OF[user]:
        return f"{used}/ is not below {user}/"
    return None


def cycle_in_edition_2(pairs: list[Include]) -> list[str]:
    folders: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
    for source, target in pairs:
        if source.parts[1] == target.parts[1] == "v2" and source.parent != target.parent:
            folders.add(str(source.parent), str(target.parent))
    try:
        folders.prepare()
    except graphlib.CycleError as cycle:
        return [f"folders include each other: {' <- '.join(cycle.args[1])}"]
    return []


def main() -> int:
    root = pathlib.Path(sys.argv[1] if sys.argv[1:] else pathlib.Path(__file__).parents[1])
    pairs = [pair for top in ("core", "server") for pair in includes(root.resolve(), top)]
    faults = [f"{a} includes {b}: {why}" for a, b in pairs if (why := fault_of(a, b))]
    faults += cycle_in_edition_2(pairs)
    print(*faults or [f"layers: {len(pairs)} includes point down"], sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
