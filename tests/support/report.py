"""Measured figures as a Markdown table."""

from __future__ import annotations

import dataclasses
import os
import pathlib
import re
import subprocess
from collections.abc import Iterable, Sequence


@dataclasses.dataclass
class Figure:
    what: str
    measured: str
    target: str = ""
    met: bool = True

    def cells(self) -> list[str]:
        verdict = ("yes" if self.met else "**no**") if self.target else ""
        return [self.what, self.measured, self.target, verdict]


def table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def figure_table(figures: Iterable[Figure]) -> str:
    return table(["What", "Measured", "Target", "Met"], (figure.cells() for figure in figures))


def describe_setting(binary: str) -> str:
    version = subprocess.check_output([binary, "--version"], text=True).strip()
    model = re.search(r"model name\s*: (.*)", pathlib.Path("/proc/cpuinfo").read_text())
    cores = len(os.sched_getaffinity(0))
    return f"Measured with {version} on {cores} cores of {model[1] if model else os.uname().machine}."


def write_section(page: pathlib.Path, name: str, text: str) -> None:
    """Replaces what lies between the page's `<!-- name -->` and `<!-- end -->`."""
    before, begin, rest = page.read_text().partition(f"<!-- {name} -->\n")
    _, end, after = rest.partition("<!-- end -->")
    if not end:
        raise ValueError(f"{page} has no section named {name}")
    page.write_text(f"{before}{begin}{text}\n\n{end}{after}")
