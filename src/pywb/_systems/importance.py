"""Which of a system's parts matter most."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from pywb._columns import Floats
from pywb._summary.tabular import Tabular


@dataclass(frozen=True, repr=False, eq=False)
class Importance(Tabular):
    """The parts of a system at one age, from `System.importance`, with the most critical first.

    Attributes
    ----------
    t : float
    part : list of str
    reliability : ndarray
        That of one unit of the part.
    birnbaum : ndarray
        The rise in the system's reliability for each rise in that of one unit.
    criticality : ndarray
        The share of the system's failures that one perfect unit would prevent. Improve the greatest.
    variance_share : ndarray
        The part's share of the variance of the estimated reliability. Test the greatest further.

    Examples
    --------
    >>> import pywb
    >>> lives = {"pump": pywb.Weibull(2, 900), "fan": pywb.Weibull(2, 500)}
    >>> pywb.System("pump and 1 of 2 fan", lives).importance(100).part
    ['pump', 'fan']
    """

    t: float
    part: list[str]
    reliability: Floats
    birnbaum: Floats
    criticality: Floats
    variance_share: Floats

    _heading = "Importance of the parts"
    _quantities = (
        ("reliability", "reliability"),
        ("Birnbaum importance", "birnbaum"),
        ("criticality", "criticality"),
        ("share of variance", "variance_share"),
    )
    _at_column = "t"
    _group_columns = ("part",)

    @classmethod
    def _of(cls, age: float, names: list[str], *columns: Floats) -> Self:
        order = np.argsort(-columns[2], kind="stable")
        return cls(age, [names[i] for i in order], *(column[order] for column in columns))

    def _title(self) -> str:
        return f"The importance of each part at the age {self.t:g}"

    def _columns(self) -> dict[str, Any]:
        names = ("reliability", "birnbaum", "criticality", "variance_share")
        return {
            "part": self.part,
            "t": [self.t] * len(self.part),
            **{name: vars(self)[name] for name in names},
        }

    def _shown_columns(self) -> dict[str, Any]:
        headings = {"birnbaum": "Birnbaum", "variance_share": "share of variance"}
        return {headings.get(name, name): column for name, column in self._columns().items() if name != "t"}

    def _cell(self, column: str, value: Any) -> str:
        return (
            f"{value:.1%}" if column in ("criticality", "share of variance") else super()._cell(column, value)
        )
