"""The C interface from C, Rust and ctypes, and its binary layout. tests/core/from_c.c has the rest."""

import ctypes
import os
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_size_t, c_void_p

import numpy as np
import pytest
from bridges.programs import FLAGS, PACKAGE, ROOT, build, run
from numpy.testing import assert_allclose

import pywb

on_unix = pytest.mark.skipif(sys.platform == "win32", reason="runs a compiler")
HEADER = re.sub(r"(?s)/\*.*?\*/", "", (PACKAGE / "include/pywb/pywb.h").read_text())
# Each field of every struct fills eight bytes on a 64-bit machine, so its place here is its offset. A release
# may add fields at the end of a struct that has a size, or take them out of `reserved`, and nothing else.
LAYOUTS = {
    "pywb_rows": "size rows time failed upper count entry cutoff mode",
    "pywb_fit_options": "size modes fixed_count fixed_names fixed_values max_shape workers",
    "pywb_fit_info": "size status note_count notes parameter_count names values se loglik aic",
    "pywb_limit_options": "size given replicates seed workers",
    "pywb_covariates": "size count names values laws batch",
    "pywb_fleet": "size cohort_count ages units sale_count sale_times sold warranty seed",
    "pywb_estimate": "value lower upper note_count",
    "pywb_test": "statistic pvalue note_count",
    "pywb_count": "expected lower upper upper_if_wear_out note_count",
}


def b10_line():
    data = pywb.LifeData([12, 30, 45, 51, 70, 80], [1, 1, 1, 0, 1, 0])
    found = pywb.fit(data, "weibull").quantile(0.1, 0.9, "calibrated", "lower")
    return f"B10 life {found.value:.6f}, at least {found.lower:.6f}"


