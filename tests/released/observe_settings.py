"""What each setting does to a server, as a flag, as a variable and as a key of a file."""

import json
import re
import subprocess

from observing import ENVIRONMENT, FROZEN, Facts, digest, run, scratch, without
from served import PATIENCE_S, Client, free_port

SETTINGS = {
    "host": "127.0.0.1", "threads": 3, "cache_mb": 64, "queue": 7, "max_connections": 50,
    "timeout_s": 300, "max_age_s": 77, "public_url": "https://example.com/terrain",
    "cors_origin": "https://example.org", "access_log": "json", "simd": "scalar",
}
RANGES = {
    "port": (0, 65535), "threads": (1, 256), "cache_mb": (0, 1048576), "queue": (1, 4096),
    "max_connections": (1, 100000), "timeout_s": (1, 3600), "max_age_s": (0, 31536000),
}
RECIPES = [str(FROZEN / "worlds" / name) for name in ("mine.json", "unnamed.json")]


def flag_of(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def variable_of(key: str) -> str:
    return f"TERRANE_{key.upper()}"


def question(client: Client, port: int) -> dict:
    reply = client.ask("/v1/earth/1/height/0/0/0.r16")
    tiles = json.loads(client.get("/v1/earth/1/relief.json"))["tiles"][0]
    metrics = client.get("/metrics").decode()
    worlds = json.loads(client.get("/v1/worlds"))["worlds"]

    def total(name: str) -> float:
        return sum(map(float, re.findall(rf"^terrane_{name}\b.* (\S+)$", metrics, re.M)))

    return {
        "samples": digest(reply.body),
        "max_age_s": reply.headers["Cache-Control"],
        "cors_origin": reply.headers["Access-Control-Allow-Origin"],
        "public_url": tiles.split("/v1/")[0].replace(f":{port}", ":PORT"),
        "threads": total("workers"),
        "queue": total("queue_capacity"),
        "cache_mb": total("cache_budget_bytes") / 2**20,
        "recipes": {row["name"]: True for row in worlds},
        "simd": re.search(r'simd="(\w+)"', metrics)[1],
    }


def serve(binary: str, port: int, words: list, variables: dict[str, str]) -> dict:
    """`terrane health` is given the same variables."""
    with subprocess.Popen([binary, "serve", *map(str, words)], env=ENVIRONMENT | variables,
                          stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://([\d.]+):(\d+)/", server.stdout.readline())
            with Client(int(address[2])) as client:
                facts = question(client, port)
            where = [] if "TERRANE_PORT" in variables else ["--host", address[1], "--port", port]
            facts["health"] = run(binary, "health", *where, **variables)[0]
        finally:
            server.terminate()
            log = server.communicate(timeout=PATIENCE_S)[0]
    line = next((line for line in log.splitlines() if ".r16" in line), "")
    logged = dict.fromkeys(json.loads(line), True) if line[:1] == "{" else line.split()[1:5]
    return facts | {"host": address[1], "port": int(address[2]) == port, "access_log": logged,
                    "exit": server.returncode}


def observe(binary: str) -> Facts:
    port = free_port()
    settings = SETTINGS | {"port": port}
    flags = [word for key, value in settings.items() for word in (flag_of(key), value)]
    variables = {variable_of(key): str(value) for key, value in settings.items()}
    # The default instruction set and number of threads depend on the machine.
    yield "defaults", without(serve(binary, port, [f"--port={port}"], {}), "simd", "threads")
    yield "flags", serve(binary, port, flags + [f"--recipes={path}" for path in RECIPES], {})
    yield "variables", serve(binary, port, [], variables | {"TERRANE_RECIPES": ":".join(RECIPES)})
    example = ["--config", FROZEN / "server.example.json", "--port", port]
    yield "the example file", without(serve(binary, port, example, {}), "simd")
    with scratch() as folder:
        path = folder / "server.json"
        (folder / "beside").symlink_to(FROZEN / "worlds")
        path.write_text(json.dumps(settings | {"recipes": ["beside"]}))
        yield "a file", serve(binary, port, ["--config", path], {})
        over = {"TERRANE_CONFIG": str(path), "TERRANE_QUEUE": "8", "TERRANE_THREADS": "1",
                "TERRANE_CORS_ORIGIN": "none", "TERRANE_CACHE_MB": "",
                "TERRANE_PORT": "tcp://127.0.0.1:1"}
        yield "flags over variables over a file", serve(binary, port, ["--queue", 9], over)
        for key, ends in RANGES.items():
            for end in ends:
                path.write_text(json.dumps({key: end}))
                yield f"{key} may be {end}", run(binary, "check", path)[0]
    # Some show no effect above, but a bad value proves that each is read.
    for key in settings:
        bad = variables | {variable_of(key): "?"}
        yield f"a bad {variable_of(key)}", run(binary, "serve", **bad)[0]
