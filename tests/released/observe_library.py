"""What client.c prints."""

import subprocess

from observing import Facts


def observe(client: str) -> Facts:
    for line in subprocess.check_output([client], encoding="utf-8").splitlines():
        name, value = line.split("\t")
        yield name, value.strip()
