"""The replies of a server with the default settings."""

import json
import re
import urllib.parse

from observing import Facts, describe_tile, digest, without
from served import Client, Reply, Server

VALLEY = "x=8458400&y=14843936"
PILLARS = "13/1971/3446"
OUTPUTS = {
    "relief": "png jpg", "natural": "png jpg", "surface": "png jpg", "height": "png r16 f32",
    "terrarium": "png", "terrain-rgb": "png", "normal": "png", "biome": "png", "water": "png f32",
    "uplift": "png f32", "moisture": "png f32", "temperature": "png f32", "mesh": "glb",
}
TILES = [
    *(f"earth/1/{layer}/7/32/56.{end}" for layer, ends in OUTPUTS.items() for end in ends.split()),
    *(f"{world}/42/height/3/2/3.f32"
      for world in ("alpine", "archipelago", "compact", "desert", "karst")),
    *(f"earth/{seed}/height/0/0/0.r16"
      for seed in ("0", "18446744073709551615", "M%C3%B6%20Earth", "a%2Fb", "a+b", "7%20")),
    "earth/1/height/12/-5/7.r16?grid=corner&min=-6000&max=5000",
    "earth/1/height/7/32/56.png?min=0&max=1000",
    "earth/1/height/20/8796093022207/-8796093022208.f32?size=512",
    "earth/1/biome/7/32/56.png?size=512&grid=corner",
    "earth/1/moisture/7/32/56.f32?climate.rain=0.9&climate.rain=0.2",
    "earth/1/height/7/32/56.f32?Size=512&zoom=3&climate_rain=0&amp;max=1&access_token=a&error=x",
    "earth/1/natural/7/32/56.jpg?sun.height=0.2&sun.azimuth=90&cloud.cover=0.5&cloud.power=2",
    *(f"earth/1/{layer}/{PILLARS}.{end}" for layer, end in (
        ("height", "f32"), ("height", "f32?pillars=0"), ("terrarium", "png"),
        ("terrarium", "png?pillars=false"), ("terrain-rgb", "png?pillars=0"), ("mesh", "glb"),
        ("mesh", "glb?ground=0"), ("mesh", "glb?pillars=0&skirts=0&error=9&size=512"),
        ("mesh", "glb?ground=0&pillars=0"))),
]
POINTS = [VALLEY, f"{VALLEY}&z=5&climate.rain=0.2", "x=-1e12&y=3.5&z=20"]
RIVERS = [VALLEY, f"{VALLEY}&z=12&limit=40"]
# River mouths are left out, as the release had them wrong.
PLACES = [f"{VALLEY}&kind=peak", f"{VALLEY}&kind=volcano,crater,pillars,lake&limit=6",
          f"{VALLEY}&kind=rift,dunes,scenic&limit=3"]
TILEJSON = ["relief.json?format=jpg", "terrarium.json?size=512", "terrain-rgb.json",
            "height.json?min=0&max=9&climate.rain=0.2"]
ERRORS = ["/v1/nowhere/1/relief/0/0/0.png", "/v1/earth/1/nothing/0/0/0.png",
          "/v1/earth/1/relief/0/0/0.nothing", "/v1/earth/1/relief/a/0/0.png",
          "/v1/earth/1/relief/0/0/0.png?no.such=1", "/v1/earth/1/height/0/0/0.png?min=5&max=5",
          "/v1/earth/1/point?x=1", f"/v1/earth/1/places?{VALLEY}&kind=nothing"]


def head_of(reply: Reply) -> dict:
    names = ("Content-Type", "Cache-Control", "Access-Control-Allow-Origin")
    return {"status": reply.status, **{name: reply.headers[name] for name in names}}


