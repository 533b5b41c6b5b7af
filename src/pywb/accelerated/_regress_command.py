"""``pywb regress``: find which covariates matter to the life, and by how much."""

import argparse
from typing import Any, cast

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command, listed, once, pair
from pywb._cli.released import with_settings
from pywb._summary.contents import Note
from pywb._summary.request import SummaryRequest
from pywb.accelerated import _summary
from pywb.accelerated._command import checked_values, limit_table
from pywb.accelerated._laws import CODES
from pywb.accelerated._predictions import notes_on_range
from pywb.accelerated._terms import ratios_of

EXAMPLES = """\
  pywb regress seals.csv --terms supplier,load
  pywb regress seals.csv --terms supplier,load=power --interaction supplier:load --shape supplier
  pywb regress seals.csv --terms supplier,load --at supplier=Acme --at load=12 --b-life 10 --plot seals.png
"""


# The key "life_ratios" of --json has Wald limits from so many failures, or with more than so many parameters.
MOST_CALIBRATED = 2000, 20


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(subcommands, "regress", "find which covariates matter to the life", EXAMPLES, run)
    names: dict[str, Any] = {"type": listed(str), "action": "extend", "default": [], "metavar": "COLUMNS"}
    repeated: dict[str, Any] = {"action": "append", "default": []}
    parser.add_argument(
        "--terms",
        required=True,
        help="the covariates, separated by commas; numbers enter linearly and text as categories, unless you "
        "write COLUMN=LAW",
        **names,
    )
    parser.add_argument(
        "--interaction",
        metavar="A:B",
        help="let the effect of one term depend on another; may be repeated",
        **repeated,
    )
    parser.add_argument("--shape", help="the covariates on which the shape depends", **names)
    parser.add_argument(
        "--at",
        metavar="COLUMN=VALUE",
        type=pair,
        help="give the life at this value of a covariate; repeat it for each term",
        **repeated,
    )
    options.add(parser, "model", default="weibull")
    options.add(parser, "fix", "batch", "save", "save-without-data")
    options.add_limits(parser)
    output.add_arguments(parser)
    source.add_arguments(parser)


def _term(text: str) -> tuple[str, str | None]:
    name, _, law = text.rpartition("=")
    return (name.strip(), law.strip()) if name and law.strip() in CODES else (text, None)


def _setting(fit: "pywb.accelerated.AcceleratedFit", given: list[tuple[str, str]]) -> dict[str, Any]:
    setting: dict[str, Any] = once("--at", given)
    for name in setting.keys() & fit._test.columns.keys() - fit._test.levels.keys():
        try:
            setting[name] = float(setting[name])
        except ValueError:
            raise ValueError(f"--at gives {name} as {setting[name]!r}, but it must be a number.") from None
    return setting


def run(arguments: argparse.Namespace) -> None:
    """Read the file, fit the regression and give the result."""
    request = options.request_of(arguments)
    if not arguments.at and (arguments.b_life or arguments.age):
        raise ValueError(
            "the life depends on the covariates, so give a value for each, such as --at load=12."
        )
    output.check(arguments)
    pairs = list(map(_term, arguments.terms))
    with_laws = {name for name, law in pairs if law}
    terms = once("--terms", [(name, law) for name, law in pairs if law or name not in with_laws])
    same = {name.casefold(): name for name in [*arguments.shape, *terms]}
    shape = [name if name in terms else same[name.casefold()] for name in arguments.shape]

    def as_term(name: str) -> str:
        return name if name in terms else same.get(name.casefold(), name)

    with source.reading(arguments, list(dict.fromkeys([*terms, *shape]))) as read:
        fit = pywb.regress(
            read.data,
            cast(Any, terms),
            arguments.model,
            interactions=[
                [as_term(name.strip()) for name in text.split(":")] for text in arguments.interaction
            ],
            shape=shape,
            batch=arguments.batch,
            fixed=dict(arguments.fix) if arguments.fix else None,
            workers=arguments.workers,
        )
        _deliver(
            arguments,
            request,
            fit,
            _setting(fit, [(as_term(name), value) for name, value in arguments.at]) or None,
        )


def _life_ratios(fit: "pywb.accelerated.AcceleratedFit", request: SummaryRequest) -> dict[str, Any]:
    """Scripts depend on these being two-sided 95% limits. Those of the summary follow the options."""
    failures, parameters = MOST_CALIBRATED
    is_small = fit.data.n_failures < failures and fit.n_params <= parameters and fit.status == "converged"
    fixed = request._replace(level=0.95, side="both", method="calibrated" if is_small else "wald")
    return ratios_of(fit, fit._requested_parameters(fixed)).to_dict()


def _deliver(
    arguments: argparse.Namespace,
    request: SummaryRequest,
    fit: "pywb.accelerated.AcceleratedFit",
    setting: dict[str, Any] | None,
) -> None:
    life = fit.at(setting) if setting else None
    table, has_limits = (
        limit_table(fit, life, arguments, request),
        life is not None or options.asks_for_limits(arguments),
    )
    on_range = notes_on_range(fit, {name: [value] for name, value in (setting or {}).items()})

    def values() -> dict[str, Any]:
        limits = table().to_dict() if has_limits else {}
        more = (
            {"limits": limits | {"notes": limits["notes"] + [note.text for note in on_range]}}
            if limits
            else {}
        )
        return {
            **checked_values(fit, request),
            "life_ratios": _life_ratios(fit, request),
            "at": setting,
            **more,
        }

    def notes() -> list[Note]:
        return [
            *fit._notes(),
            *_summary.doubts(fit, request),
            *on_range,
            *(table().notes if has_limits or arguments.csv else ()),
        ]

    output.deliver(
        arguments,
        lambda: _summary.regression_contents(fit, request, life),
        values=values,
        columns=lambda: with_settings(table().columns(), table().settings),
        notes=notes,
        fit=fit,
    )
