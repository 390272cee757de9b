"""Programs that scripts/packages.sh unpacks, since their packages would start a service."""

import os
import pathlib
import shutil

FOLDER = pathlib.Path(__file__).resolve().parents[2] / "build-tools"


def find_tool(name: str) -> str:
    found = shutil.which(name, path=f"{FOLDER}:{os.environ['PATH']}:/usr/sbin")
    if not found:
        raise FileNotFoundError(f"{name} is not on PATH or in {FOLDER}; scripts/test fetches it")
    return found
