"""Overload and faults, at sizes that take seconds and with no assertion about time."""

import json
import os
import unittest

import faults
import traffic
from crowd import NO_REPLY
from served import Client, Server

BINARY = os.environ["TERRANE_BINARY"]
SANITIZED = bool(os.environ.get("TERRANE_SANITIZE"))
TILE = "/v1/earth/1/relief/2/1/1.png"


class Faults(unittest.TestCase):
    def test_overload_is_refused_while_hits_and_health_are_served(self):
        with Server(BINARY, "--threads", 1, "--queue", 2) as server, Client(server.port) as client:
            tile = client.get(TILE)
            waiting = traffic.burst(server, 40)
            self.assertEqual(client.ask("/health").status, 200)
            self.assertEqual(client.get(TILE), tile)
            replies = [traffic.receive(connection) for connection in waiting]
            self.assertEqual({reply.status for reply in replies}, {200, 503})
            for refusal in (reply for reply in replies if reply.status == 503):
                self.assertGreater(int(refusal.headers["Retry-After"]), 0)
                self.assertIn("retry", json.loads(refusal.body)["error"])
            self.assertEqual(client.ask(TILE + "?grid=corner").status, 200)

    def test_work_for_clients_that_left_is_dropped(self):
        with Server(BINARY, "--threads", 1) as server:
            rendered, dropped = faults.abandon(server, 200)
        self.assertGreater(dropped, rendered)

    def test_slow_connections_are_closed(self):
        for manner in faults.SLOW_CLIENTS:
            with self.subTest(manner), Server(BINARY, "--timeout-s", 1) as server:
                faults.outstay(server, manner, 10)  # raises if they stay open
                # This observer, and perhaps the one before it, which has only just hung up.
                self.assertLessEqual(server.metric("terrane_connections"), 2)

    def check_drains(self, server):
        status, _, statuses = faults.terminate_under_load(server, 8, size=256)
        self.assertEqual(status, 0)
        self.assertLessEqual(set(statuses), {200, 503, NO_REPLY})

    def test_sigterm_under_load_cuts_no_reply_short(self):
        with Server(BINARY, "--threads", 2) as server:
            self.check_drains(server)

    @unittest.skipUnless(faults.can_run_as_pid_1(), "this system allows no PID namespace")
    def test_sigterm_is_heeded_as_pid_1(self):
        with Server(BINARY, "--threads", 2, wrapper=faults.AS_PID_1) as server:
            with open(f"/proc/{server.pid}/status") as status:
                self.assertRegex(status.read(), r"NSpid:.*\t1\n")
            self.check_drains(server)

    @unittest.skipIf(SANITIZED, "a sanitizer stops the process when it gets no memory")
    def test_running_out_of_memory_fails_requests_and_not_the_server(self):
        # The server reserves addresses for its whole budget at the start, so that must be small.
        with Server(BINARY, *faults.STARVED_FLAGS) as starved, Server(BINARY) as healthy:
            starved.get(TILE)
            outcomes = faults.starve(starved, 60).outcomes
            self.assertLessEqual({outcome.status for outcome in outcomes}, {200, 503, NO_REPLY})
            failed = [outcome.path for outcome in outcomes if outcome.status != 200]
            self.assertTrue(failed)
            for path in failed[:5]:
                self.assertEqual(starved.get(path), healthy.get(path))
