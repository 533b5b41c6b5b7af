"""C++ programs build against the installed package, and the core's own tests pass on it."""

import math
import re
import sys
from pathlib import Path

import pytest
from bridges.programs import ROOT, build, run

import pywb

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="runs programs by their Unix paths")


def test_the_example_prints_what_python_finds(tmp_path):
    build(ROOT / "examples/cpp", tmp_path)
    printed = run(tmp_path / "fit_aarset")
    fit = pywb.fit(pywb.datasets.load("aarset"), "tri-weibull")
    b10 = fit.quantile(0.1, method="profile")
    assert "log-likelihood -202.506" in printed.stdout and not printed.stderr
    assert f"{fit.params['shape'][2]:.3f} +- {fit.se['shape'][2]:.3f}" in printed.stdout
    assert f"limits {b10.lower:.2f} and {b10.upper:.2f}" in printed.stdout


def test_the_programs_in_the_docs_run(tmp_path):
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    blocks = [block for page in pages for block in re.findall(r"(?ms)^```cpp\n(.*?)^```", page.read_text())]
    programs = [block for block in blocks if "int main" in block]
    assert programs
    for number, program in enumerate(programs):
        folder = tmp_path / str(number)
        folder.mkdir()
        (folder / "fit_aarset.cpp").write_text(program)
        (folder / "CMakeLists.txt").write_text((ROOT / "examples/cpp/CMakeLists.txt").read_text())
        build(folder, folder / "build")
        assert run(folder / "build/fit_aarset").stdout


def test_the_new_family_in_the_docs_is_what_it_says(tmp_path):
    (family,) = re.findall(r"(?ms)^```cpp\n(.*?)^```", (ROOT / "docs/adding-a-family.md").read_text())
    (tmp_path / "fit_aarset.cpp").write_text(f"""
        #include <cmath>
        #include <cstdio>
        #include "models/families/families.hpp"
        #include "models/model.hpp"
        using namespace pywb::core;
        {family}
        int main() {{
          std::printf("%.17g", Model(only<Gompertz>(), {{3, 2}})(pywb::Function::cumhazard, 1));
        }}
    """)
    project = (ROOT / "examples/cpp/CMakeLists.txt").read_text()
    internals = f'target_include_directories(fit_aarset PRIVATE "{ROOT}/src/cpp")\n'
    (tmp_path / "CMakeLists.txt").write_text(project + internals)
    build(tmp_path, tmp_path / "build")
    assert float(run(tmp_path / "build/fit_aarset").stdout) == pytest.approx(3 * math.expm1(0.5), rel=1e-14)


def test_the_core_passes_its_own_tests_and_prints_nothing(tmp_path):
    build(ROOT / "tests/core", tmp_path)
    for program in ("core_tests", "memory_tests", "c_tests"):
        done = run(tmp_path / program)
        assert re.fullmatch(r"[1-9]\d* passed, 0 failed\n", done.stdout + done.stderr)


def test_the_public_headers_include_no_internal_one():
    headers = list(Path(pywb.get_include()).rglob("*.h*"))
    included = {name for header in headers for name in re.findall(r'#include "(.*)"', header.read_text())}
    assert included and included <= {f"pywb/{header.name}" for header in headers}


@pytest.mark.skipif(sys.platform != "linux", reason="reads an ELF library")
def test_the_core_cannot_print_or_exit_and_needs_no_python():
    needed = run("nm", "-D", "--undefined-only", Path(pywb.__file__).with_name("libpywb.so")).stdout
    names = {line.split()[-1].partition("@")[0] for line in needed.splitlines()}
    loud = {"printf", "fprintf", "puts", "fputs", "fwrite", "write", "perror", "_ZSt4cout", "_ZSt4cerr"}
    assert "getenv" in names and not names & (loud | {"exit", "_exit", "abort", "__assert_fail"})
    assert not [name for name in names if name.startswith(("Py", "_Py"))]
