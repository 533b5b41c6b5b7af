"""The options that several commands have, each declared once."""

import argparse
import math
from collections.abc import Callable
from typing import Any, TypeAlias

from pywb._summary.request import Memory, SummaryRequest

Subcommands: TypeAlias = "argparse._SubParsersAction[Any]"
Group: TypeAlias = "argparse._ActionsContainer"


def add_command(
    subcommands: Subcommands,
    name: str,
    summary: str,
    examples: str,
    run: Callable[[argparse.Namespace], None],
    reads_a_file: bool = True,
) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = subcommands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        usage="%(prog)s FILE [options]" if reads_a_file else None,
        epilog=f"examples:\n{examples}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation in a user's script would break as soon as another option shared its start.
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    return parser


def assignment(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    try:
        return name.strip(), float(value if "=" in text else "")
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not like shape=2") from None


def pair(text: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not (name.strip() and value.strip()):
        raise argparse.ArgumentTypeError(f"{text!r} is not like NAME=VALUE")
    return name.strip(), value.strip()


def once(option: str, pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    names = [name for name, _ in pairs]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"{option} gives {name} twice.")
    return dict(pairs)


def listed(kind: Callable[[str], Any]) -> Callable[[str], list[Any]]:
    """Return the type of an option that takes values with commas between them."""

    def values(text: str) -> list[Any]:
        return [kind(part.strip()) for part in text.split(",")]

    return values


def number_list(text: str) -> list[float]:
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        values = [math.nan]
    if not all(map(math.isfinite, values)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number, or numbers with commas between them")
    return values


NUMBERS: dict[str, Any] = {"type": number_list, "action": "extend", "default": []}
SHARED: dict[str, dict[str, Any]] = {
    "model": {
        "metavar": "NAME",
        "default": "poly-weibull",
        "help": "the life distribution, such as weibull, lognormal, competing-risks, or poly-weibull, which "
        "has a Weibull for each failure mode that the data show; an unknown name lists them all (default: "
        "%(default)s)",
    },
    "modes": {
        "metavar": "J",
        "type": int,
        "help": "the number of failure modes (default: as many as the data support)",
    },
    "fix": {
        "metavar": "NAME=VALUE",
        "type": assignment,
        "action": "append",
        "help": "fix a parameter at a known value, such as shape=2; may be repeated",
    },
    "by": {
        "metavar": "COLUMN",
        "action": "append",
        "help": "analyse each value of this column separately; repeat it for combinations",
    },
    "batch": {
        "metavar": "COLUMN",
        "help": "the batch or lot of each unit; the answer is then for a unit from a new batch",
    },
    "save": {"metavar": "FILE", "help": "save the fit and its data as JSON, which pywb.from_json opens"},
    "save-without-data": {
        "metavar": "FILE",
        "nargs": "?",
        "const": "",
        "help": "save the fit without its rows, as a model that can be shipped; with no FILE, --save does so",
    },
    "pool": {
        "action": "store_true",
        "help": (
            "with --by, let each group's Weibull borrow from the others, so that even those with no "
            "failures have a life"
        ),
    },
    "b-life": {
        "metavar": "PERCENT",
        "help": "the ages by which these percentages of units fail, such as 1,10 for the B1 and B10 lives",
        **NUMBERS,
    },
    "age": {"metavar": "AGE", "help": "ages at which to give the reliability", **NUMBERS},
    "given": {
        "metavar": "AGE",
        "type": float,
        "help": "for a unit that has survived to this age: --b-life gives its remaining life, and --age its "
        "chance of reaching that age from now",
    },
    "level": {"type": float, "help": "the confidence level, such as 0.9 (default: 0.95)"},
    "method": {
        "choices": ["wald", "profile", "bootstrap", "calibrated"],
        "help": "how the limits are found (default: the best for the data, which is usually calibrated; "
        "--csv and the keys of --json other than summary have wald limits, and profile for --target)",
    },
    "side": {
        "choices": ["both", "lower", "upper"],
        "help": "give a two-sided interval, or a one-sided limit (default: both, or lower with --target)",
    },
    "seed": {"type": int, "default": 0, "help": "the random seed for any simulation (default: %(default)s)"},
    "quantile": {
        "metavar": "SHARE",
        "type": float,
        "default": 0.1,
        "help": "the share failed at the life in question, such as 0.1 for B10 (default: %(default)s)",
    },
    "temperature": {
        "choices": ["celsius", "kelvin", "fahrenheit"],
        "default": "celsius",
        "help": "the unit of the temperatures (default: any in a column's name, or else %(default)s)",
    },
    "replicates": {
        "metavar": "N",
        "type": int,
        "help": "the number of simulated samples (default: %(default)s)",
    },
}
WITHOUT_BOOTSTRAP = ["wald", "profile", "calibrated"]


def add(group: Group, *names: str, **changes: Any) -> None:
    """Declare shared options, with any changes that this command needs."""
    for name in names:
        group.add_argument(f"--{name}", **SHARED[name] | changes)


def add_limits(
    parser: argparse.ArgumentParser, with_method: bool = True, with_bootstrap: bool = True
) -> None:
    group = parser.add_argument_group("confidence limits")
    add(group, "b-life", "age", "given", "level", "side", "seed")
    if with_method and with_bootstrap:
        add(group, "method")
    elif with_method:
        add(group, "method", choices=WITHOUT_BOOTSTRAP, help="how the limits are found (default: the best)")


def add_life_model(parser: argparse.ArgumentParser) -> None:
    """Declare those of the fit that a forecast or a plan of replacement rests on."""
    group = parser.add_argument_group("the life distribution")
    add(group, "model", "modes", "fix", "seed")
    add(group, "level", default=0.95)


def fixed_values(arguments: argparse.Namespace) -> dict[str, float] | None:
    """Return what `--fix` holds.

    Reports call a Weibull's shape and scale beta and eta, so those names serve too.
    """
    is_weibull = arguments.model in (None, "weibull", "weibull-3p", "poly-weibull", "competing-risks")
    names = {"beta": "shape", "eta": "scale"} if is_weibull and not getattr(arguments, "law", None) else {}
    return {names.get(name, name): value for name, value in arguments.fix} if arguments.fix else None


def number_of_modes(arguments: argparse.Namespace) -> int | None:
    """To fix the shape, without saying of which mode, is to ask for one Weibull."""
    is_one = arguments.model == "poly-weibull" and bool(
        {"shape", "scale"} & set(fixed_values(arguments) or ())
    )
    return 1 if is_one and arguments.modes is None else arguments.modes


def check_pool(arguments: argparse.Namespace) -> None:
    if arguments.pool and not arguments.by:
        raise ValueError("--pool needs --by, which says what the groups are.")


def asks_for_limits(arguments: argparse.Namespace) -> bool:
    return any(vars(arguments).get(name) for name in ("b_life", "age", "level", "method", "side"))


def request_of(arguments: argparse.Namespace) -> SummaryRequest:
    """Check whichever of the options this command has. Without --b-life or --age it asks for the B10 life."""
    given = vars(arguments)
    level, percents, ages = given.get("level"), tuple(given.get("b_life", ())), given.get("age")
    ages = tuple(ages) if isinstance(ages, list) else ()
    if level is not None and not 0 < level < 1:
        raise ValueError(f"--level is {level:g}, but it must be between 0 and 1, such as 0.95.")
    for percent in percents:
        if not 0 < percent < 100:
            raise ValueError(
                f"--b-life is {percent:g}, but it must be a percentage between 0 and 100, such as 10."
            )
    if given.get("given") is not None and not (percents or ages):
        raise ValueError("--given needs --b-life for the remaining life, or --age for the reliability.")
    return SummaryRequest(
        level or 0.95,
        given.get("method"),
        given.get("side") or "both",
        percents if percents or ages else (10.0,),
        ages,
        given.get("given"),
        given.get("seed", 0),
        arguments.workers,
        test_of_fit="yes" if given.get("gof") else "if quick" if arguments.report else "no",
        every_group=bool(arguments.table),
        memory=Memory(),
    )


def as_given(request: SummaryRequest, arguments: argparse.Namespace) -> SummaryRequest:
    """Return the request without a B-life that the user did not ask for."""
    return request._replace(b_life=tuple(arguments.b_life))
