"""S-N curves with run-outs and a random fatigue limit."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, Self

import numpy as np

from pywb import _core
from pywb._arguments import checked_level, points, real_number
from pywb._batches import in_batches
from pywb._columns import Floats, numbers
from pywb._data import LifeData
from pywb._dialect import in_dialect
from pywb._errors import DataError
from pywb._fitting.summary import add_parameters, criteria, how_fitted, parameter_findings
from pywb._inference.intervals import Estimate, estimate_of, warn_of
from pywb._inference.replicate_tasks import LimitRequest
from pywb._inference.summary import add_life
from pywb._pickles import check_version, versioned
from pywb._summary import wording
from pywb._summary.contents import Contents, Note, Picture, aside
from pywb._summary.findings import add_findings, finding
from pywb._text import grouped, model_name
from pywb.accelerated._experiment import setting_text
from pywb.accelerated._predictions import range_notes
from pywb.accelerated._shown import ShownFit, ShownLifeAtStress

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

    from pywb._arguments import Method, Side
    from pywb._summary.call import Script
    from pywb._summary.request import SummaryRequest
    from pywb.accelerated._result import LifeAtStress

LAW = "fatigue-limit"


class FatigueFit(ShownFit[LifeData]):
    """An S-N curve with a random fatigue limit, from `pywb.accelerated.fit` with the law ``"fatigue-limit"``.

    ``log life = intercept + slope * log(stress - limit) + sigma * error``. Over the specimens, the logarithm
    of the limit is normal with `limit_mu` and `limit_sigma`. One whose limit is above the stress never fails.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.read("examples/fatigue.csv"), {"MPa": "fatigue-limit"}, "lognormal")
    >>> found = fit.strength(1e7, 0.05, side="lower")
    >>> round(found.value), round(found.lower)
    (251, 238)
    """

    __slots__ = ("_name", "model")
    _name: str

    def __init__(self) -> None:
        raise TypeError("a FatigueFit comes from pywb.accelerated.fit.")

    def _set(self, data: LifeData, name: str, model: str, saved: dict[str, Any] | None = None) -> Self:
        self._name, self.model, self._data = name, model, data
        self._settle(data, _core.fatigue_problem(data._rows, self._stresses, model == "weibull"), saved)
        return self

    @property
    def _stresses(self) -> Floats:
        if self._name not in self._data._covariates:
            known = ", ".join(map(repr, self._data._covariates)) or "none"
            raise DataError(
                f"there is no stress {self._name!r} among the data's covariates, which are: {known}."
            )
        return numbers(self._name, self._data._covariates[self._name], len(self._data))

    @property
    def _time_name(self) -> str | None:  # type: ignore[override]
        return self._data.time_name

    @property
    def laws(self) -> dict[str, Any]:
        """The law, as it was given."""
        return {self._name: LAW}

    def _coded(self, stress: Mapping[str, Any]) -> list[float]:
        if list(stress) != [self._name]:
            raise ValueError(f'the stress "{self._name}" needs one value, and no others are allowed.')
        return [real_number(self._name, stress[self._name])]

    def at(self, stress: Mapping[str, Any] | None = None, /, **stresses: Any) -> LifeAtStress:
        """The life at one stress. Its limits are calibrated by default."""
        return ShownLifeAtStress._of(self, {**(stress or {}), **stresses})

    def strength(
        self,
        t: ArrayLike,
        p: float = 0.1,
        level: float = 0.95,
        method: Method | None = None,
        side: Side = "both",
    ) -> Estimate:
        """The stress under which the share `p` of specimens fails within the life `t`, with its limits.

        With ``t=math.inf`` it is that quantile of the fatigue limit itself.
        """
        lives, how = points(t), (level, self._best(method), side)
        request = LimitRequest("contrast", np.ravel(lives), checked_level(*how), *how[1:])
        batches = partial(in_batches, unit="limits", progress=None)
        found = _core.fatigue_strength(self._core_fit(), real_number("p", p), request.for_core(), batches)
        warn_of(found, stacklevel=2)
        return estimate_of(found, how, "strength", {"t": lives.copy()}, lives.shape)

    def plot(self, *, ax: Axes | None = None) -> Axes:
        """Draw the S-N diagram, with the curves by which 5%, 50% and 95% fail. It needs Matplotlib."""
        from pywb.accelerated._fatigue_plots import draw_curves

        return draw_curves(self, None, ax)

    def _as_life(self) -> NoReturn:
        raise TypeError(
            "this fit has several lives, one at each stress: give fit.at(...), with the stress in use."
        )

    def _cautions(self, request: SummaryRequest, life: Any) -> list[Note]:
        tested = {self._name: (float(self._stresses.min()), float(self._stresses.max()))}
        return [*self._notes(), *(range_notes(tested, life.stress) if life else ())]

    def _contents(self, request: SummaryRequest) -> Contents:
        return self._contents_at(request, None)

    def _contents_at(self, request: SummaryRequest, life: Any) -> Contents:
        contents = Contents("Fatigue with a random limit", data=self.data)
        contents.notes += self._cautions(request, life)
        if life:
            add_life(contents, life._as_life(), request, f" at {setting_text(life.stress, self.data)}")
        else:
            _add_strengths(contents, self, request)
            advice = in_dialect("use fit.at(...)", "give --use")
            contents.notes.append(
                aside("no_setting", f"the life depends on the stress. For a life with limits, {advice}.")
            )
        names = self._record["names"]
        contents.conclusion.append(
            f"The life is {model_name(self.model)} about a power of the excess of {self._name} over each "
            f"specimen's own fatigue limit, whose median is {grouped(math.exp(self.params['limit_mu']))}. "
            f"{how_fitted(self, names, wording.units_text(self.data))}"
        )
        add_parameters(contents, parameter_findings(self, request, names), False)
        contents.checks.append(criteria(self))
        caption = (
            "The lives at each stress, and the curves by which these shares of the specimens have failed."
        )
        contents.figures.append(
            Picture("pywb.accelerated._fatigue_plots.draw_curves", (self, life, None), caption)
        )
        return contents

    def _call(self, script: Script) -> str:
        return script.call("pywb.accelerated.fit", self.data, self.laws, self.model)

    def __repr__(self) -> str:
        return f"<FatigueFit: {self.model}, {self.laws}, loglik {self.loglik:.7g}, {self.status}>"

    def __getstate__(self) -> dict[str, Any]:
        return versioned(data=self._data, stress=self._name, model=self.model, record=self._saved())

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._set(state["data"], state["stress"], state["model"], state["record"])


def _add_strengths(contents: Contents, fit: FatigueFit, request: SummaryRequest) -> None:
    """Add the stress for each age that was asked for, or else for the longest test, and the limit itself."""
    how: Any = request.level, request.method, request.side
    findings = []
    for percent in request.b_life or (10,):
        for age in (*(request.age or [float(fit.data.lower.max())]), math.inf):
            when = "ever" if age == math.inf else f"by {wording.age_text(age, fit._time_name)}"
            found = fit.strength(age, percent / 100, *how)
            one = finding(f"B{percent:g} strength", found, f"{percent:g}% fail {when}", age)
            findings.append(one)
            claim = wording.claim(one.row, "that stress")
            opening = f"At {fit._name} = {grouped(one.row.estimate)}, {percent:g}% of specimens"
            contents.conclusion.append(
                f"{opening} {'ever fail' if age == math.inf else f'fail {when}'}. {claim}".rstrip()
            )
    add_findings(contents, findings, fit._name)


def fit_fatigue(data: LifeData, laws: Mapping[str, Any], model: Any, others: Mapping[str, Any]) -> FatigueFit:
    """`others` are the further arguments of `pywb.accelerated.fit`."""
    if len(laws) > 1:
        raise ValueError(
            f'the law "{LAW}" is for one stress alone. Fit each setting of the others by itself.'
        )
    if model not in ("weibull", "lognormal"):
        raise ValueError(f'model is {model!r}, but with the law "{LAW}" it must be "weibull" or "lognormal".')
    if given := [name for name, value in others.items() if value is not None]:
        raise ValueError(f'the law "{LAW}" cannot be fitted with {given[0]}.')
    return FatigueFit.__new__(FatigueFit)._set(data, next(iter(laws)), model)