def spots(client: Client) -> Facts:
    for query in POINTS:
        point = json.loads(client.get(f"/v1/earth/1/point?{query}"))
        yield f"point?{query}", point | {"slope": round(point["slope"], 3)}
    for query in RIVERS:
        river = json.loads(client.get(f"/v1/earth/1/river?{query}"))
        points = [[float(number) for number in point] for point in river["points"]]
        course = digest(str(points).encode())
        yield f"river?{query}", {"end": river["end"], "count": len(points), "points": course}
    for query in PLACES:
        places = json.loads(client.get(f"/v1/earth/1/places?{query}"))["places"]
        yield f"places?{query}", [one | {"distance": round(one["distance"])} for one in places]


def catalog(client: Client) -> Facts:
    listed = json.loads(client.get("/v1/worlds"))
    yield "catalog", dict.fromkeys(listed, True)
    for world in listed["worlds"]:
        yield f"world {world['name']}", world["parameters"]
    for row in listed["parameters"] + listed["light"]:
        yield f"parameter {row['name']}", without(row, "name", "summary")
    for row in listed["layers"]:
        extensions = dict.fromkeys(row["extensions"], True)
        facts = {"picture": row["picture"], "first": row["extensions"][0], "has": extensions}
        yield f"layer {row['name']}", facts
    yield "biomes", {row["name"]: row["id"] for row in listed["biomes"]}
    yield "place kinds", dict.fromkeys(listed["place_kinds"], True)


def documents(client: Client, port: int) -> Facts:
    for path in TILEJSON:
        reply = client.ask(f"/v1/earth/1/{path}")
        body = json.loads(reply.body)
        address, query = body["tiles"][0].replace(f":{port}/", ":PORT/").split("?")
        pairs = dict(urllib.parse.parse_qsl(query))
        tiles = {"address": address, "query": pairs | {"rev": "rev" in pairs}}
        yield path, head_of(reply) | without(body, "description") | {"tiles": tiles}
    proxy = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "example.com",
             "X-Forwarded-Prefix": "/maps"}
    tiles = json.loads(client.ask("/v1/earth/1/relief.json", proxy).body)["tiles"]
    yield "behind a proxy", tiles[0].split("?")[0]
    for path in ("/", "/v1/worlds", "/openapi.json", "/health", "/metrics"):
        yield path, head_of(client.ask(path))
    yield "health", json.loads(client.get("/health"))
    paths = json.loads(client.get("/openapi.json"))["paths"]
    yield "operations", {path: row["get"]["operationId"] for path, row in paths.items()}
    yield "metrics", dict(re.findall(r"^# TYPE (\w+) (\w+)", client.get("/metrics").decode(), re.M))


def protocol(client: Client) -> Facts:
    path = "/v1/earth/5/height/0/0/0.r16"
    first, again = client.ask(path), client.ask(path)
    yield "X-Cache", [first.headers["X-Cache"], again.headers["X-Cache"]]
    yield "If-None-Match", client.ask(path, {"If-None-Match": first.headers["ETag"]}).status
    revs = {world["name"]: world["rev"] for world in json.loads(client.get("/v1/worlds"))["worlds"]}
    yield "the current rev", head_of(client.ask(f"{path}?rev={revs['earth']}"))
    yield "an old rev", head_of(client.ask(f"{path}?rev=0123456789abcdef"))
    for method in ("HEAD", "OPTIONS", "DELETE"):
        client.connection.request(method, path)
        with client.connection.getresponse() as reply:
            reply.read()
            yield method, reply.status
    for path in ERRORS:
        reply = client.ask(path)
        yield path, head_of(reply) | {"explained": bool(json.loads(reply.body)["error"])}


def observe(binary: str) -> Facts:
    with Server(binary) as server, Client(server.port) as client:
        for path in TILES:
            reply = client.ask(f"/v1/{path}")
            body = describe_tile(reply.body, path) if reply.status == 200 else {}
            yield path, head_of(reply) | body
        yield from spots(client)
        yield from catalog(client)
        yield from documents(client, server.port)
        yield from protocol(client)
