"""docker/nginx.conf in a real nginx, before three real replicas. Only addresses are changed."""

import contextlib
import gzip
import json
import os
import pathlib
import re
import signal
import unittest

from crowd import Crowd, fetch_all
from nginx import Nginx
from served import LOOPBACK, Client, Server, wait_until

BINARY = os.environ["TERRANE_BINARY"]
ROOT = pathlib.Path(__file__).resolve().parents[2]
SITE = (ROOT / "docker/nginx.conf").read_text()
TILE = "/v1/earth/1/relief/6/20/30.png"
MISSES = 'terrane_cache_misses_total{cache="tile"}'


def scattered_tiles(count):
    return (f"/v1/earth/1/relief/9/{10 * (n % 40)}/{n // 40}.png" for n in range(count))


class Proxy(unittest.TestCase):
    def start(self, *flags):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.stack = stack
        self.replicas = [stack.enter_context(Server(BINARY, "--threads", 1, *flags)) for _ in "123"]
        site = SITE.replace("/var/cache/nginx/terrane", "cache")
        for number, replica in enumerate(self.replicas, 1):
            site = site.replace(f"terrane-{number}:8080", f"{LOOPBACK}:{replica.port}")
        self.assertNotIn(":8080 ", site)
        self.proxy = stack.enter_context(Nginx(site, workers=2))
        self.client = stack.enter_context(Client(self.proxy.port))

    def shares(self, paths):
        """How many of the paths each replica was asked for."""
        before = [replica.metric(MISSES) for replica in self.replicas]
        self.assertEqual(set(fetch_all(self.proxy.port, 4, paths, apart=True).statuses()), {200})
        return [replica.metric(MISSES) - count for replica, count in zip(self.replicas, before)]

    def test_replicas_and_proxy_give_identical_tiles(self):
        self.start()
        for path in (TILE, "/v1/earth/a%20b%2Fc/height/14/-7/9.f32", "/v1/earth/2/mesh/8/3/-1.glb"):
            replies = [self.client.ask(path)]
            for replica in self.replicas:
                with Client(replica.port) as direct:
                    replies.append(direct.ask(path))
            self.assertEqual({reply.status for reply in replies}, {200})
            self.assertEqual(len({(reply.body, reply.headers["ETag"]) for reply in replies}), 1)

    def test_tiles_are_cached_and_errors_are_passed_on(self):
        self.start()
        first, second = self.client.ask(TILE), self.client.ask(TILE)
        self.assertEqual([r.headers["X-Proxy-Cache"] for r in (first, second)], ["MISS", "HIT"])
        self.assertEqual(second.body, first.body)
        self.assertEqual(second.headers.get_all("Access-Control-Allow-Origin"), ["*"])
        self.assertEqual(self.client.ask(TILE, {"If-None-Match": first.headers["ETag"]}).status, 304)
        self.assertNotEqual(self.client.get(TILE + "?size=512"), first.body)
        refused = self.client.ask(TILE + "?size=3")
        self.assertEqual(refused.status, 400)
        self.assertIn("size", json.loads(refused.body)["error"])

    def test_the_longest_sketch_and_url_pass_and_are_cached(self):
        self.start()
        path = "/v2/earth/1/relief/0/0/0.png?sketch=sea_9999_100_100" + "_1000_1000" * 408
        for padded in (path, f"{path}&padding=".ljust(8192, "x")):
            replies = [self.client.ask(padded), self.client.ask(padded)]
            self.assertEqual([(r.status, r.headers["X-Proxy-Cache"]) for r in replies],
                             [(200, "MISS"), (200, "HIT")])

    def test_gzipped_and_plain_tiles_are_cached_apart(self):
        self.start()
        path = "/v1/earth/1/height/6/20/30.f32"
        for cache in ("MISS", "HIT"):
            packed = self.client.ask(path, {"Accept-Encoding": "gzip"})
            plain = self.client.ask(path)
            self.assertEqual(gzip.decompress(packed.body), plain.body)
            self.assertEqual({r.headers["X-Proxy-Cache"] for r in (packed, plain)}, {cache})

    def test_neighbours_share_a_replica_and_the_world_is_spread(self):
        self.start()
        for xs, ys in (((120, 125, 129), (40, 49)), ((-10, -19), (0, 9)), ((-1, -9), (-1, -9))):
            square = [f"/v1/earth/1/{layer}/9/{x}/{y}.png"
                      for layer in ("relief", "terrarium") for x in xs for y in ys]
            self.assertEqual(sorted(self.shares(square)), [0, 0, len(square)])
        square = [f"/v2/earth/a%2Fb/relief/9/{x}/5{scale}.png"
                  for x in range(6) for scale in ("", "@2x")]
        self.assertEqual(sorted(self.shares(square)), [0, 0, len(square)])
        self.assertGreater(min(self.shares(f"/v1/earth/1/biome/9/{10 * x}/99.png" for x in range(90))), 5)

    def test_no_request_fails_when_a_replica_is_killed_or_stopped_under_load(self):
        self.start()
        with Crowd(self.proxy.port, 12, scattered_tiles(20_000), apart=True, limit_s=120) as crowd:
            for replica, how in zip(self.replicas, (signal.SIGKILL, signal.SIGTERM)):
                wait_until(lambda: replica.metric(MISSES) >= 30)
                replica.stop(how)
                so_far = len(crowd.outcomes)
                wait_until(lambda: len(crowd.outcomes) >= so_far + 100)
        print(f"{len(crowd.outcomes)} requests while two replicas were ended: {crowd.statuses()}")
        self.assertEqual(set(crowd.statuses()), {200})

    def test_overload_takes_no_replica_out_of_service(self):
        self.start("--queue", 1)
        dear = (f"/v1/earth/{seed}/natural/14/0/0.png?size=512" for seed in range(100))
        self.assertEqual(set(fetch_all(self.proxy.port, 50, dear, apart=True).statuses()), {200, 503})
        before = [replica.metric(MISSES) for replica in self.replicas]
        for path in scattered_tiles(40):
            self.client.get(path)
        for replica, count in zip(self.replicas, before):
            self.assertGreater(replica.metric(MISSES), count)

    def test_a_greedy_client_is_limited_and_others_are_not(self):
        self.start()
        replies = (self.client.ask("/health") for _ in range(20_000))
        refusal = next(reply for reply in replies if reply.status != 200)
        self.assertEqual(refusal.status, 429)
        self.assertEqual(refusal.headers["Retry-After"], "1")
        self.assertEqual(refusal.headers["Access-Control-Allow-Origin"], "*")
        self.assertIn("too many", json.loads(refusal.body)["error"])
        with Client(self.proxy.port, source="127.0.0.2") as other:
            self.assertEqual(other.ask(TILE).status, 200)

    def test_tilejson_names_the_proxy_whatever_a_client_claims(self):
        self.start()
        claims = {"X-Forwarded-Host": "localhost:1", "X-Forwarded-Proto": "https",
                  "X-Forwarded-Prefix": "/elsewhere", "X-Forwarded-Port": "1",
                  "Forwarded": "host=localhost;proto=https"}
        [template] = json.loads(self.client.ask("/v1/earth/1/relief.json", claims).body)["tiles"]
        origin = f"http://{LOOPBACK}:{self.proxy.port}"
        self.assertTrue(template.startswith(origin + "/v1/"), template)
        portless = self.client.ask("/v1/earth/1/relief.json", {**claims, "Host": "localhost"})
        self.assertIn(b'"http://localhost/v1/', portless.body)
        tile = self.client.ask(template.removeprefix(origin).format(z=1, x=0, y=1))
        self.assertIn("immutable", tile.headers["Cache-Control"])

    def test_the_documented_path_prefix_works_through_an_outer_proxy(self):
        self.start("--public-url", "https://localhost/terrain")
        page = (ROOT / "docs/deployment.md").read_text()
        [example] = re.findall(r"```nginx\n(.*?)```", page, re.S)
        self.assertIn(f"//{LOOPBACK}:8080", example)
        location = example.replace(":8080", f":{self.proxy.port}")
        outer = self.stack.enter_context(Nginx(f"server {{ listen 80; {location} }}"))
        with Client(outer.port) as client:
            for seed in ("1", "a%2Fb", "a%2F%2Fb", "a%252Fb", "a%20b%3F%23"):
                described = json.loads(client.get(f"/terrain/v1/earth/{seed}/relief.json"))
                [template] = described["tiles"]
                self.assertTrue(template.startswith("https://localhost/terrain/v1/"), template)
                path = template.removeprefix("https://localhost").format(z=6, x=20, y=30)
                self.assertEqual(client.get(path),
                                 self.replicas[0].get(f"/v1/earth/{seed}/relief/6/20/30.png"))
            self.assertIn(b"Terrane", client.get("/terrain/"))

    def test_metrics_are_not_public(self):
        self.start("--public-url", "https://localhost/terrain")
        for path in ("/metrics", "/metrics?x", "/%6detrics", "/terrain/metrics"):
            self.assertEqual(self.client.ask(path).status, 404, path)