@on_unix
def test_an_installed_c_program_finds_the_library(tmp_path):
    build(ROOT / "examples/c", tmp_path / "build")
    run("cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "installed")
    shutil.rmtree(tmp_path / "build")
    assert run(tmp_path / "installed/bin/b10").stdout.splitlines()[0] == b10_line()


@on_unix
def test_a_rust_program(tmp_path):
    if not shutil.which("rustc") and not os.environ.get("PYWB_NEEDS_RUST"):
        pytest.skip("rustc is not installed")
    linking = ["-L", PACKAGE, "-C", f"link-arg=-Wl,-rpath,{PACKAGE}"]
    run("rustc", ROOT / "examples/rust/b10.rs", "-D", "warnings", "-o", tmp_path / "b10", *linking)
    assert run(tmp_path / "b10").stdout.strip() == b10_line()


@on_unix
def test_the_layouts_and_the_version_are_as_released(tmp_path):
    assert set(re.findall(r"typedef struct (\w+) \{", HEADER)) == set(LAYOUTS)
    facts = []
    for struct, names in LAYOUTS.items():
        fields = names.split()
        facts.append(f"sizeof({struct}) == {8 * len(fields) if 'size' in fields else 64}")
        facts += [f"offsetof({struct}, {name}) == {8 * k}" for k, name in enumerate(fields)]
        facts += [f"sizeof((({struct}*)0)->{name}) == 8" for name in fields]
    major, minor, patch = map(int, pywb.__version__.split(".")[:3])
    facts.append(f"PYWB_VERSION == {10000 * major + 100 * minor + patch}")
    checks = "".join(f'_Static_assert({fact}, "{fact}");\n' for fact in facts)
    main = "int main(void) { puts(pywb_version()); }"
    (tmp_path / "main.c").write_text(f"#include <pywb/pywb.h>\n#include <stdio.h>\n{checks}{main}")
    run("cc", tmp_path / "main.c", "-o", tmp_path / "main", *FLAGS)
    assert run(tmp_path / "main").stdout.strip() == pywb.__version__


@pytest.mark.skipif(sys.platform != "linux", reason="reads an ELF library")
def test_the_c_symbols_are_those_that_are_pinned():
    exported = re.findall(r"(?m) T (pywb_\w+)$", run("nm", "-D", PACKAGE / "libpywb.so").stdout)
    pinned = re.findall(r"(?m)^pywb\.h .*?(pywb_\w+)\(", (ROOT / "tests/surface/public.txt").read_text())
    assert sorted(exported) == sorted(pinned) and len(pinned) > 40


@pytest.fixture(scope="module")
def library():
    (path,) = (path for path in PACKAGE.glob("*pywb.*") if path.suffix in (".so", ".dylib", ".dll"))
    loaded = ctypes.CDLL(str(path))
    loaded.pywb_error_message.restype = c_char_p
    return loaded


def made(library, name, *arguments):
    handle = c_void_p()
    assert getattr(library, name)(*arguments, byref(handle)) == 0, library.pywb_error_message()
    return handle


def array(kind, values):
    return (kind * len(values))(*values)


def struct(*fields):
    """With its size, as the first field."""
    kinds = [(f"field{k}", type(field)) for k, field in enumerate([c_size_t(), *fields])]
    kind = type("Struct", (ctypes.Structure,), {"_fields_": kinds})
    return byref(kind(ctypes.sizeof(kind), *fields))


def pointer(kind, values):
    return ctypes.cast(array(kind, values), ctypes.POINTER(kind))


def rows_of(library, data):
    columns = [pointer(c_double, data.upper), pointer(c_double, data.count), c_void_p(), c_void_p()]
    modes = c_void_p() if data.mode is None else pointer(c_char_p, [mode.encode() for mode in data.mode])
    rows = struct(c_size_t(len(data)), pointer(c_double, data.lower), c_void_p(), *columns, modes)
    return made(library, "pywb_data_from_rows", rows)


def b10(library, fit):
    found = (c_double * 8)()
    assert library.pywb_fit_quantile(fit, c_double(0.1), c_double(0.9), 3, 0, found) == 0
    return found[:3]


def figures(life):
    found = life.quantile(0.1, 0.9, "calibrated")
    return [found.value, found.lower, found.upper]


@pytest.mark.parametrize("model", ["weibull", "competing-risks", "poly-weibull"])
def test_fits_and_forecasts_are_pythons(library, model, fit_quietly):
    ends = np.random.default_rng(2).weibull([0.8, 4, 2], (80, 3)) * [2000, 400, 600]
    first = ends.argmin(axis=1)
    data = pywb.LifeData(ends.min(axis=1), first < 2, mode=np.array(["surge", "wear", ""])[first])
    rows = rows_of(library, data)
    fit, want = made(library, "pywb_fit_new", rows, model.encode()), fit_quietly(data, model)
    library.pywb_data_free(rows)
    with ThreadPoolExecutor(2) as pool:
        assert_allclose(list(pool.map(b10, [library] * 2, [fit] * 2)), [figures(want)] * 2, rtol=1e-9)
    counts, ahead = (c_double * 16)(), [50, 200]
    assert (
        library.pywb_fit_forecast(fit, None, array(c_double, ahead), c_size_t(2), c_double(0.9), 0, counts)
        == 0
    )
    forecast = pywb.forecast(want, ahead, level=0.9)
    assert_allclose(
        np.reshape(counts, (2, 8)).T[:3], [forecast.expected, forecast.lower, forecast.upper], rtol=1e-9
    )
    library.pywb_fit_free(fit)


def test_a_regression_is_pythons(library):
    rng, celsius = np.random.default_rng(1), np.repeat([60.0, 90, 120], 12)
    lives = np.exp(-12 + 6000 / (celsius + 273.15)) * rng.weibull(2, 36)
    data = pywb.LifeData(lives, covariates={"celsius": celsius})
    rows = rows_of(library, data)
    terms = struct(
        c_size_t(1),
        pointer(c_char_p, [b"celsius"]),
        pointer(c_double, celsius),
        pointer(c_int32, [2]),
        c_void_p(),
    )
    options = struct(c_size_t(), c_size_t(), c_void_p(), c_void_p(), c_double(), c_int64(-1))
    fit = made(library, "pywb_regress", rows, terms, b"weibull", options)
    in_use = made(library, "pywb_fit_at", fit, array(c_double, [40]), c_size_t(1))
    want = pywb.accelerated.fit(data, {"celsius": "arrhenius"}).at(celsius=40)
    assert_allclose(b10(library, in_use), figures(want), rtol=1e-7)
    library.pywb_fit_free(in_use), library.pywb_fit_free(fit), library.pywb_data_free(rows)
