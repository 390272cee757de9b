"""Searches for the single request that costs the server most.

Random requests come first, with every parameter at an end of its range or at its default, and
aimed at landmarks. The dearest of each kind is then mutated for as long as that makes it dearer.
"""

from __future__ import annotations

import dataclasses
import json
import random
import urllib.parse

import traffic
from served import Client, Server, tiles_around

KINDS = ("tile", "mesh", "point", "river", "places")
WORLD_LIMIT_M = 2**48


@dataclasses.dataclass(frozen=True)
class Request:
    kind: str
    seed: int
    overrides: dict[str, float]
    place: tuple[float, float]
    zoom: int
    output: tuple[str, str]

    def url(self, route: str, **query: object) -> str:
        return f"/v1/earth/{self.seed}/{route}?{urllib.parse.urlencode(query | self.overrides)}"

    def path(self) -> str:
        (x, y), [tile] = self.place, tiles_around(self.place, self.zoom)
        if self.kind == "tile":
            return self.url(f"{self.output[0]}/{tile}.{self.output[1]}", size=512, grid="corner")
        if self.kind == "mesh":
            return self.url(f"mesh/{tile}.glb", size=512, error=0)
        if self.kind == "places":
            return self.url("places", x=x, y=y, limit=32)
        zoom = min(self.zoom, 12) if self.kind == "river" else self.zoom
        return self.url(self.kind, x=x, y=y, z=zoom)


class Search:
    def __init__(self, binary: str, scout: Server, seed: int) -> None:
        self.binary, self.scout, self.rng = binary, scout, random.Random(seed)
        self.catalog = scout.json("/v1/worlds")
        self.outputs = [pair for pair in traffic.outputs(self.catalog) if pair[0] != "mesh"]

    def cost_s(self, request: Request) -> float:
        """The CPU time of a server that has nothing in its caches. Raises unless it answers 200."""
        with Server(self.binary, "--threads", 1) as server, Client(server.port) as client:
            before = server.cpu_s()
            client.get(request.path())
            return server.cpu_s() - before

    def extremes(self, share: float) -> dict[str, float]:
        parameters = self.catalog["parameters"] + self.catalog["light"]
        return {parameter["name"]: parameter[self.rng.choice(("min", "max"))]
                for parameter in parameters if self.rng.random() < share}

    def at_landmark(self, request: Request) -> Request:
        x, y = request.place
        kind = self.rng.choice([*self.catalog["place_kinds"], "pillars", "pillars", "peak"])
        found = json.loads(self.scout.get(request.url("places", x=x, y=y, kind=kind, limit=1)))
        place = next(((p["x"], p["y"]) for p in found["places"]), request.place)
        return dataclasses.replace(request, place=place)

    def invent(self, kind: str) -> Request:
        rng = self.rng
        reach_m = rng.choice((2**25, WORLD_LIMIT_M - 1))
        place = (rng.uniform(-reach_m, reach_m), rng.uniform(-reach_m, reach_m))
        overrides = self.extremes(rng.choice((0, 0.1, 0.5, 1)))
        return self.at_landmark(Request(kind, rng.getrandbits(64), overrides, place,
                                        rng.randint(0, 20), rng.choice(self.outputs)))

    def mutate(self, request: Request) -> Request:
        change = self.rng.choice((
            {"zoom": self.rng.randint(0, 20)},
            {"zoom": max(0, min(20, request.zoom + self.rng.choice((-1, 1))))},
            {"output": self.rng.choice(self.outputs), "seed": self.rng.getrandbits(64)},
            {"overrides": request.overrides | self.extremes(0.05)},
            {"overrides": request.overrides | self.extremes(0.2)},
        ))
        changed = dataclasses.replace(request, **change)
        return self.at_landmark(changed) if self.rng.random() < 0.3 else changed

    def dearest(self, kind: str, tries: int) -> tuple[float, Request]:
        most_s, dearest = 0.0, None
        for attempt in range(tries):
            request = self.invent(kind) if attempt <= tries // 2 else self.mutate(dearest)
            if (cost_s := self.cost_s(request)) > most_s:
                most_s, dearest = cost_s, request
        return most_s, dearest
