"""Many clients at once."""

from __future__ import annotations

import collections
import dataclasses
import http.client
import threading
import time
import zlib
from collections.abc import Iterable

from served import LOOPBACK, Client

NO_REPLY = 0  # the connection was refused, or closed before a reply began
CUT_SHORT = -1  # a reply began and did not finish
PAUSE_AFTER_FAILURE_S = 0.05


@dataclasses.dataclass(slots=True)
class Outcome:
    path: str
    status: int
    seconds: float
    checksum: int


class Crowd:
    """Clients that share out `paths`, each asking again as soon as it is answered.

    They work in the background until the paths run out, `limit_s` passes or the `with` block ends.
    With `apart`, each has a loopback address of its own, so that a rate limit counts it alone.
    """

    def __init__(self, port: int, clients: int, paths: Iterable[str], *, apart: bool = False,
                 limit_s: float = 3600) -> None:
        self.outcomes: list[Outcome] = []
        self._paths = iter(paths)
        self._lock = threading.Lock()
        self._deadline = time.monotonic() + limit_s
        sources = (f"127.0.1.{1 + index % 250}" if apart else LOOPBACK for index in range(clients))
        self._threads = [threading.Thread(target=self._work, args=(Client(port, source),))
                         for source in sources]

    def __enter__(self) -> Crowd:
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._deadline = 0
        self.finish()

    def finish(self) -> None:
        for thread in self._threads:
            thread.join()

    def statuses(self) -> collections.Counter[int]:
        return collections.Counter(outcome.status for outcome in self.outcomes[:])

    def _next_path(self) -> str | None:
        with self._lock:
            return next(self._paths, None) if time.monotonic() < self._deadline else None

    def _work(self, client: Client) -> None:
        with client:
            while path := self._next_path():
                start, body = time.perf_counter(), b""
                try:
                    reply = client.ask(path)
                    status, body = reply.status, reply.body
                except http.client.IncompleteRead:
                    status = CUT_SHORT
                except (OSError, http.client.HTTPException):
                    status = NO_REPLY
                seconds = time.perf_counter() - start
                self.outcomes.append(Outcome(path, status, seconds, zlib.crc32(body)))
                if status in (NO_REPLY, CUT_SHORT):
                    client.connection.close()
                if status != 200:
                    time.sleep(PAUSE_AFTER_FAILURE_S)


def fetch_all(port: int, clients: int, paths: Iterable[str], *, apart: bool = False) -> Crowd:
    with Crowd(port, clients, paths, apart=apart) as crowd:
        crowd.finish()
    return crowd
