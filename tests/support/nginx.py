"""A private nginx on loopback, which needs no root and writes only in a temporary folder."""

from __future__ import annotations

import pathlib
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Sequence

from served import LOOPBACK, PATIENCE_S, free_port, wait_until
from tools import find_tool

MAIN_FILE = """
daemon off;
pid nginx.pid;
worker_processes {workers};
events {{}}
http {{
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    scgi_temp_path scgi;
    uwsgi_temp_path uwsgi;
    include site.conf;
}}
"""


class Nginx:
    """Runs `site`, the inside of an http block, on a free port in place of its `listen 80`."""

    def __init__(self, site: str, workers: int = 1, wrapper: Sequence[str] = ()) -> None:
        if site.count("listen ") != 1 or "listen 80;" not in site:
            raise ValueError("the site must have `listen 80;` and no other listener")
        self.port = free_port()
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="terrane-nginx-"))
        self.folder.chmod(0o755)  # under root, the workers run as another user
        (self.folder / "nginx.conf").write_text(MAIN_FILE.format(workers=workers))
        site = site.replace("listen 80;", f"listen {LOOPBACK}:{self.port};")
        (self.folder / "site.conf").write_text(site)
        program = find_tool("nginx")
        self.process = subprocess.Popen(
            [*wrapper, program, "-p", self.folder, "-c", "nginx.conf", "-e", "error.log"])

    def __enter__(self) -> Nginx:
        wait_until(self._is_listening)
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE_S)
        shutil.rmtree(self.folder)

    def _is_listening(self) -> bool:
        if self.process.poll() is not None:
            raise RuntimeError("nginx did not start: " + (self.folder / "error.log").read_text())
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0
