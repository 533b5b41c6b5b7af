"""The manual's shell commands run, its links lead somewhere, and its conversions are right."""

import math
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from scipy import stats

import pywb

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
# Each of the others has its test: test_docstrings.py, bridges/test_cpp.py and bridges/test_cimport.py.
LANGUAGES = {"sh", "text", "python", "cpp", "cython"}


def blocks(page):
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text("utf-8"))


def commands(page):
    return [line for language, block in blocks(page) if language == "sh" for line in block.splitlines()]


def test_no_example_is_in_a_language_that_is_not_run():
    assert {language for page in PAGES for language, _ in blocks(page)} <= LANGUAGES


@pytest.mark.skipif(sys.platform == "win32", reason="needs a Unix shell")
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands(page, tmp_path):
    """Whatever a page shows as text must be in what its commands print."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    printed = ""
    for command in commands(page):
        if target := re.match(r"make (\w+)", command):  # These would start the tests again.
            assert re.search(rf"(?m)^{target[1]}:", (ROOT / "Makefile").read_text())
            continue
        done = subprocess.run(
            command,
            shell=True,
            cwd=tmp_path,
            env={**os.environ, "PATH": path},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, f"{command}: {done.stderr}"
        printed += done.stdout + done.stderr
    shown = [line for language, block in blocks(page) if language == "text" for line in block.splitlines()]
    assert [line for line in shown if line not in printed] == []


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"(?ms)^```.*?^```|`[^`\n]*`", "", page.read_text("utf-8"))
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", prose):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{name}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    paths = [page.relative_to(ROOT).as_posix() for page in PAGES[1:] if page.name != "index.md"]
    assert [path for path in paths if f"]({path}) |" not in readme] == []


def test_the_table_of_scipys_parameters():
    page = (ROOT / "docs/coming-from.md").read_text("utf-8")
    pairs = re.findall(r"(?m)^\| `([A-Z]\w+\(.*?\))` \| `(\w+\(.*?\))` \|", page.partition("## SciPy")[0])
    values = {"shape": 1.7, "scale": 3.0, "loc": 0.4, "mu": 0.9, "sigma": 0.6, "power": 2.3, "k": 0.8}
    assert len(pairs) == 13
    for ours, theirs in pairs:
        life = eval(f"pywb.{ours}", {"pywb": pywb}, values)
        same = eval(f"stats.{theirs}", {"stats": stats, "exp": math.exp}, values)
        assert life.cdf([1, 2, 5]) == pytest.approx(same.cdf([1, 2, 5]), rel=1e-12), ours


def test_no_guide_has_to_ask_for_the_best_limits():
    guides = {page.name: page.read_text("utf-8") for page in PAGES if page.parent.name == "guides"}
    assert [name for name, text in guides.items() if re.search(r"--method|method=", text)] == []
    assert [name for name, text in guides.items() if "--table" not in text] == []
