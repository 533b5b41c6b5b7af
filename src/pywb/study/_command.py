"""``pywb study``: the simulation studies."""

import argparse
import math

import pywb
from pywb._cli import options, output
from pywb._cli.options import Subcommands, add_command, assignment, listed

ADEQUACY = """\
  pywb study adequacy --modes 5,20 --sizes 20,100 --replicates 1000
  pywb study adequacy --csv --output study.csv --plot study.png
"""
ESTIMATOR = """\
  pywb study estimator weibull shape=2 scale=100 --sizes 10,30,100
  pywb study estimator poly-weibull shape=0.7 shape=8 scale=120 scale=85 --sizes 50 --end 90
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand, its two studies and their arguments."""
    parser = subcommands.add_parser(
        "study", help="run a simulation study", description="Run a simulation study."
    )
    studies = parser.add_subparsers(title="studies", metavar="STUDY", required=True)
    first = add_command(
        studies,
        "adequacy",
        "ask whether one Weibull is enough for a system with many modes",
        ADEQUACY,
        adequacy,
        reads_a_file=False,
    )
    first.add_argument(
        "--modes",
        type=listed(int),
        default="5,10,20,40,50",
        help="the numbers of failure modes in the simulated system (default: %(default)s)",
    )
    first.add_argument(
        "--quality",
        type=listed(str),
        default="low,middle,high",
        help="the quality of the simulated parts; low means widely scattered lives (default: %(default)s)",
    )
    second = add_command(
        studies,
        "estimator",
        "measure the bias, error and coverage of a family's estimator",
        ESTIMATOR,
        estimator,
        reads_a_file=False,
    )
    second.add_argument(
        "family", metavar="FAMILY", help="the distribution to draw samples from, such as weibull"
    )
    second.add_argument(
        "values",
        metavar="NAME=VALUE",
        type=assignment,
        nargs="+",
        help="its true parameters; repeat a name for each mode",
    )
    second.add_argument(
        "--end", metavar="AGE", type=float, default=math.inf, help="the age at which each test stops"
    )
    options.add(second, "level", default=0.95)
    options.add(
        second,
        "method",
        choices=options.WITHOUT_BOOTSTRAP,
        default="wald",
        help="how the limits are found (default: %(default)s)",
    )
    for study, replicates in ((first, 10_000), (second, 1000)):
        study.add_argument(
            "--sizes",
            type=listed(int),
            default="10,20,40,100",
            help="the sample sizes (default: %(default)s)",
        )
        options.add(study, "replicates", default=replicates)
        options.add(study, "seed")
        output.add_arguments(study)


def adequacy(arguments: argparse.Namespace) -> None:
    output.check(arguments)
    output.deliver_table(
        arguments,
        pywb.study.adequacy(
            arguments.modes,
            arguments.sizes,
            arguments.quality,
            arguments.replicates,
            arguments.seed,
            arguments.workers,
        ),
    )


def estimator(arguments: argparse.Namespace) -> None:
    from pywb._distributions.identity import class_of
    from pywb._fitting.request import read_request

    output.check(arguments)
    name = read_request(arguments.family, None, None, None).structure[0]
    values: dict[str, list[float]] = {}
    for parameter, value in arguments.values:
        values.setdefault(parameter, []).append(value)
    try:
        truth = class_of(name)(
            **{parameter: given[0] if len(given) == 1 else given for parameter, given in values.items()}
        )
    except TypeError:
        raise ValueError(f"{name} needs a value for each of {', '.join(class_of(name)._fields)}.") from None
    given = {name: getattr(arguments, name) for name in ("end", "level", "method", "workers")}
    output.deliver_table(
        arguments,
        pywb.study.estimator(truth, arguments.sizes, arguments.replicates, rng=arguments.seed, **given),
    )
