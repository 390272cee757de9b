"""The viewer's files, /v1/worlds, /openapi.json and /metrics."""

import gzip
import json
import re
import subprocess
import urllib.parse

import jsonschema
from harness import ServedTest, tile
from tools import find_tool

EXAMPLES = {"world": "earth", "seed": 1, "layer": "relief", "z": 2, "x": -3, "y": 1}


class Documents(ServedTest):
    def test_the_viewer_and_what_it_links_are_served_under_a_policy(self):
        page = self.server.request("/")
        self.assertIn("text/html", page.getheader("Content-Type"))
        self.assertIn("default-src 'none'", page.getheader("Content-Security-Policy"))
        self.assertNotIn("unsafe", page.getheader("Content-Security-Policy"))
        links = re.findall(r'<(?:script|link)[^>]* (?:src|href)="([^":]+)"', page.body.decode())
        self.assertTrue(links)
        for link in links:
            reply = self.server.request(urllib.parse.urljoin("/", link))
            self.assertEqual((reply.status, reply.getheader("X-Content-Type-Options")), (200, "nosniff"))

    def test_documents_are_gzipped_and_revalidated(self):
        for path in ("/", "/vendor/leaflet.js", "/v1/worlds", "/openapi.json"):
            plain = self.server.request(path)
            packed = self.server.request(path, Accept_Encoding="br, gzip")
            self.assertEqual(gzip.decompress(packed.body), plain.body)
            self.assertEqual([reply.getheader("Content-Encoding") for reply in (plain, packed)], [None, "gzip"])
            self.assertEqual((plain.getheader("Vary"), plain.getheader("Cache-Control")),
                             ("Accept-Encoding", "no-cache"))
            etag = packed.getheader("ETag")
            self.assertEqual(self.server.request(path, Accept_Encoding="gzip", If_None_Match=etag).status, 304)
            self.assertEqual(self.server.request(path, If_None_Match=etag).status, 200)

    def test_worlds_lists_every_parameter_within_its_range(self):
        catalogue = self.server.json("/v1/worlds")
        self.assertEqual(catalogue["worlds"][0]["parameters"],
                         {p["name"]: p["default"] for p in catalogue["parameters"]})
        self.assertEqual(len({world["rev"] for world in catalogue["worlds"]}), len(catalogue["worlds"]))
        for world in catalogue["worlds"]:
            for p in catalogue["parameters"]:
                self.assertTrue(p["min"] <= world["parameters"][p["name"]] <= p["max"])
        legend = next(layer["legend"] for layer in catalogue["layers"] if layer["name"] == "temperature")
        values = [stop["value"] for stop in legend["stops"]]
        self.assertTrue(len(values) > 1 and values == sorted(values))

    def test_metrics_pass_promtool_and_count(self):
        def counts():
            return [self.server.metric(series) for series in (
                'terrane_requests_total{route="tile",status="200"}',
                'terrane_requests_total{route="tile",status="404"}',
                'terrane_request_duration_seconds_bucket{route="tile",le="+Inf"}',
                'terrane_cache_hits_total{cache="tile"}', 'terrane_cache_misses_total{cache="tile"}',
                'terrane_cache_entries{cache="tile"}', "terrane_render_duration_seconds_count")]

        before = counts()
        for path in (tile(seed=5), tile(seed=5), tile(seed=5), tile("nothing")):
            self.server.request(path)
        self.assertEqual([a - b for a, b in zip(counts(), before)], [3, 1, 4, 2, 1, 1, 1])
        budgets = [self.server.metric(f'terrane_cache_budget_bytes{{cache="{c}"}}') for c in ("tile", "block")]
        self.assertEqual(sum(budgets), 256 << 20)
        checked = subprocess.run([find_tool("promtool"), "check", "metrics"],
                                 input=self.server.get("/metrics"), capture_output=True,
                                 check=False)
        self.assertEqual((checked.returncode, checked.stdout + checked.stderr), (0, b""))


