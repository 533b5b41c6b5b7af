"""``pywb system``: the reliability of a system, from tests of its parts."""

import argparse
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._distributions.systems import diagram_of
from pywb._errors import DataError, NoMaximumError
from pywb._groups.command import labels_of, located
from pywb._groups.partition import partition
from pywb._reading.assembly import Reading
from pywb._systems.system import check_names

EXAMPLES = """\
  pywb system parts.csv --by Part --structure "pump and 1 of 2 fan" --age 2000
  pywb system parts.csv --by Part --structure "a and (b or c) and 2 of (d, e, f)" --report system.html
  pywb system parts.csv --by Part --structure "pump and seal" --shape seal=2 --repair-time 8

The file has the lives of all the parts, with a column that says which part each row is of.
In the structure, a name that is repeated is the same physical part, "1 of 2 fan" is two fans,
and a name with spaces goes in quotes.
"""


def _repair_time(text: str) -> tuple[str, float]:
    return options.assignment(text if "=" in text else f"={text}")


def add_to(subcommands: options.Subcommands) -> None:
    summary = "find the reliability of a system from the lives of its parts"
    parser = options.add_command(subcommands, "system", summary, EXAMPLES, run)
    options.add(parser, "by", required=True, help="the column that names the part")
    parser.add_argument("--structure", metavar="TEXT", required=True, help="the block diagram, in words")
    options.add(parser, "model", default="weibull", help="the life of each part (default: %(default)s)")
    parser.add_argument(
        "--shape",
        metavar="PART=VALUE",
        type=options.assignment,
        action="append",
        default=[],
        help="a Weibull shape that is known, which a part with no failures needs; may be repeated",
    )
    parser.add_argument(
        "--repair-time",
        metavar="[PART=]TIME",
        type=_repair_time,
        action="append",
        default=[],
        help="the mean time to repair a part, or any other part, for the availability; may be repeated",
    )
    options.add(parser, "save", help="save the system and its data as JSON, which pywb.from_json opens")
    options.add_limits(parser, with_bootstrap=False)
    output.add_arguments(parser)
    source.add_arguments(parser)


def _life(read: Reading, rows: Any, name: str, model: str, shape: float | None) -> Any:
    data = read.data._take(rows)
    if not data.n_failures and shape is None:
        raise DataError(
            f'{name} has no failures, so its Weibull shape must be assumed. Give --shape "{name}=VALUE".'
        )
    try:
        if shape is None:
            return pywb.fit(data, model)
        return (
            pywb.fit(data, "weibull", fixed={"shape": shape})
            if data.n_failures
            else pywb.weibayes(data, shape)
        )
    except (DataError, NoMaximumError) as error:
        raise NoMaximumError(f"{name} cannot be fitted: {located(read, str(error), rows)}") from None


def run(arguments: argparse.Namespace) -> None:
    request, diagram = options.request_of(arguments), diagram_of(arguments.structure)
    shapes, times = (
        options.once("--shape", arguments.shape),
        options.once("--repair-time", arguments.repair_time),
    )
    output.check(arguments)
    with source.reading(arguments, arguments.by) as read:
        groups = partition(read.data, labels_of(read, arguments.by))
        spans = zip(groups.keys.tolist(), groups.starts, groups.starts[1:], strict=False)
        rows = {str(key): groups.order[first:end] for key, first, end in spans}
        check_names(diagram, list(rows), "Put each part in it, or leave its rows out with --where.")
        if unknown := [name for name in shapes if name not in rows]:
            raise ValueError(f"--shape is given for {unknown[0]!r}, but the file has no such part.")
        parts = {
            name: _life(read, own, name, arguments.model, shapes.get(name)) for name, own in rows.items()
        }
        if "" in times:
            times = dict.fromkeys(rows, times.pop("")) | times
        system = pywb.System(arguments.structure, parts, repair_times=times or None)

        def contents() -> Any:
            found = system._answer(request)
            found.data = read.data
            return found

        output.deliver_summary(arguments, contents, system)
