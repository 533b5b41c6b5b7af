"""Write each topic's tables into the docs, between its markers."""

import os
import platform
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

import pywb

DOCS = Path(__file__).resolve().parent.parent / "docs"
PAGES = {"coverage": "limits.md"}
PACKAGES = (
    "numpy",
    "scipy",
    "edi-kernels",
    "survival",
    "surpyval",
    "reliability",
    "lifelines",
    "predictr",
    "repyability",
    "jax",
    "numpyro",
    "nutpie",
)


class Detail(str):
    """A line that a run prints, and that is too fine for the docs."""


def details(lines: Iterable[str]) -> Iterable[str]:
    """Return those lines as details."""
    return map(Detail, lines)


def row(*cells: object) -> str:
    """Return one line of a Markdown table."""
    return "| " + " | ".join(map(str, cells)) + " |"


def header(*cells: str) -> str:
    """Return the first two lines of a Markdown table."""
    return row(*cells) + "\n" + "|---" * len(cells) + "|"


def ratio(value: float) -> str:
    """Return a ratio to three figures."""
    return f"{float(f'{value:.3g}'):,g}x"


def machine() -> Iterable[str]:
    """Yield what the figures were measured on."""
    cpus = Path("/proc/cpuinfo")
    lines = cpus.read_text().splitlines() if cpus.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    processor = next(names, platform.machine())
    yield f"Measured on {processor}, with {os.cpu_count()} CPUs and `{pywb.build_info()['simd']}`."
    yield f"Python {platform.python_version()}, " + ", ".join(f"{p} {version(p)}" for p in PACKAGES) + "."


def write(topic: str, lines: Sequence[str]) -> None:
    """Replace the topic's part of the page, and leave the rest as it is."""
    page = DOCS / PAGES.get(topic, "benchmarks.md")
    opening, closing = f"<!-- bench: {topic} -->", f"<!-- end: {topic} -->"
    before, opened, rest = page.read_text(encoding="utf-8").partition(opening)
    _, closed, after = rest.partition(closing)
    if not (opened and closed):
        raise ValueError(f"{page} needs the line {opening} and, after it, {closing}")
    kept = "\n".join(line for line in lines if not isinstance(line, Detail)).strip()
    page.write_text(f"{before}{opening}\n\n{kept}\n\n{closing}{after}", encoding="utf-8")
