"""Nothing depends on a layer above its own. docs/architecture.md has the same two lists."""

import ast
import re
from pathlib import Path

SOURCE = Path(__file__).parents[1] / "src"
CORE = ["pywb", "include", "numerics", "data", "models", "fitting", "nonparametric", "inference", "api"]
# The single modules of the package, such as _errors, are below all of these.
PYTHON = [
    "_data", "_reading", "_distributions", "_summary.contents", "_summary.wording", "plot._figures",
    "_render", "_summary", "_inference", "_fitting", "_weibayes", "_allowables", "_inference.weibayes",
    "datasets", "discrete", "nonparametric", "multivariate", "study", "accelerated", "bayes", "_groups",
    "_comparison", "_inference.comparison", "_systems", "_fleet", "growth", "_prediction", "warranty",
    "maintenance", "repairable", "planning", "degradation",
    "plot", "_report", "_saving", "_cli", "__main__",
]  # fmt: skip
# In the folder of an analysis, a module whose name ends so belongs to that layer.
ROLES = {"plots": "plot", "saving": "_saving", "command": "_cli", "options": "_cli"}
# These methods are shortcuts to a higher layer, which they import only when they are called.
SHORTCUTS = {("plot", "plot"), ("to_json", "_saving"), ("from_frame", "_reading")}


def test_the_core():
    files = list((SOURCE / "cpp").rglob("*.[ch]pp"))
    upward = [
        (path.name, layer)
        for path in files
        for layer in re.findall(r'#include "(\w+)/', path.read_text("utf-8"))
        if CORE.index(layer) > CORE.index(path.relative_to(SOURCE / "cpp").parts[0])
    ]
    assert files and upward == []


def test_inference_knows_no_particular_problem():
    files = [*(SOURCE / "cpp" / "inference").rglob("*pp"), *(SOURCE / "cpp" / "api").glob("*pp")]
    assert files and [path.name for path in files if "fitting/problems/" in path.read_text("utf-8")] == []


def test_only_conclude_sets_a_status():
    files = (SOURCE / "cpp").rglob("*.cpp")
    assert [path.name for path in files if re.search(r"\.status = ", path.read_text("utf-8"))] == [
        "conclude.cpp"
    ]


def test_no_code_tests_the_name_of_a_family():
    files = [path for path in (SOURCE / "cpp").rglob("*.[ch]pp") if path.name != "registry.cpp"]
    assert [
        path.name for path in files if re.search(r'name(\(\))? [=!]= "[A-Z]', path.read_text("utf-8"))
    ] == []


def layer_of(parts):
    """From the parts of a module's name after "pywb". None for the single modules."""
    if len(parts) > 1 and parts[0] != "_reading" and (role := ROLES.get(parts[1].rpartition("_")[2])):
        return role
    return next((name for name in (".".join(parts[:2]), ".".join(parts[:1])) if name in PYTHON), None)


def height(layer):
    return PYTHON.index(layer) if layer else -1


def imports(node, function=None):
    """Each module that is imported when the code runs, with the function that does it."""
    if isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test):
        children = node.orelse
    else:
        children = ast.iter_child_nodes(node)
    if isinstance(node, ast.ImportFrom):
        yield from ((f"{node.module}.{alias.name}", function) for alias in node.names)
    if isinstance(node, ast.Import):
        yield from ((alias.name, function) for alias in node.names)
    for child in children:
        yield from imports(child, node.name if isinstance(node, ast.FunctionDef) else function)


def test_the_package():
    upward = set()
    for path in (SOURCE / "pywb").rglob("*.py"):
        own = layer_of(path.relative_to(SOURCE / "pywb").with_suffix("").parts)
        for module, function in imports(ast.parse(path.read_text("utf-8"))):
            package, *parts = module.split(".")
            if package == "pywb" and height(layer_of(parts)) > height(own):
                upward.add((function or path.name, layer_of(parts)))
    assert upward == SHORTCUTS


def test_the_renderers_know_no_analysis():
    used = {
        module
        for path in (SOURCE / "pywb" / "_render").rglob("*.py")
        for module, _ in imports(ast.parse(path.read_text("utf-8")))
    }
    assert used and not [module for module in used if module.startswith(("pywb._core", "pywb._inference"))]


def test_every_folder_has_its_place():
    folders = {path.parent.name for path in (SOURCE / "pywb").glob("*/**/__init__.py")}
    assert folders and folders <= set(PYTHON)


def test_no_two_headers_of_the_core_define_one_class():
    """The linker would silently give both the methods of one."""
    homes = {}
    for path in sorted((SOURCE / "cpp").rglob("*.hpp")):
        if not {"include", "simd", "api"} & set(path.relative_to(SOURCE).parts):
            for name in re.findall(
                r"^(?:class|struct|enum class) (\w+)(?: final)?(?: : [^;]*?)? \{", path.read_text(), re.M
            ):
                assert homes.setdefault(name, path) == path, name
    assert len(homes) > 100
