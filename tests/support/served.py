"""A terrane server on loopback, and what an operator can see of it from outside."""

from __future__ import annotations

import array
import contextlib
import dataclasses
import http.client
import json
import os
import pathlib
import random
import re
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence

LOOPBACK = "127.0.0.1"
PATIENCE_S = 120  # only a hang takes this long, even under a sanitizer on a busy machine
ROOT_TILE_M = 2**25

Place = tuple[float, float]


@dataclasses.dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes


class Client:
    """One kept-alive connection. Any loopback address will do as its `source`."""

    def __init__(self, port: int, source: str = LOOPBACK) -> None:
        self.connection = http.client.HTTPConnection(LOOPBACK, port, PATIENCE_S, (source, 0))

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.connection.close()

    def ask(self, path: str, headers: dict[str, str] | None = None) -> Reply:
        self.connection.request("GET", path, headers=headers or {})
        reply = self.connection.getresponse()
        return Reply(reply.status, reply.headers, reply.read())

    def get(self, path: str) -> bytes:
        reply = self.ask(path)
        if reply.status != 200:
            raise RuntimeError(f"{path} answered {reply.status}: {reply.body[:200]!r}")
        return reply.body


class Server:
    """`terrane serve` on a free port. A `wrapper` must exec it, or have it as its only child."""

    def __init__(self, binary: str, *flags: object, wrapper: Sequence[str] = ()) -> None:
        command = [*wrapper, binary, "serve", "--host", LOOPBACK, "--port", "0", *map(str, flags)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        address = re.search(r":(\d+)/$", self.process.stdout.readline())
        if not address:
            raise RuntimeError(f"{command} exited with status {self.process.wait()}")
        self.port = int(address[1])
        pid = self.process.pid
        children = pathlib.Path(f"/proc/{pid}/task/{pid}/children").read_text() if wrapper else ""
        self.pid = int(children or pid)

    def __enter__(self) -> Server:
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        """A sanitizer's report, like a crash, shows in the exit status."""
        if self.process.returncode is None and self.stop() != 0 and not error_type:
            raise RuntimeError(f"the server exited with status {self.process.returncode}")

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int:
        if self.process.poll() is None:
            os.kill(self.pid, how)
        try:
            return self.process.wait(PATIENCE_S)
        except subprocess.TimeoutExpired:
            os.kill(self.pid, signal.SIGKILL)
            raise
        finally:
            self.process.stdout.close()

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """Whatever is sent meanwhile reaches the server at one moment."""
        os.kill(self.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(self.pid, signal.SIGCONT)

    def get(self, path: str) -> bytes:
        with Client(self.port) as client:
            return client.get(path)

    def json(self, path: str) -> dict:
        return json.loads(self.get(path))

    def metric(self, series: str) -> float:
        lines = self.get("/metrics").decode().splitlines()
        return float(dict(line.rsplit(" ", 1) for line in lines)[series])

    def cpu_s(self) -> float:
        return time.clock_gettime(~self.pid << 3 | 2)  # what clock_getcpuclockid(3) gives on Linux

    def memory_mb(self, field: str) -> float:
        """A figure of /proc/PID/status, such as VmHWM, the peak of resident memory."""
        status = pathlib.Path(f"/proc/{self.pid}/status").read_text()
        return int(re.search(rf"{field}:\s*(\d+)", status)[1]) / 1024

    def find_land(self, count: int, above_m: float = 0, world: str = "earth/1") -> list[Place]:
        """Seeded random places in the root tile that lie higher than `above_m`."""
        heights_m = array.array("f", self.get(f"/v1/{world}/height/0/0/0.f32?size=512"))
        cells = [cell for cell, height_m in enumerate(heights_m) if height_m > above_m]
        cell_m = ROOT_TILE_M / 512
        chosen = random.Random(0).choices(cells, k=count)
        return [((cell % 512 + 0.5) * cell_m, (cell // 512 + 0.5) * cell_m) for cell in chosen]


def tiles_around(place: Place, zoom: int, side: int = 1) -> list[str]:
    """The "z/x/y" of a square of tiles, row by row."""
    x, y = (int(metres // (ROOT_TILE_M >> zoom)) - side // 2 for metres in place)
    return [f"{zoom}/{x + column}/{y + row}" for row in range(side) for column in range(side)]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]


def wait_until(holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not holds():
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {PATIENCE_S} s")
        time.sleep(0.01)
