"""Seeded streams of requests, and ill-mannered ways to send them."""

from __future__ import annotations

import http.client
import itertools
import random
import socket
import urllib.parse
from collections.abc import Iterator

from served import LOOPBACK, PATIENCE_S, Reply, Server, tiles_around

MAX_STREAM_LENGTH = 1_000_000
SCREEN_SIDE = 8


def outputs(catalog: dict) -> list[tuple[str, str]]:
    """Every (layer, extension) that /v1/worlds lists."""
    return [(layer["name"], ext) for layer in catalog["layers"] for ext in layer["extensions"]]


def dear_tiles(size: int = 512) -> Iterator[str]:
    """Tiles that share nothing, as each has its own seed."""
    return (f"/v1/earth/{seed}/natural/14/5/5.png?size={size}" for seed in range(MAX_STREAM_LENGTH))


def browsing(server: Server, count: int) -> list[str]:
    """Distinct tiles, a screen at a time, of every layer and so of very different sizes."""
    rng, choices = random.Random(1), outputs(server.json("/v1/worlds"))
    paths: dict[str, None] = {}
    for place in server.find_land(count):
        layer, extension = rng.choice(choices)
        query = "?size=512" if rng.random() < 0.03 else ""
        for tile in tiles_around(place, rng.randint(5, 20), SCREEN_SIDE):
            paths[f"/v1/earth/1/{layer}/{tile}.{extension}{query}"] = None
        if len(paths) >= count:
            break
    return list(itertools.islice(paths, count))


def many_seeds(_server: Server, count: int) -> list[str]:
    return [f"/v1/earth/{seed}/relief/{seed % 21}/0/0.png" for seed in range(count)]


def many_overrides(server: Server, count: int) -> list[str]:
    rng, parameters = random.Random(2), server.json("/v1/worlds")["parameters"]
    paths = []
    for place in server.find_land(count):
        overrides = {p["name"]: rng.uniform(p["min"], p["max"]) for p in rng.sample(parameters, 3)}
        [tile] = tiles_around(place, rng.randint(0, 20))
        paths.append(f"/v1/earth/1/relief/{tile}.png?{urllib.parse.urlencode(overrides)}")
    return paths


def every_route(server: Server, count: int) -> list[str]:
    """Requests close enough together to meet in the caches and the queue. Each comes thrice."""
    rng, choices = random.Random(3), outputs(server.json("/v1/worlds"))
    places = server.find_land(3)
    paths = ["/", "/health", "/openapi.json", "/v1/worlds", "/v1/earth/1/relief.json"]
    x, y = places[0]
    paths += [f"/v1/earth/1/{route}x={x}&y={y}"
              for route in ("point?", "river?limit=200&", "places?kind=peak&limit=1&")]
    for layer, extension in itertools.islice(itertools.cycle(choices), count):
        tile = rng.choice(tiles_around(rng.choice(places), rng.choice((4, 11, 17)), 2))
        paths.append(f"/v1/earth/{rng.choice((1, 1, 2))}/{layer}/{tile}.{extension}")
    repeats = [path for path in paths for _ in range(2)]
    return repeats + rng.sample(paths, len(paths))


def connect(server: Server, receive_bytes: int | None = None) -> socket.socket:
    """A small `receive_bytes` makes a client that does not read hold up the server's reply."""
    client = socket.socket()
    if receive_bytes:
        client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_bytes)
    client.settimeout(PATIENCE_S)
    client.connect((LOOPBACK, server.port))
    return client


def send(client: socket.socket, path: str) -> socket.socket:
    client.sendall(f"GET {path} HTTP/1.1\r\nHost: {LOOPBACK}\r\n\r\n".encode())
    return client


def receive(client: socket.socket) -> Reply:
    """Reads one reply, and closes the connection."""
    with client, http.client.HTTPResponse(client) as reply:
        reply.begin()
        return Reply(reply.status, reply.headers, reply.read())


def burst(server: Server, count: int) -> list[socket.socket]:
    """Dear requests that all arrive at once, each on its own connection."""
    with server.paused():
        return [send(connect(server), path) for path in itertools.islice(dear_tiles(), count)]
