"""The long runs of measure.py in small, against a cache that they still overfill."""

import os
import unittest

import dearest
import memory
import traffic
from served import Server

BINARY = os.environ["TERRANE_BINARY"]
CACHE_MB = 32


class Bounds(unittest.TestCase):
    def test_memory_is_bounded_over_tiles_seeds_and_overrides(self):
        def stream(server, count):
            return (traffic.many_seeds(server, count // 8) + traffic.browsing(server, count * 3 // 4)
                    + traffic.many_overrides(server, count // 8))

        peak_mb, statuses = memory.peak_over(BINARY, CACHE_MB, stream, 1200, clients=4)
        self.assertEqual(statuses, {200: 1200})
        self.assertLess(peak_mb, memory.allowed_mb(CACHE_MB, 4))

    def test_memory_is_bounded_over_slow_connections(self):
        peak_mb, statuses = memory.peak_with_connections(BINARY, CACHE_MB, 200, warm_tiles=20)
        self.assertLessEqual(set(statuses), {200, 503})
        self.assertIn(200, statuses)
        self.assertLess(peak_mb, memory.allowed_mb(CACHE_MB, 200))

    def test_extreme_requests_are_answered(self):
        with Server(BINARY) as server:
            search = dearest.Search(BINARY, server, seed=1)
            for kind in dearest.KINDS * 3:
                path = search.invent(kind).path()
                with self.subTest(path):
                    self.assertTrue(server.get(path))
