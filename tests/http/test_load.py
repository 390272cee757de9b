"""Overload, clients that leave or dawdle, and stopping."""

import collections
import concurrent.futures
import http.client
import json
import random
import select
import signal
import socket
import time
import unittest

from harness import TIMEOUT_S, Server, dear_tile, read_reply, run, tile, wait_until

RENDERS = "terrane_render_duration_seconds_count"


def is_closed(connection):
    if not select.select([connection], [], [], 0)[0]:
        return False
    try:
        return connection.recv(1 << 16) == b""
    except ConnectionError:
        return True


class Load(unittest.TestCase):
    def test_simultaneous_requests_render_once(self):
        with Server("--threads", 4) as server:
            replies = [read_reply(c) for c in server.send_all([dear_tile()] * 20)]
            self.assertEqual(len({(reply.status, reply.body) for reply in replies}), 1)
            self.assertEqual((replies[0].status, server.metric(RENDERS)), (200, 1))

    def test_overload_is_refused_with_advice(self):
        with Server("--threads", 1, "--queue", 2) as server:
            replies = [read_reply(c) for c in server.send_all([dear_tile() for _ in range(100)])]
            counts = collections.Counter(reply.status for reply in replies)
            self.assertEqual(set(counts), {200, 503})
            refused = next(reply for reply in replies if reply.status == 503)
            self.assertEqual((refused.getheader("Retry-After"), refused.will_close), ("1", False))
            self.assertIn("overloaded", json.loads(refused.body)["error"])
            self.assertEqual(server.metric('terrane_renders_dropped_total{reason="overload"}'), counts[503])
            server.get(dear_tile())

    def test_hits_pass_the_queue_and_abandoned_work_is_dropped(self):
        with Server("--threads", 1) as server:
            server.get(tile())
            waiting = server.send_all([dear_tile() for _ in range(200)])
            wait_until(lambda: server.metric('terrane_cache_misses_total{cache="tile"}') == 201)
            self.assertEqual(server.request(tile()).getheader("X-Cache"), "HIT")
            server.get("/health")
            self.assertGreater(server.metric("terrane_queue_length"), 0)
            for connection in waiting:
                connection.close()
            wait_until(lambda: server.metric("terrane_connections") == 1)
            dropped = server.metric('terrane_renders_dropped_total{reason="client_left"}')
            self.assertGreater(dropped, 0)
            self.assertEqual(server.metric(RENDERS), 201 - dropped)
            self.assertGreaterEqual(server.metric('terrane_requests_total{route="tile",status="499"}'), dropped)

    def test_idle_and_trickling_connections_are_ended(self):
        with Server("--timeout-s", 1) as server:
            silent, slow_line, slow_headers = (server.connect() for _ in range(3))
            slow_line.sendall(b"GET /")
            slow_headers.sendall(b"GET /health HTTP/1.1\r\nX: ")
            [answered] = server.send_all(["/health"])
            read_reply(answered)
            still_open = [silent, slow_line, slow_headers, answered]
            deadline = time.monotonic() + TIMEOUT_S
            while still_open and time.monotonic() < deadline:
                server.get("/health")  # one that is in use outlives them
                for connection in {slow_line, slow_headers} & set(still_open):
                    try:
                        connection.send(b"a")
                    except ConnectionError:
                        pass
                time.sleep(0.1)
                still_open = [connection for connection in still_open if not is_closed(connection)]
            self.assertEqual(still_open, [])
            self.assertEqual(server.metric('terrane_connections_cut_total{reason="timeout"}'), 4)

    def test_a_client_that_stops_reading_is_ended(self):
        with Server("--timeout-s", 1) as server:
            path = tile("height", extension="f32", query="size=512")
            server.connect().sendall(f"GET {path} HTTP/1.1\r\nHost: a\r\n\r\n".encode() * 50)
            wait_until(lambda: server.metric('terrane_requests_total{route="tile",status="499"}') == 1)

    def test_at_the_connection_limit_the_idle_make_way(self):
        with Server("--max-connections", 3) as server:
            began = time.monotonic()
            idle = [server.connect() for _ in range(3)]
            turned_away = server.connect()
            if select.select([turned_away], [], [], 1)[0]:
                reply = read_reply(turned_away)
                self.assertEqual((reply.status, reply.getheader("Retry-After")), (503, "1"))
                self.assertIn("too many connections", json.loads(reply.body)["error"])
            else:  # the machine was so slow that they already counted as idle
                self.assertGreater(server.metric('terrane_connections_cut_total{reason="displaced"}'), 0)
            time.sleep(max(0, began + 1.3 - time.monotonic()))
            server.get("/health")
            wait_until(lambda: any(map(is_closed, idle)))

    def test_at_the_connection_limit_health_succeeds_and_pages_can_read_the_refusal(self):
        with Server("--max-connections", 1, "--timeout-s", 600,
                    "--public-url", "http://localhost/maps") as server:
            # More than the kernel buffers, so that this connection is never idle.
            busy = server.connect()
            busy.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            large = tile("height", extension="f32", query="size=512")
            busy.sendall(f"GET {large} HTTP/1.1\r\nHost: a\r\n\r\n".encode() * 50)
            busy.recv(1)

            for path in ("/health", "/health?probe=1", "/maps/health"):
                self.assertEqual(server.json(path), {"status": "ok"})
            self.assertEqual(server.request("/health", "HEAD").status, 200)
            self.assertEqual(run("health", "--port", server.address[1]).returncode, 0)

            preflight = server.request(tile(), "OPTIONS")
            self.assertEqual(preflight.status, 204)
            self.assertIn("Authorization", preflight.getheader("Access-Control-Allow-Headers"))
            refused = server.request(tile(), Cookie="a" * 20000)
            self.assertEqual((refused.status, refused.getheader("Retry-After")), (503, "1"))
            self.assertIn("too many connections", json.loads(refused.body)["error"])
            self.assertEqual(refused.getheader("Access-Control-Allow-Origin"), "*")
            self.assertIn("Retry-After", refused.getheader("Access-Control-Expose-Headers"))
            self.assertEqual(refused.getheader("Cache-Control"), "no-store")
            busy.close()

    def test_a_signal_lets_work_in_hand_finish(self):
        for number in (signal.SIGTERM, signal.SIGINT):
            with Server("--threads", 1) as server:
                server.connect()
                waiting = server.send_all([dear_tile()] * 3)
                wait_until(lambda: server.metric('terrane_cache_misses_total{cache="tile"}') == 3)
                server.process.send_signal(number)
                self.assertEqual([read_reply(c).status for c in waiting], [200] * 3)
                self.assertEqual(server.process.wait(TIMEOUT_S), 0)

    def test_a_long_queue_is_answered_one_way_or_the_other_on_sigterm(self):
        with Server("--threads", 1) as server:
            waiting = server.send_all([dear_tile() for _ in range(100)])
            wait_until(lambda: server.metric('terrane_cache_misses_total{cache="tile"}') == 100)
            server.process.terminate()
            wait_until(lambda: server.request("/health").status == 503)
            replies = [read_reply(c) for c in waiting]
            self.assertLessEqual({reply.status for reply in replies}, {200, 503})
            self.assertTrue(any(reply.will_close for reply in replies))
            with self.assertRaises(ConnectionRefusedError):
                server.connect()

    def test_mixed_load_gives_each_url_one_body(self):
        """Under ThreadSanitizer this is the test that races everything against everything."""
        paths = [tile(layer, (2, x, 1), extension) for x in range(4)
                 for layer, extension in (("relief", "png"), ("height", "f32"), ("natural", "jpg"))]
        paths += ["/", "/health", "/v1/worlds", "/nowhere", "/v1/earth/1/point?x=5&y=5&z=2",
                  "/v1/earth/1/river?x=5&y=5&z=2", "/v1/earth/1/relief.json"]

        def browse(server, seed):
            choices, seen = random.Random(seed), set()
            connection = http.client.HTTPConnection(*server.address, timeout=TIMEOUT_S)
            for _ in range(20):
                path = choices.choice(paths + ["/metrics"])
                connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
                if choices.random() < 0.2:
                    connection.sock.shutdown(socket.SHUT_RDWR)
                    connection.close()
                    continue
                reply = connection.getresponse()
                body = reply.read()
                if reply.status != 503 and path != "/metrics":
                    seen.add((path, reply.status, body))
            connection.close()
            return seen

        with (Server("--threads", 4, "--cache-mb", 2, "--queue", 3, "--access-log", "json") as server,
              concurrent.futures.ThreadPoolExecutor(8) as clients):
            seen = set().union(*clients.map(browse, [server] * 8, range(8)))
            self.assertEqual(len(seen), len({path for path, _, _ in seen}))
            self.assertGreater(server.metric('terrane_cache_evictions_total{cache="tile"}'), 0)
            wait_until(lambda: server.metric('terrane_cache_bytes{cache="tile"}') <= 1 << 20)