class OpenApi(ServedTest):
    """Everything that the description says is tried on the real routes."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.api = cls.server.json("/openapi.json")

    def resolve(self, item):
        if "$ref" not in item:
            return item
        _, *keys = item["$ref"].split("/")
        return self.api[keys[0]][keys[1]][keys[2]]

    def operations(self):
        for pattern, item in self.api["paths"].items():
            parameters = [self.resolve(p) for p in item["get"]["parameters"]]
            yield pattern, item["get"], parameters

    def request(self, pattern, parameters, changes):
        values = {p["name"]: EXAMPLES[p["name"]] for p in parameters if p.get("required")} | changes
        query = {k: v for k, v in values.items() if f"{{{k}}}" not in pattern}
        return self.server.request(pattern.format(**values) + "?" + urllib.parse.urlencode(query, safe="+"))

    def test_it_lists_every_layer_and_route(self):
        expected = {"/", "/health", "/metrics", "/openapi.json", "/v2/{world}/{seed}/start"}
        for prefix in ("/v1", "/v2"):
            ends = [f"{layer['name']}/{{z}}/{{x}}/{{y}}.{extension}"
                    for layer in self.server.json(f"{prefix}/worlds")["layers"] for extension in layer["extensions"]]
            ends += ["point", "river", "places", "{layer}.json"]
            expected |= {f"{prefix}/worlds", *(prefix + "/{world}/{seed}/" + end for end in ends)}
        self.assertEqual(set(self.api["paths"]), expected)
        names = [operation["operationId"] for _, operation, _ in self.operations()]
        self.assertEqual(len(names), len(set(names)))

    def test_replies_fit_their_schemas(self):
        for pattern, operation, parameters in self.operations():
            with self.subTest(pattern=pattern):
                self.assertEqual([p["name"] for p in parameters if p["in"] == "path"],
                                 re.findall(r"{(\w+)}", pattern))
                reply = self.request(pattern, parameters, {})
                [(content_type, media)] = operation["responses"]["200"]["content"].items()
                self.assertEqual(reply.status, 200)
                self.assertEqual(reply.getheader("Content-Type").split(";")[0], content_type)
                if content_type == "application/json":
                    jsonschema.Draft4Validator(media["schema"]).validate(json.loads(reply.body))

    def test_stated_defaults_change_nothing(self):
        for pattern, _, parameters in self.operations():
            defaults = {p["name"]: p["schema"]["default"] for p in parameters if "default" in p["schema"]}
            if defaults and not pattern.endswith(".json"):
                plain, spelt = (self.request(pattern, parameters, changes) for changes in ({}, defaults))
                self.assertEqual((spelt.getheader("X-Cache"), spelt.body), ("HIT", plain.body), pattern)

    def test_stated_limits_are_the_real_ones(self):
        tried = set()
        for pattern, operation, parameters in self.operations():
            error = self.resolve(operation["responses"]["default"])["content"]["application/json"]["schema"]
            for parameter in parameters:
                schema = parameter["schema"]
                jsonschema.Draft4Validator.check_schema(schema)
                if schema["type"] == "object":
                    name, schema = next(iter(schema["properties"].items()))
                else:
                    name = parameter["name"]
                if pattern.endswith(".json") and name not in ("world", "layer", "size"):
                    continue  # which of the others it reads depends on the layer
                bad = ["other"] if "enum" in schema else []
                good = schema.get("enum", [])
                if "maximum" in schema:
                    top = schema["maximum"] - schema.get("exclusiveMaximum", False)
                    bad += [schema["minimum"] - 1, top + 1]
                    good = {"min": [schema["minimum"]], "max": [top]}.get(name, [schema["minimum"], top])
                with self.subTest(pattern=pattern, name=name):
                    for value in bad:
                        reply = self.request(pattern, parameters, {name: value})
                        self.assertIn(reply.status, (400, 404))
                        jsonschema.Draft4Validator(error).validate(json.loads(reply.body))
                    for value in good if (name, str(schema)) not in tried else ():
                        self.assertEqual(self.request(pattern, parameters, {name: value}).status, 200)
                tried.add((name, str(schema)))
