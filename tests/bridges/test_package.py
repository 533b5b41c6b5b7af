"""What the installed package loads and ships."""

import ast
from pathlib import Path

import pywb
from pywb import _core

PACKAGE = Path(pywb.__file__).parent


def test_importing_and_fitting_load_only_numpy(run_python):
    code = """
        import sys, numpy, numpy.random
        before = set(sys.modules)
        import pywb
        str(pywb.fit([3, 5, 8, 13], "weibull"))
        loaded = {name.partition(".")[0] for name in set(sys.modules) - before}
        on_disk = {name for name in loaded if getattr(sys.modules[name], "__file__", None)}
        print(*sorted(on_disk - sys.stdlib_module_names - {"numpy"}))
    """
    assert run_python(code).stdout.split() == ["pywb"]


def test_the_stub_declares_what_the_core_exports():
    declared = set()
    for node in ast.parse((PACKAGE / "_core.pyi").read_text()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            declared.add(node.name)
        elif isinstance(node, ast.AnnAssign):
            declared.add(node.target.id)
    assert {name for name in declared if name[0] != "_"} >= {name for name in dir(_core) if name[0] != "_"}


def test_every_public_name_exists_and_is_documented():
    assert {"LifeData", "Weibull", "Exponential", "PolyWeibull", "fit", "build_info"} <= set(pywb.__all__)
    assert [name for name in pywb.__all__ if not getattr(pywb, name).__doc__] == []


def test_every_public_name_is_found_on_first_use():
    from pywb import _exports

    assert set(pywb.__all__) == {*_exports.EXPORTS, *_exports.MODULES, "__version__"}
    assert all(hasattr(pywb, name) for name in pywb.__all__) and not hasattr(pywb, "weibul")
