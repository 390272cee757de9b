"""Peak resident memory under traffic that fills every cache many times over."""

from __future__ import annotations

import collections
import resource
from collections.abc import Callable

import traffic
from crowd import fetch_all
from served import Server, wait_until

WORKERS = 2

# What docs/configuration.md promises on top of a --cache-mb of 32 or more.
FIXED_MB = 24 + 32
WORKER_MB = 40
CONNECTION_MB = 56 / 1024

Peak = tuple[float, collections.Counter]  # megabytes, and how many replies had each status


def allowed_mb(cache_mb: int, connections: int, workers: int = WORKERS) -> float:
    return cache_mb + FIXED_MB + workers * WORKER_MB + connections * CONNECTION_MB


def peak_over(binary: str, cache_mb: int, stream: Callable[[Server, int], list[str]], count: int,
              clients: int) -> Peak:
    with Server(binary, "--threads", WORKERS, "--cache-mb", cache_mb) as server:
        statuses = fetch_all(server.port, clients, stream(server, count)).statuses()
        return server.memory_mb("VmHWM"), statuses


def peak_with_connections(binary: str, cache_mb: int, count: int, warm_tiles: int) -> Peak:
    """With the caches full, each connection asks for another megabyte and is slow to read it."""
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    flags = ("--threads", WORKERS, "--cache-mb", cache_mb, "--queue", count, "--timeout-s", 300)
    with Server(binary, *flags) as server:
        fetch_all(server.port, 4, traffic.many_seeds(server, warm_tiles))
        clients = [traffic.connect(server, 4096) for _ in range(count)]
        for x, client in enumerate(clients):
            traffic.send(client, f"/v1/earth/1/height/9/{x}/100.f32?size=512")
        wait_until(lambda: server.metric("terrane_connections") > count)
        wait_until(lambda: server.metric("terrane_queue_length") == 0)
        statuses = collections.Counter(traffic.receive(client).status for client in clients)
        return server.memory_mb("VmHWM"), statuses
