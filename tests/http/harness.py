"""Runs the real program on loopback, and talks to it as clients do."""

import http.client
import io
import itertools
import json
import os
import pathlib
import re
import select
import socket
import subprocess
import tempfile
import time
import unittest

import numpy as np
from PIL import Image

BINARY = os.environ["TERRANE_BINARY"]
ROOT = pathlib.Path(__file__).resolve().parents[2]
TIMEOUT_S = 60
CLEAN_ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith("TERRANE_")}
# A server that runs out of time to drain exits without joining its threads, as it should.
CLEAN_ENVIRONMENT["TSAN_OPTIONS"] = "report_thread_leaks=0 " + os.environ.get("TSAN_OPTIONS", "")

_fresh_seeds = itertools.count(1000)


def run(*words, **environment):
    return subprocess.run([BINARY, *map(str, words)], env={**CLEAN_ENVIRONMENT, **environment},
                          capture_output=True, timeout=4 * TIMEOUT_S, check=False)


def tile(layer="relief", zxy=(3, 4, 2), extension="png", query="", seed=1, world="earth", edition=1):
    path = f"/v{edition}/{world}/{seed}/{layer}/{zxy[0]}/{zxy[1]}/{zxy[2]}.{extension}"
    return f"{path}?{query}" if query else path


def dear_tile():
    """One of a world that no cache has seen."""
    return tile("height", (16, 30000, 30000), "r16", seed=next(_fresh_seeds))


def wait_until(condition):
    deadline = time.monotonic() + TIMEOUT_S
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("the condition never came true")
        time.sleep(0.01)


def read_reply(connection, method="GET"):
    reply = http.client.HTTPResponse(connection, method=method)
    reply.begin()
    reply.body = reply.read()
    return reply


class Server:
    """Leaving it asserts a clean exit, so every test also checks for leaks and races."""

    def __init__(self, *flags, port=0, **environment):
        self.errors = tempfile.TemporaryFile()
        port_flag = [] if port is None else ["--port", str(port)]
        self.process = subprocess.Popen([BINARY, "serve", *port_flag, *map(str, flags)],
                                        env={**CLEAN_ENVIRONMENT, **environment},
                                        stdout=subprocess.PIPE, stderr=self.errors, text=True)
        self.first_line = self.process.stdout.readline()
        address = re.search(r"http://([\d.]+):(\d+)/", self.first_line)
        if not address:
            self.stop()
            raise AssertionError(f"the server printed {self.first_line!r}")
        self.address = address[1], int(address[2])
        self.connection = http.client.HTTPConnection(*self.address, timeout=TIMEOUT_S)
        self.sockets = [self.connection]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        """Returns what it printed after its first line."""
        if self.errors.closed:
            return None
        self.process.terminate()
        try:
            output, _ = self.process.communicate(timeout=TIMEOUT_S)
        finally:
            self.process.kill()
            for connection in getattr(self, "sockets", []):
                connection.close()
        with self.errors:
            self.errors.seek(0)
            complaints = self.errors.read().decode()
        if self.process.returncode != 0 or "Sanitizer" in complaints:
            raise AssertionError(f"the server exited with {self.process.returncode}: {complaints}")
        return output

    def request(self, path, method="GET", **headers):
        # A slow test on another server leaves this connection idle, and the server closes it.
        idle = self.connection.sock
        if idle and select.select([idle], [], [], 0)[0]:
            self.connection.close()
        self.connection.request(method, path,
                                headers={k.replace("_", "-"): v for k, v in headers.items()})
        reply = self.connection.getresponse()
        reply.body = reply.read()
        return reply

    def get(self, path, **headers):
        reply = self.request(path, **headers)
        assert reply.status == 200, f"{path} answered {reply.status}: {reply.body[:300]}"
        return reply.body

    def json(self, path, **headers):
        return json.loads(self.get(path, **headers))

    def image(self, path):
        return Image.open(io.BytesIO(self.get(path)))

    def numbers(self, path):
        samples = np.frombuffer(self.get(path), "<u2" if ".r16" in path else "<f4")
        return samples.reshape(round(len(samples) ** 0.5), -1)

    def connect(self):
        self.sockets.append(socket.create_connection(self.address, timeout=TIMEOUT_S))
        return self.sockets[-1]

    def send_all(self, paths):
        """Asks for each path on a connection of its own, as nearly at once as may be."""
        connections = [self.connect() for _ in paths]
        for connection, path in zip(connections, paths):
            connection.sendall(f"GET {path} HTTP/1.1\r\nHost: test\r\n\r\n".encode())
        return connections

    def metric(self, series):
        lines = self.get("/metrics").decode().splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(series + " "))

    def land(self):
        """The position in metres of the highest cell of tile 0/0/0."""
        heights = self.numbers(tile("height", (0, 0, 0), "f32"))
        row, column = np.unravel_index(heights.argmax(), heights.shape)
        return (int(column) + 0.5) * 2**17, (int(row) + 0.5) * 2**17

    def changed_parameter(self):
        """A name and a value that visibly change the heights of tile 0/0/0."""
        plain = self.get(tile("height", (0, 0, 0), "f32"))
        for parameter in self.json("/v1/worlds")["parameters"]:
            name, value = parameter["name"], (parameter["default"] + parameter["max"]) / 2
            if self.get(tile("height", (0, 0, 0), "f32", f"{name}={value}")) != plain:
                return name, value
        raise AssertionError("no parameter changes the heights")


class ServedTest(unittest.TestCase):
    """Tests that share one server."""

    FLAGS = ()

    @classmethod
    def setUpClass(cls):
        cls.server = Server(*cls.FLAGS)
        cls.addClassCleanup(cls.server.stop)

    @classmethod
    def write_recipes(cls, **recipes):
        """Returns a folder that holds each as NAME.json, and lasts as long as the class."""
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        for name, recipe in recipes.items():
            pathlib.Path(folder.name, f"{name}.json").write_text(json.dumps(recipe))
        return pathlib.Path(folder.name)

    def assert_refused(self, path, status, words, method="GET", **headers):
        with self.subTest(path=path[:100]):
            reply = self.server.request(path, method, **headers)
            self.assertEqual(reply.status, status)
            self.assertEqual(reply.getheader("Content-Type"), "application/json")
            self.assertEqual(reply.getheader("Access-Control-Allow-Origin"), "*")
            self.assertEqual(reply.getheader("Cache-Control"), "no-store")
            self.assertIn(words, json.loads(reply.body)["error"])
