"""The laws, the steps and the stress in use, as the command line gives them."""

import argparse
from typing import Any

from pywb._cli.options import add, once, pair
from pywb._data import LifeData
from pywb._fitting.causes import cause_labels
from pywb.accelerated._temperature import NOT_GIVEN


def add_arguments(parser: argparse.ArgumentParser, required: bool, with_steps: bool = True) -> None:
    repeated: dict[str, Any] = {"type": pair, "action": "append", "default": []}
    parser.add_argument(
        "--law",
        metavar="[CAUSE:]STRESS=LAW",
        required=required,
        help="how a column of stresses acts on life: arrhenius, eyring, power, linear, categorical, "
        "effectiveness or fatigue-limit; repeat it for each stress",
        **repeated,
    )
    parser.add_argument(
        "--use",
        metavar="STRESS=VALUE",
        help="the stress in normal use, at which to give the life; repeat it for each stress",
        **repeated,
    )
    add(parser, "temperature", default=NOT_GIVEN)
    if not with_steps:
        parser.set_defaults(steps=[])
        return
    parser.add_argument(
        "--steps",
        metavar="NAME=VALUES",
        help="for a step-stress test: give the ages at which the steps begin as start=0,250, and repeat it "
        "for each stress, as in volts=2,3",
        **repeated,
    )


class Stresses:
    """`steps` and `use` are None if they were not given. `columns` are those that the file must have."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._laws = once("--law", arguments.law)
        self._by_cause: dict[str, dict[str, str]] = {}
        if arguments.model == "competing-risks" and any(":" in name for name in self._laws):
            for name, law in self._laws.items():
                cause, _, stress = name.rpartition(":")
                self._by_cause.setdefault(cause, {})[stress] = law
        groups = list(self._by_cause.values()) or [self._laws]
        self._kinds = {stress: law for own in groups for stress, law in own.items()}
        self._kinds_of_steps = {getattr(arguments, "profile", None): "categorical", **self._kinds}
        steps = {
            name: [self._value(name, part) for part in text.split(",")]
            for name, text in once("--steps", arguments.steps).items()
        }
        self.steps = steps or None
        same = {name.casefold(): name for name in self._kinds}
        use = [
            (name if name in self._kinds else same.get(name.casefold(), name), text)
            for name, text in arguments.use
        ]
        self.use = {name: self._value(name, text) for name, text in once("--use", use).items()} or None
        self.columns = [name for name in self._kinds if name not in steps]

    def _value(self, name: str, text: str) -> float | str:
        try:
            return text.strip() if self._kinds_of_steps.get(name) == "categorical" else float(text)
        except ValueError:
            return text.strip()

    def laws(self, data: LifeData) -> dict[str, Any]:
        """A law that names no cause is for them all."""
        if not self._by_cause:
            return self._laws
        shared = self._by_cause.get("", {})
        causes = dict.fromkeys([*cause_labels(data), *filter(None, self._by_cause)])
        return {cause: {**shared, **self._by_cause.get(cause, {})} for cause in causes}
