"""A failed allocation fails one request, not the server."""

import collections
import http.client
import mmap
import os
import struct
import tempfile
import unittest

from harness import Server, tile


class FailingAllocations(unittest.TestCase):
    def test_every_reply_is_right_or_refused(self):
        with Server() as server:
            spot = "x={}&y={}&z=3&limit=3".format(*server.land())
            paths = [tile(layer["name"], (2, 2, 2), extension, seed=1)
                     for layer in server.json("/v1/worlds")["layers"] for extension in layer["extensions"]]
            paths += [f"/v1/earth/1/point?{spot}", f"/v1/earth/1/river?{spot}", "/", "/nowhere",
                      f"/v1/earth/1/places?{spot}&kind=crater", "/v1/earth/1/relief.json", "/health"]
            expected = {path: server.request(path, Host="a", Accept_Encoding="gzip").body for path in paths}

        outcomes = collections.Counter()
        # Large ones alone reach deep into a render, which a failure among all seldom gets to.
        for one_in, least_bytes in ((1, 0), (40, 0), (300, 0), (2, 30000), (12, 30000)):
            with tempfile.NamedTemporaryFile() as file:
                file.truncate(8)
                with (mmap.mmap(file.fileno(), 8) as control,
                      Server("--threads", 1, "--cache-mb", 0, "--access-log", "json", FAILING_MALLOC_CONTROL=file.name,
                             LD_PRELOAD=os.environ["TERRANE_FAILING_MALLOC"]) as server):
                    server.get("/health")
                    control[:] = struct.pack("II", one_in, least_bytes)
                    for path in paths * 2:
                        outcomes[self.outcome(server, path, expected[path])] += 1
                    control[:] = bytes(8)
                    for path in paths[::4]:
                        self.assertEqual(self.outcome(server, path, expected[path]), "right", path)
        self.assertEqual(set(outcomes), {"right", "refused", "closed"})

    def outcome(self, server, path, expected):
        try:
            reply = server.request(path, Host="a", Accept_Encoding="gzip")
        except (ConnectionError, http.client.HTTPException):
            server.connection.close()
            return "closed"
        if reply.status == 503:
            self.assertEqual(reply.body, b'{"error":"out of memory"}\n')
            return "refused"
        if path != "/" or reply.getheader("Content-Encoding"):  # else it fell back to plain text
            self.assertEqual(reply.body, expected, path)
        return "right"
