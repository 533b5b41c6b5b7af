"""The wheel that `make` built and installed, and the sdist."""

import os
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

import pywb

ROOT = Path(__file__).parents[2]
MOST_BYTES = 6_000_000


@pytest.fixture
def wheel():
    if "PYWB_WHEELS" not in os.environ:
        pytest.skip("PYWB_WHEELS does not name the folder of the wheel")
    (found,) = Path(os.environ["PYWB_WHEELS"]).resolve().glob("*.whl")
    return found


def test_the_wheel_is_small_and_whole(wheel):
    with zipfile.ZipFile(wheel) as archive:
        held = set(archive.namelist())
    headers = {f"pywb/include/pywb/{path.name}" for path in (ROOT / "src/cpp/include/pywb").iterdir()}
    sets = {f"pywb/datasets/{path.name}" for path in (ROOT / "src/pywb/datasets").glob("*.csv")}
    others = {
        f"pywb/{name}" for name in ("capi.pxd", "capi.pyi", "_core.pyi", "py.typed", "cmake/pywbConfig.cmake")
    }
    assert headers and sets and held >= headers | sets | others
    assert {name for name in held if name.endswith(("pp", ".h", ".pyx"))} == headers
    assert wheel.stat().st_size < MOST_BYTES


@pytest.mark.skipif(sys.platform != "linux", reason="auditwheel is for Linux")
def test_auditwheel_makes_it_manylinux_and_has_nothing_to_add(wheel, tmp_path, run_python):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, "-m", "auditwheel", "repair", "-w", tmp_path, wheel]
    subprocess.run(command, check=True, env={**os.environ, "PATH": path})
    (repaired,) = tmp_path.glob("*manylinux*.whl")
    with zipfile.ZipFile(repaired) as archive:
        assert not [name for name in archive.namelist() if ".libs/" in name and not name.endswith("/")]
        archive.extractall(tmp_path / "site")
    code = "import pywb; print(pywb.__file__, round(pywb.fit(pywb.datasets.load('aarset')).loglik, 3))"
    printed = run_python(code, PYTHONPATH=str(tmp_path / "site")).stdout
    assert printed.split() == [str(tmp_path / "site/pywb/__init__.py"), "-202.506"]


def test_the_sdist_has_every_source(tmp_path):
    pytest.importorskip("pybind11")
    command = [sys.executable, "setup.py", "--quiet", "egg_info", "-e", tmp_path, "sdist", "-d", tmp_path]
    subprocess.run(command, cwd=ROOT, check=True)
    (sdist,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    kinds = (".cpp", ".hpp", ".h", ".py", ".pyi", ".pyx", ".pxd", ".csv", ".cmake", "CMakeLists.txt")
    built = ("src/pywb/include", "src/pywb/cmake")
    files = (path.relative_to(ROOT).as_posix() for path in (ROOT / "src").rglob("*"))
    assert {name for name in files if name.endswith(kinds) and not name.startswith(built)} <= held
    assert not [name for name in held if name.endswith(".so")]


def test_cmake_knows_the_version():
    assert (
        f'PACKAGE_VERSION "{pywb.__version__}"'
        in Path(pywb.get_cmake_dir(), "pywbConfigVersion.cmake").read_text()
    )
