"""Bad days for a server. test_faults.py checks how each ends, and measure.py times them."""

from __future__ import annotations

import collections
import contextlib
import functools
import itertools
import resource
import subprocess
import time

import traffic
from crowd import Crowd, fetch_all
from served import Server, wait_until

AS_PID_1 = ("unshare", "--map-root-user", "--pid", "--kill-child", "--mount-proc")
DROPPED = 'terrane_renders_dropped_total{reason="client_left"}'
RENDERED = "terrane_render_duration_seconds_count"
STARVED_FLAGS = ("--threads", 8, "--cache-mb", 1)
SLOW_CLIENTS = ("idle", "dripping", "not reading")


@functools.cache
def can_run_as_pid_1() -> bool:
    return subprocess.run([*AS_PID_1, "true"], capture_output=True, check=False).returncode == 0


def abandon(server: Server, count: int) -> tuple[int, int]:
    """Clients ask, wait until they are queued, and leave. Returns (rendered, dropped)."""
    clients = traffic.burst(server, count)
    wait_until(lambda: server.metric('terrane_cache_misses_total{cache="tile"}') == count)
    for client in clients:
        client.close()
    wait_until(lambda: server.metric(RENDERED) + server.metric(DROPPED) == count)
    return int(server.metric(RENDERED)), int(server.metric(DROPPED))


def outstay(server: Server, manner: str, count: int) -> float:
    """Seconds until the server has closed all of `count` slow connections."""
    large = "/v1/earth/1/height/0/0/0.f32"
    server.get(large)
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(traffic.connect(server, 4096)) for _ in range(count)]
        start = time.monotonic()
        for client in clients:
            if manner == "dripping":
                client.sendall(b"GET /health HTTP/1.1\r\nX-Padding: ")
            elif manner == "not reading":
                for _ in range(32):  # more than the kernel will buffer
                    traffic.send(client, large)

        def only_the_observer_is_left() -> bool:
            for client in clients if manner == "dripping" else ():
                with contextlib.suppress(OSError):
                    client.send(b".")
            time.sleep(0.05)
            return server.metric("terrane_connections") == 1

        wait_until(only_the_observer_is_left)
        return time.monotonic() - start


def terminate_under_load(server: Server, clients: int,
                         size: int) -> tuple[int, float, collections.Counter]:
    """Returns the exit status, the seconds that it took, and the statuses that clients saw."""
    with Crowd(server.port, clients, traffic.dear_tiles(size), limit_s=60) as crowd:
        with traffic.connect(server), traffic.connect(server) as unfinished:
            unfinished.sendall(b"GET /hea")
            wait_until(lambda: crowd.statuses()[200] >= clients // 4)
            start = time.monotonic()
            status = server.stop()
            seconds = time.monotonic() - start
    return status, seconds, crowd.statuses()


def starve(server: Server, count: int) -> Crowd:
    """Asks for `count` tiles while the kernel refuses the server any more memory."""
    before = resource.prlimit(server.pid, resource.RLIMIT_AS)
    in_use_bytes = int(server.memory_mb("VmSize") * 2**20)
    resource.prlimit(server.pid, resource.RLIMIT_AS, (in_use_bytes, before[1]))
    try:
        return fetch_all(server.port, 8, itertools.islice(traffic.dear_tiles(), count))
    finally:
        resource.prlimit(server.pid, resource.RLIMIT_AS, before)
