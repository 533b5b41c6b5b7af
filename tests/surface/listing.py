"""The public surface as lines of text.

Run this file to rewrite public.txt and the package's stub after adding to it.
"""

import argparse
import inspect
import re
from pathlib import Path

import pywb
from pywb import _exports, capi
from pywb._cli.parser import build_parser
from pywb._distributions.identity import Identity
from pywb._fitting.request import named_requests
from pywb._inference.replication import Resampling
from pywb._reading.options import ColumnOptions, FileOptions

PINNED = Path(__file__).with_name("public.txt")
STUB = Path(__file__).parents[2] / "src" / "pywb" / "__init__.pyi"
HEADERS = Path(pywb.get_include()) / "pywb"
MODULES = [pywb, *(getattr(pywb, name) for name in _exports.MODULES)]


def signature(function):
    whole = inspect.signature(function)
    plain = [one.replace(annotation=one.empty) for one in whole.parameters.values() if one.name != "self"]
    return str(whole.replace(parameters=plain, return_annotation=whole.empty))


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("pywb")]
    names = {name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    found = {name: getattr(cls, name, None) for name in names if not name.startswith("_")}
    return {name + (signature(member) if callable(member) else "") for name, member in found.items()}


def describe(name, item):
    if not inspect.isclass(item):
        yield name + (signature(item) if callable(item) else "")
        return
    public = [getattr(module, name) for module in MODULES for name in module.__all__]
    base = next(base for base in item.__mro__[1:] if base in public or base.__module__ == "builtins")
    # Results are made by pywb, so their constructors are no part of the surface.
    is_made = (
        item is pywb.LifeData
        or (issubclass(item, Identity) and vars(item).get("_fields"))
        or item is pywb.Custom
    )
    yield f"{name}{signature(item) if is_made else ''}: {base.__name__}"
    parameters = set(inspect.signature(item).parameters) if issubclass(item, Identity) else set()
    yield from (f"{name}.{member}" for member in sorted(members(item) - members(base) - parameters))


def flags(command, parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from flags(f"{command} {name}", inner)
        elif action.dest != "help":
            choices = f" {{{','.join(action.choices)}}}" if action.choices else ""
            unset = action.nargs == 0 or action.default in (None, [], argparse.SUPPRESS)
            default = "" if unset else f" = {action.default}"
            yield f"$ {command} {' '.join(action.option_strings) or action.metavar}{choices}{default}"


def cpp(header):
    """The declarations, each by itself, without comments and private members."""
    text = re.sub(
        r"//.*|#.*| public:|(?s: private:.*?\n};)", "", header.read_text().replace("PYWB_VISIBLE ", "")
    )
    for declaration in re.split(r"(?<=[;{}])\s*\n", text):
        if len(words := declaration.split()) > 1:
            yield f"{header.name} {' '.join(words)}"


def c(header):
    """The same for C. The number of a release is no part of the surface."""
    text = re.sub(r"(?s)/\*.*?\*/", "", header.read_text())
    yield from (f"{header.name} #define {name}" for name in re.findall(r"#define (\w+)", text))
    for declaration in re.split(r"(?<=[;{}])\s*\n", re.sub(r"#.*", "", text)):
        if len(words := declaration.split()) > 1:
            yield f"{header.name} {' '.join(words)}"


def lines():
    for module in MODULES:
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    for keywords in (Resampling, ColumnOptions, FileOptions):
        yield from (f"{keywords.__name__} keyword {name}" for name in keywords.__annotations__)
    yield from (f"model {name}" for name in sorted(named_requests()))
    yield from (f"pywb.capi.{name}" for name in ("Fitter", "address") if hasattr(capi, name))
    declarations = re.sub(r"#.*", "", Path(pywb.__file__).with_name("capi.pxd").read_text())
    yield from (f"capi.pxd {' '.join(line.split())}" for line in declarations.splitlines() if line.strip())
    for header in sorted(HEADERS.glob("*.hpp")):
        yield from cpp(header)
    for header in sorted(HEADERS.glob("*.h")):
        yield from c(header)
    yield from flags("pywb", build_parser(""))


def stub():
    """The lazy exports as plain imports, which is the only form that a type checker can follow."""
    homes = {**dict.fromkeys(_exports.MODULES, "pywb"), **_exports.EXPORTS, "__version__": "pywb._version"}
    imports = sorted(f"from {module} import {name} as {name}\n" for name, module in homes.items())
    heading = (
        "# Written by tests/surface/listing.py from _exports.py.\n# ruff: noqa: E501, I001\n# fmt: off\n"
    )
    return heading + "".join(imports)


if __name__ == "__main__":
    STUB.write_text(stub())
    PINNED.write_text("".join(f"{line}\n" for line in lines()))
