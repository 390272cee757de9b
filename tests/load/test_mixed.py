"""Every route at once against small caches. ThreadSanitizer watches this one."""

import collections
import os
import unittest

import traffic
from crowd import Crowd
from served import Server

BINARY = os.environ["TERRANE_BINARY"]


class Mixed(unittest.TestCase):
    def test_a_url_gives_the_same_bytes_whatever_else_is_going_on(self):
        with Server(BINARY, "--threads", 4, "--cache-mb", 4) as server:
            paths = traffic.every_route(server, 60)
            with Crowd(server.port, 6, paths) as crowd:
                for path in paths[::10]:
                    traffic.send(traffic.connect(server), path).close()
                    traffic.send(traffic.connect(server), "/v1/earth/1/nothing/0/0/0.png").close()
                    server.get("/metrics")
                crowd.finish()
            self.assertGreater(server.metric('terrane_cache_evictions_total{cache="tile"}'), 0)
            self.assertGreater(server.metric("terrane_renders_joined_total"), 0)
        self.assertEqual(crowd.statuses(), {200: len(paths)})
        checksums = collections.defaultdict(set)
        for outcome in crowd.outcomes:
            checksums[outcome.path].add(outcome.checksum)
        self.assertEqual([path for path, seen in checksums.items() if len(seen) > 1], [])
