"""``pywb bayes``: a Bayesian fit to the life data in a file."""

import argparse
import re
from typing import Any

import pywb
from pywb._cli import options, output, source
from pywb._cli.options import Subcommands, add_command, fixed_values, once, pair
from pywb._cli.released import with_settings
from pywb._fitting.request import named_requests
from pywb.accelerated import _stress_options as stresses
from pywb.accelerated._command import limit_table

EXAMPLES = """\
  pywb bayes life.csv
  pywb bayes life.csv --model weibull --prior shape=1.5,3 --b-life 10 --side lower
  pywb bayes passed.csv --model weibull --prior shape=1.5,3 --prior B10=100,10000
  pywb bayes test.csv --law kv=power --use kv=20 --prior "kv=normal(-15,3)" --plot priors.png
"""


def add_to(subcommands: Subcommands) -> None:
    """Declare the subcommand and its arguments."""
    parser = add_command(
        subcommands,
        "bayes",
        "make a Bayesian fit, which combines life data with prior knowledge",
        EXAMPLES,
        run,
    )
    options.add(
        parser,
        "model",
        help="the life distribution, as for pywb fit (default: %(default)s, or weibull with --law)",
    )
    options.add(parser, "modes", help="the number of failure modes (default: average over 1 to 4)")
    parser.add_argument(
        "--prior",
        metavar="NAME=LOW,HIGH",
        type=_prior,
        action="append",
        default=[],
        help="the range that holds a parameter or a B-life with 99%% probability, or a distribution such as "
        "normal(-15,3); may be repeated",
    )
    options.add(parser, "fix", "batch", "save")
    parser.add_argument(
        "--draws",
        type=int,
        default=4000,
        help="the number of draws from the posterior (default: %(default)s)",
    )
    stresses.add_arguments(parser, required=False)
    options.add_limits(parser, with_method=False)
    for part in (output, source):
        part.add_arguments(parser)


def _prior(text: str) -> tuple[str, Any]:
    name, value = pair(text)
    family, listed = match.groups() if (match := re.fullmatch(r"([\w-]+)\((.*)\)", value)) else ("", value)
    try:
        numbers = [float(part) for part in listed.split(",")]
        request = named_requests().get(family.lower())
        make = getattr(pywb, request.structure[0]) if request and not request.fixed else None
        if family and not make:
            raise ValueError(f"there is no distribution called {family!r}.")
        return name, (make or pywb.bayes.between)(*numbers)
    except (TypeError, ValueError) as error:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not like shape=1.5,3 or kv=normal(-15,3): {str(error).rstrip('.')}"
        ) from None


def run(arguments: argparse.Namespace) -> None:
    """Read the file, sample the posterior and give the result."""
    request, given = options.request_of(arguments), stresses.Stresses(arguments)
    if given.use and not arguments.law:
        raise ValueError("--use needs --law, which says how each stress acts.")
    if arguments.law and not given.use and (arguments.b_life or arguments.age):
        raise ValueError(
            "the life depends on the stress, so give the stress in use, such as --use temp_c=40."
        )
    output.check(arguments)
    with source.reading(arguments, given.columns) as read:
        posterior = pywb.bayes.fit(
            read.data,
            arguments.model,
            laws=given.laws(read.data) or None,
            modes=arguments.modes,
            priors=once("--prior", arguments.prior),
            draws=arguments.draws,
            rng=arguments.seed,
            workers=arguments.workers,
            fixed=fixed_values(arguments),
            steps=given.steps,
            batch=arguments.batch,
            temperature=arguments.temperature,
        )
        life = posterior.at(given.use) if given.use else None
        table = limit_table(posterior, life, arguments, request)
        has_limits = life is not None or options.asks_for_limits(arguments)
        output.deliver(
            arguments,
            lambda: (life or posterior)._answer(request),
            values=lambda: {**posterior.to_dict(), **({"limits": table().to_dict()} if has_limits else {})},
            columns=lambda: with_settings(table().columns(), table().settings),
            fit=posterior,
        )
