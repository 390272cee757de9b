"""Methods, caching headers, CORS, proxies and logs."""

import json
import unittest

from harness import ServedTest, Server, read_reply, tile

ROUTES = ("/", "/health", "/openapi.json", "/v1/worlds", "/v1/earth/1/relief.json",
          "/v1/earth/1/point?x=0&y=0&z=3", "/v1/earth/1/river?x=0&y=0&z=3",
          "/v1/earth/1/places?x=0&y=0&kind=crater&limit=1", tile(), "/nowhere")


class Protocol(ServedTest):
    def test_every_route_answers_three_methods_on_one_connection(self):
        self.server.get("/health")
        first_socket = self.server.connection.sock
        for path in ROUTES:
            with self.subTest(path=path):
                head, get, options = (self.server.request(path, m) for m in ("HEAD", "GET", "OPTIONS"))
                self.assertEqual((head.status, head.body), (get.status, b""))
                self.assertEqual(head.getheader("Content-Length"), str(len(get.body)))
                self.assertEqual(options.status, 204)
                self.assertIn("GET", options.getheader("Access-Control-Allow-Methods"))
                for reply in (head, get, options):
                    self.assertEqual(reply.getheader("Access-Control-Allow-Origin"), "*")
        self.assertIs(self.server.connection.sock, first_socket)

    def test_other_methods_are_refused(self):
        for method in ("POST", "PUT", "DELETE"):
            self.assert_refused(tile(), 405, "GET, HEAD, OPTIONS", method)
        self.assertEqual(self.server.request("/", "POST").getheader("Allow"), "GET, HEAD, OPTIONS")

    def test_a_body_is_refused_and_never_read_as_a_request(self):
        body = b"GET /health HTTP/1.1\r\nHost: a\r\n\r\n"
        for headers in (f"Content-Length: {len(body)}", "Transfer-Encoding: chunked",
                        f"Content-Length: 0\r\nContent-Length: {len(body)}"):
            connection = self.server.connect()
            connection.sendall(f"GET /health HTTP/1.1\r\nHost: a\r\n{headers}\r\n\r\n".encode() + body)
            received = connection.makefile("rb").read()
            self.assertTrue(received.startswith(b"HTTP/1.1 400"), received)
            self.assertEqual(received.count(b"HTTP/1.1"), 1)

    def test_pipelined_requests_are_answered_in_order(self):
        paths = [tile("height", (3, 0, 3), "r16"), "/health", tile(zxy=(3, 1, 3))]
        connection = self.server.connect()
        requests = [f"GET {path} HTTP/1.1\r\nHost: a\r\n" for path in paths]
        connection.sendall(("\r\n".join(requests) + "Connection: close\r\n\r\n").encode())
        received = connection.makefile("rb").read()
        places = [received.index(self.server.get(path)) for path in paths]
        self.assertEqual(places, sorted(places))

    def test_broken_requests_leave_the_server_well(self):
        for text in (b"\xff\x00\r\n\r\n", b"GET\r\n\r\n", b"GET / HTTP/9.9\r\n\r\n", b"GET  HTTP/1.1\r\n\r\n",
                     b"GET /health HTTP/1.1\r\nX: " + b"a" * 40000 + b"\r\n\r\n",
                     b"GET / HTTP/1.1\r\nCookie: " + b"a=1; " * 3000 + b"\r\n\r\n",
                     b"GET / HTTP/1.1\r\n" + b"a: 1\r\n" * 3000 + b"\r\n", b"GET /health HTTP/1.1\r\nHo"):
            connection = self.server.connect()
            try:
                connection.sendall(text)
                if text.endswith(b"\r\n\r\n"):
                    connection.recv(1)
            except OSError:
                pass
            connection.close()
            self.assertEqual(self.server.json("/health"), {"status": "ok"})

    def test_a_tile_is_a_miss_and_then_a_hit(self):
        queries = ("", "", "access_token=a&v=2", "size=256&rev=old", "size=512")
        replies = [self.server.request(tile(zxy=(3, 2, 3), query=query)) for query in queries]
        self.assertEqual([reply.getheader("X-Cache") for reply in replies],
                         ["MISS", "HIT", "HIT", "HIT", "MISS"])
        self.assertEqual(len({(reply.getheader("ETag"), reply.body) for reply in replies}), 2)
        self.assertIn("X-Cache", replies[0].getheader("Access-Control-Expose-Headers"))

    def test_an_etag_holds_on_another_replica(self):
        first = self.server.request(tile(zxy=(3, 3, 3)))
        etag = first.getheader("ETag")
        with Server("--cache-mb", 0) as other:
            for server in (self.server, other):
                again = server.request(tile(zxy=(3, 3, 3)), If_None_Match=f'"x", W/{etag}')
                self.assertEqual((again.status, again.getheader("ETag")), (304, etag))
                self.assertEqual(again.getheader("Content-Length"), str(len(first.body)))
                self.assertEqual(again.getheader("Cache-Control"), first.getheader("Cache-Control"))
            self.assertEqual(other.request(tile(zxy=(3, 4, 3)), If_None_Match=etag).status, 200)

    def send_lines(self, path, *lines):
        connection = self.server.connect()
        text = "\r\n".join([f"GET {path} HTTP/1.1", "Host: a", *lines, "\r\n"])
        connection.sendall(text.encode())
        return read_reply(connection)

    def test_every_if_none_match_line_counts(self):
        for path in (tile(), "/v1/worlds"):
            etag = self.server.request(path).getheader("ETag")
            for tags, status in ((['"a"', etag], 304), ([etag, '"a"'], 304), (['"a"', '"b"'], 200),
                                 (['"a"', '"b"', f'"c", W/{etag}'], 304)):
                lines = [f"if-none-match: {tag}" for tag in tags]
                self.assertEqual(self.send_lines(path, *lines, f"X: {etag}").status, status, tags)

    def test_32_kib_of_headers_fit_whatever_they_hold(self):
        for path in ("/", tile(), "/health?" + "v&" * 100 + "v" * 7900):
            room = 32768 - len(f"GET {path} HTTP/1.1\r\nHost: a\r\n\r\n")
            for name, count in (("X-Padding", 1), ("Cookie", 1), ("Cookie", 8), ("X-Padding", 99)):
                line = (f"{name}: " + "a=1; " * 7000)[:room // count - 2]
                self.assertEqual(self.send_lines(path, *[line] * count).status, 200, (name, count))
        self.assertEqual(self.send_lines("/", "X-Padding: " + "a" * 41000).status, 431)

    def test_only_the_current_rev_is_immutable(self):
        rev = self.server.json("/v1/worlds")["worlds"][0]["rev"]
        for query, expected in ((f"rev={rev}", "public, max-age=31536000, immutable"),
                                ("rev=0", "public, max-age=300"), ("", "public, max-age=300")):
            self.assertEqual(self.server.request(tile(query=query)).getheader("Cache-Control"), expected)

    def test_tilejson_leads_to_its_tiles(self):
        described = self.server.json("/v1/earth/a%2Fb%20%7Bx%7D/terrarium.json?size=512&access_token=a")
        self.assertEqual((described["tilejson"], described["encoding"], described["tileSize"]),
                         ("3.0.0", "terrarium", 512))
        self.assertNotIn("access_token", described["tiles"][0])
        path = described["tiles"][0].removeprefix("http://{}:{}".format(*self.server.address))
        reply = self.server.request(path.format(z=3, x=4, y=2))
        self.assertIn("immutable", reply.getheader("Cache-Control"))
        self.assertEqual(reply.body,
                         self.server.get(tile("terrarium", query="size=512", seed="a%2Fb%20%7Bx%7D")))
        self.assertEqual(self.server.json("/v1/earth/1/terrain-rgb.json")["encoding"], "mapbox")
        picture = self.server.json("/v1/earth/1/natural.json?format=jpg&sun.height=0.5")
        self.assertNotIn("encoding", picture)
        self.assertIn(".jpg?sun.height=0.5&rev=", picture["tiles"][0])
        self.assert_refused("/v1/earth/1/relief.json?size=1", 400, "256 or 512")
        self.assert_refused("/v1/earth/1/nothing.json", 404, "unknown layer")

    def test_tilejson_follows_the_proxy(self):
        path = "/v1/earth/1/relief.json"
        for headers, start in (
            ({"Host": "[::1]:81"}, "http://[::1]:81/v1/"),
            ({"Host": "a.example", "X_Forwarded_Proto": "https"}, "https://a.example/v1/"),
            ({"X_Forwarded_Host": "b.example, inner", "X_Forwarded_Prefix": "/maps/"},
             "http://b.example/maps/v1/"),
            ({"Host": "a.example", "X_Forwarded_Prefix": "/"}, "http://a.example/v1/"),
        ):
            self.assertTrue(self.server.json(path, **headers)["tiles"][0].startswith(start), headers)
        self.assertEqual(self.server.request(path).getheader("Cache-Control"), "no-store")
        self.assert_refused(path, 400, "Host must be", Host='a"<b>')
        self.assert_refused(path, 400, "http or https", X_Forwarded_Proto="javascript")

    def test_tilejson_follows_forwarded_and_the_forwarded_port(self):
        path = "/v1/earth/1/relief.json"
        port, host, proto = "X-Forwarded-Port", "X-Forwarded-Host", "X-Forwarded-Proto"
        for headers, origin in (
            ({port: "8443, 80", proto: "https"}, "https://inner:8443"),
            ({port: "81", host: "a.example"}, "http://a.example:81"),
            ({port: "81", host: "[::1]"}, "http://[::1]:81"),
            ({port: "81", host: "a.example:82"}, "http://a.example:82"),
            ({port: "443", proto: "https"}, "https://inner"),
            ({port: "80", proto: "https", host: "a.example"}, "https://a.example"),
            ({"Forwarded": "for=192.0.2.1;proto=https;host=a.example"}, "https://a.example"),
            ({"Forwarded": 'Host="[::1]:81"; PROTO="HTTPS", host=b'}, "https://[::1]:81"),
            ({"Forwarded": r'by="x\";host=b,";host=a.example', port: "81"}, "http://a.example:81"),
            ({"Forwarded": "for=192.0.2.1, host=b;proto=https"}, "http://inner:8080"),
            ({"Forwarded": "host=b;proto=https", host: "a.example"}, "https://a.example"),
            ({"Forwarded": ';;="'}, "http://inner:8080"),
        ):
            [template] = self.server.json(path, Host="inner:8080", **headers)["tiles"]
            self.assertEqual(template.partition("/v1/")[0], origin, headers)
        for bad in ("0", "65536", "http", "80/x", "1" * 300):
            self.assert_refused(path, 400, "X-Forwarded-Port must be", X_Forwarded_Port=bad)
        for bad in ('host="a/<b>"', 'host="a', "host=" + "a" * 257):
            self.assert_refused(path, 400, "Forwarded's host must be", Forwarded=bad)
        self.assert_refused(path, 400, "Forwarded's proto must be", Forwarded="proto=ftp")


class Settings(unittest.TestCase):
    def test_a_public_url_works_with_its_prefix_on_or_off(self):
        with Server("--public-url", "https://example.com/my/maps/") as server:
            for path in ROUTES[:-1]:
                self.assertEqual(server.get("/my/maps" + path), server.get(path))
            described = server.json("/v1/earth/1/relief.json", X_Forwarded_Host="other")
            self.assertTrue(described["tiles"][0].startswith("https://example.com/my/maps/v1/earth/"))
            self.assertEqual(server.json("/openapi.json")["servers"],
                             [{"url": "https://example.com/my/maps"}])
            moved = server.request("/my/maps")
            self.assertEqual((moved.status, moved.getheader("Location")),
                             (308, "https://example.com/my/maps/"))
            self.assertEqual(server.request("/my/mapsx/health").status, 404)

    def test_cors_and_max_age_can_be_set(self):
        for origin, expected in (("https://example.com", "https://example.com"), ("none", None)):
            with Server("--cors-origin", origin, "--max-age-s", 7) as server:
                reply = server.request(tile())
                self.assertEqual(reply.getheader("Access-Control-Allow-Origin"), expected)
                self.assertEqual(reply.getheader("Cache-Control"), "public, max-age=7")

    def logged(self, form):
        with Server("--access-log", form) as server:
            size = len(server.get(tile(query="access_token=hush"), X_Forwarded_For="192.0.2.1, inner"))
            server.connection.close()
            connection = server.connect()
            connection.sendall(b'HEAD /"\x1b\xff HTTP/1.1\r\nHost: a\r\n\r\n')
            read_reply(connection, "HEAD")
            return size, server.first_line, server.stop().splitlines()

    def test_json_log(self):
        size, first_line, lines = self.logged("json")
        self.assertEqual(json.loads(first_line)["message"], "serving")
        found, missing = sorted(map(json.loads, lines), key=lambda line: line["status"])
        self.assertGreater(found.pop("duration_ms"), 0)
        self.assertRegex(found.pop("time"), r"^\d{4}-\d\d-\d\dT[\d:.]{12}Z$")
        self.assertEqual(found, {"client": "127.0.0.1", "forwarded_for": "192.0.2.1", "method": "GET",
                                 "url": tile(query="access_token=hidden"), "status": 200,
                                 "bytes": size, "cache": "MISS"})
        self.assertEqual((missing["url"], missing["status"], missing["bytes"]), ("/%22%1B%FF", 404, 0))

    def test_text_log_and_none(self):
        self.assertEqual(sorted(line.split()[2:5] for line in self.logged("text")[2]),
                         [["GET", tile(query="access_token=hidden"), "200"], ["HEAD", "/%22%1B%FF", "404"]])
        self.assertEqual(self.logged("off")[2], [])

    def test_a_log_that_nobody_reads_does_not_stall_replies(self):
        with Server("--access-log", "text") as server:
            for _ in range(1300):
                server.get("/health?" + "v" * 2000)
            self.assertGreater(server.metric("terrane_access_log_lost_lines_total"), 0)
