"""Writes expected/ from a build of release 1.0 (commit 1423f92), after a case has been added.

    PYTHONPATH=tests/support python3 tests/released/record.py RELEASE_SOURCE RELEASE_BUILD
"""

import json
import os
import pathlib
import subprocess
import sys

import observe_commands
import observe_exports
import observe_library
import observe_routes
import observe_settings
from observing import FROZEN, HERE, Facts, scratch


def save(topic: str, facts: Facts) -> None:
    lines = [json.dumps({name: value}, ensure_ascii=False)[1:-1] for name, value in facts]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    (HERE / f"expected/{topic}.json").write_text(text, "utf-8")
    print(f"{topic}: {len(lines)} facts")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    source, build = (pathlib.Path(word).resolve() for word in sys.argv[1:])
    if (source / "tests/released").exists():
        sys.exit(f"{source} is newer than the release, whose results alone may be recorded")
    if f"terrane_SOURCE_DIR:STATIC={source}\n" not in (build / "CMakeCache.txt").read_text():
        sys.exit(f"{build} is not a build of {source}")
    if (source / "core/include/terrane.h").read_bytes() != (FROZEN / "terrane.h").read_bytes():
        sys.exit(f"{source} does not have the released header")

    with scratch() as folder:
        compiler = [os.environ.get("CC", "cc"), HERE / "client.c", build / "core/libterrane.a"]
        subprocess.run([*compiler, "-pthread", "-lm", "-o", folder / "client"], check=True)
        save("library", observe_library.observe(str(folder / "client")))
    binary = str(build / "terrane")
    save("routes", observe_routes.observe(binary))
    save("settings", observe_settings.observe(binary))
    save("commands", observe_commands.observe(binary))
    save("exports", observe_exports.observe(binary))
    links = subprocess.check_output(["node", HERE / "record_links.js"],
                                    env=os.environ | {"TERRANE_BINARY": binary})
    save("links", json.loads(links).items())


if __name__ == "__main__":
    main()
