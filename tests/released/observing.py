"""What the observers share. Each yields (name, value) pairs, and leaves out what may improve."""

import contextlib
import hashlib
import io
import json
import os
import pathlib
import struct
import subprocess
import tempfile
import urllib.parse
from collections.abc import Iterator

import numpy as np
from PIL import Image

from served import PATIENCE_S

HERE = pathlib.Path(__file__).resolve().parent
FROZEN = HERE / "frozen"
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith("TERRANE_")}
LAYERS_OF_NUMBERS = ("height", "terrarium", "terrain-rgb", "biome")  # their PNGs hold no colours

Facts = Iterator[tuple[str, object]]


def run(binary: str, *words: object, cwd: object = FROZEN, **variables: str) -> tuple[int, bytes]:
    done = subprocess.run([binary, *map(str, words)], cwd=cwd, env=ENVIRONMENT | variables,
                          capture_output=True, timeout=PATIENCE_S)
    return done.returncode, done.stdout


@contextlib.contextmanager
def scratch() -> Iterator[pathlib.Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield pathlib.Path(folder)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def without(members: dict, *keys: str) -> dict:
    return {key: value for key, value in members.items() if key not in keys}


def describe_model(data: bytes) -> dict:
    """Which parts there are, and the square that the ground covers."""
    magic, version, length, json_bytes = struct.unpack_from("<4s3I", data)
    model = json.loads(data[20:20 + json_bytes])
    parts, corners = set(), []
    for node in (node for node in model.get("nodes", []) if "mesh" in node):
        parts.add(node["name"])
        attributes = model["meshes"][node["mesh"]]["primitives"][0]["attributes"]
        positions = model["accessors"][attributes["POSITION"]]
        if node["name"] == "ground":
            ends = np.add([positions["min"], positions["max"]], node.get("translation", 0))
            corners += ends[:, ::2].tolist()
    return {"head": [magic.decode(), version, length == len(data)], "parts": sorted(parts),
            "ground": corners and [min(corners), max(corners)]}


def describe_file(data: bytes, layer: str, extension: str) -> dict:
    if extension == "glb":
        return describe_model(data)
    if extension in ("f32", "r16", "raw"):
        return {"bytes": len(data), "samples": digest(data)}
    image = Image.open(io.BytesIO(data))
    facts = {"format": image.format, "size": image.size}
    if layer in LAYERS_OF_NUMBERS:
        facts["samples"] = digest(np.array(image).astype("<u2").tobytes())
    return facts


def describe_tile(data: bytes, url: str) -> dict:
    layer, _, _, name = urllib.parse.urlsplit(url).path.split("/")[-4:]
    return describe_file(data, layer, name.rsplit(".")[-1])
