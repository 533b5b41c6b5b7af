"""What ``pywb fit`` gives when no unit failed and the shape is known: lower limits, by Weibayes."""

import argparse
from typing import Any

from pywb._cli import output
from pywb._cli.released import with_settings
from pywb._strict import FORMAT
from pywb._summary.request import SummaryRequest
from pywb._weibayes.result import B_LIVES, Weibayes


def give_limits(arguments: argparse.Namespace, request: SummaryRequest, found: Weibayes) -> None:
    if arguments.side == "upper":
        raise ValueError("no unit failed, so there is no upper limit on life. Give --side lower.")
    if arguments.gof:
        raise ValueError("no unit failed, so there are lower limits but no fit for --gof.")
    if arguments.given is not None:
        raise ValueError("no unit failed, so there is no fit for --given. Leave it out for limits from new.")
    percents = arguments.b_life or ([] if arguments.age else B_LIVES)
    limits = {f"B{p:g} life": found.quantile(p / 100, request.level).lower for p in percents}
    limits |= {
        f"reliability at {age:g}": found.reliability(age, request.level).lower for age in arguments.age
    }
    columns: dict[str, Any] = {"quantity": list(limits), "lower": list(limits.values())}
    settings = {"level": request.level, "method": "Weibayes", "side": "lower"}
    more = {"notes": found.notes, "shape": found.shape, "source": found.data.source}
    output.deliver(
        arguments,
        lambda: found._answer(request),
        values=lambda: {"format": FORMAT, **settings, "columns": columns, **more},
        columns=lambda: with_settings(columns, settings),
        fit=found,
    )
