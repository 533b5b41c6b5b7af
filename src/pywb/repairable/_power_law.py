"""The power-law process, and the models of repairs that build on it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed, Side, Values, of_age, points
from pywb._batches import seed_of
from pywb._errors import FitWarning, NoMaximumError
from pywb._fitting.estimates import Estimates
from pywb._fitting.request import read_request
from pywb._fitting.result import Fit
from pywb._inference.intervals import Estimate, ParameterLimits
from pywb._inference.limits import find_limits, life_request
from pywb._inference.significance import Significance
from pywb._origins import noted
from pywb._pickles import check_version, versioned
from pywb._strict import FORMAT, plain
from pywb._summary.contents import Contents, Note, aside, caution, texts_of
from pywb._summary.request import SummaryRequest
from pywb._summary.result import ParameterResult
from pywb._warnings import silenced
from pywb.accelerated._laws import Law
from pywb.accelerated._regress import default_law, term_names
from pywb.repairable._histories import Histories, checked_histories
from pywb.repairable._process import REPAIRS, Process, RepairModel, gaps_of, systems_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Method = Literal["calibrated", "profile", "wald"]
NO_POWER_LAW = (
    "these repairs do not determine a power law: they all come at the end of the longest observation, or "
    "they fall off too fast after late starts. Use the mean cumulative function."
)


class PowerLawFit(ParameterResult):
    """A power-law process, from `fit`. By the age t, a system expects ``(t / scale) ** shape`` repairs.

    `pywb.forecast` gives the repairs to come.
    """

    __slots__ = ("__weakref__", "_fit", "_histories", "_model", "_solved")
    _fit: Estimates[Any]  # For the plain power law, the Weibull that has the same likelihood.
    _histories: Histories
    _model: RepairModel
    _solved: Process | None

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} comes from pywb.repairable.fit.")

    def _solve(self, histories: Histories, model: RepairModel) -> Self:
        self._histories, self._model, self._solved = histories, model, None
        if model != RepairModel() and histories.n_repairs:
            self._fit = self._process
            return self
        try:
            self._fit = Fit._fit(read_request("weibull", None, None, None), gaps_of(histories))
        except NoMaximumError:
            raise NoMaximumError(NO_POWER_LAW) from None
        return self

    @property
    def _process(self) -> Process:
        if self._solved is None:
            self._solved = Process(self._histories, self._model)
        return self._solved

    def _estimates(self, method: str | None) -> Estimates[Any]:
        """The Weibull's own calibration would take the gaps between repairs as independent lives."""
        if method not in ("calibrated", "profile", "wald"):
            raise ValueError(
                f'method is {method!r}, but for repairs it must be "calibrated", "profile" or "wald".'
            )
        return self._process if method == "calibrated" else self._fit

    @property
    def histories(self) -> Histories:
        """The log that was fitted."""
        return self._histories

    @property
    def params(self) -> dict[str, float]:
        """The ``shape``, which is above 1 if repairs come ever faster, the ``scale``, and any others."""
        return self._fit.params

    @property
    def se(self) -> dict[str, float]:
        """The standard errors, like `params`."""
        return self._fit.se

    @property
    def loglik(self) -> float:
        """The log-likelihood at the estimate."""
        return self._fit.loglik

    @property
    def notes(self) -> list[str]:
        """Whatever a user of this fit should know, as sentences."""
        return texts_of(self._notes())

    def _notes(self) -> list[Note]:
        notes = [*(caution("end_not_given", text) for text in self._histories.notes), *self._fit._notes()]
        if len(self._histories.systems) > 1 and not self._model.frailty:
            text = (
                "the limits and the test of the power law take all the systems as alike. If some need more "
                "repairs "
                "than others, both are too confident, while the limits of the mean cumulative function still "
                "hold."
            )
            notes.append(aside("systems_alike", text))
        return notes

    def ci(self, level: float = 0.95, method: Method = "profile", side: Side = "both") -> ParameterLimits:
        """Confidence limits for the parameters. With few repairs, "calibrated" ones hold their level best."""
        return self._estimates(method).ci(level, method, side)

    def rate(
        self, t: ArrayLike, level: float = 0.95, method: Method = "profile", side: Side = "both"
    ) -> Estimate:
        """The rate of repairs of one system at the age `t`, with limits. The MTBF there is its reciprocal."""
        return self._rate(t, (level, method, side), [])

    def _rate(self, t: ArrayLike, how: tuple[float, Method, Side], stresses: list[float]) -> Estimate:
        request, heading, labels, shape = life_request("hazard", t, how, stresses, None)
        return find_limits(self._estimates(how[1]), request, {}, heading, labels, shape)

    @of_age
    def expected_failures(self, t: ArrayLike) -> Values:
        """The number of repairs that one system is expected to need by the age `t`."""
        law: Any = self._fit
        found: Values = law.dist.cumhazard(t)
        return found

    def _typical_repairs(self, ages: ArrayLike) -> Any:
        return self.expected_failures(ages)

    def _forecast(
        self, ahead: list[float], level: float, side: str, is_priced: bool, rng: Seed
    ) -> tuple[_core.Forecast, list[float]]:
        """Return the core's forecast, and the past costs that it drew on."""
        costs = [] if is_priced or "cost" not in self._histories._columns else self._histories._core.costs()
        how = level, getattr(_core.LimitSide, side), costs, seed_of(0 if rng is None else rng)
        return _core.forecast_repairs(self._process._core_fit(), ahead, *how), costs

    def trend(self) -> Significance:
        """Laplace's test of a constant rate. The statistic is positive if repairs come ever faster."""
        test: _core.TestResult = self._histories._core.trend()
        return Significance(test.name, test.statistic, test.pvalue, "normal", [], {})

    def _trend_if_any(self) -> Significance | None:
        try:
            return self.trend()
        except NoMaximumError:
            return None

    def plot(self) -> Figure:
        """The fitted law over the mean cumulative number of repairs. It needs Matplotlib."""
        from pywb.repairable._plots import power_law_figure

        return power_law_figure(self)

    def to_frame(self) -> Any:
        """The estimates and their 95% limits as a pandas data frame."""
        return self.ci().to_frame()

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        test = self._trend_if_any()
        with silenced(FitWarning):
            limits = self.ci()
        values = {
            "format": FORMAT,
            "model": "power-law" if self._model.repair == "minimal" else self._model.repair,
            **{name: getattr(self, name) for name in ("params", "se", "loglik", "notes")},
            "limits": {
                "level": 0.95,
                **{name: list(pair) for name, pair in limits.items()},
                "method": limits.method,
                "side": "both",
            },
            "trend": test and {"statistic": test.statistic, "pvalue": test.pvalue},
            "n_systems": len(self._histories.systems),
            "n_repairs": self._histories.n_repairs,
            "source": self._histories.source,
        }
        return {key: plain(value) for key, value in values.items()}

    def _contents(self, request: SummaryRequest) -> Contents:
        from pywb.repairable._summary import repairs_contents

        return repairs_contents(self, request)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: "
            f"{', '.join(f'{name} {value:.5g}' for name, value in self.params.items())}>"
        )

    def __getstate__(self) -> dict[str, Any]:
        return versioned(histories=self._histories, model=tuple(self._model))

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._solve(state["histories"], RepairModel(*state.get("model", ())))


class RepairFit(PowerLawFit):
    """A power law with imperfect repair, covariates or systems that differ, from `fit`.

    Its limits are calibrated by default. `params` gains a coefficient of the log scale for each term, ``q``
    for imperfect repair, and ``frailty``, which is the variance of the factor on each system's rate.
    """

    __slots__ = ()

    def ci(self, level: float = 0.95, method: Method = "calibrated", side: Side = "both") -> ParameterLimits:
        """Confidence limits for the parameters."""
        return self._estimates(method).ci(level, method, side)

    def rate(
        self,
        t: ArrayLike,
        level: float = 0.95,
        method: Method = "calibrated",
        side: Side = "both",
        *,
        at: Mapping[str, Any] | None = None,
    ) -> Estimate:
        """The average system's rate of repairs at the age `t`, with limits.

        Under imperfect repair `t` is the virtual age. With terms, `at` gives the value of each.
        """
        return self._rate(t, (level, method, side), self._process.stresses(at))

    def expected_failures(self, t: ArrayLike, *, at: Mapping[str, Any] | None = None) -> Any:
        """The repairs that a new system expects by the age `t`.

        Imperfect ones are simulated, to about 0.5%.
        """
        return self._repairs(t, self._process.stresses(at))

    def _repairs(self, t: ArrayLike, stresses: list[float]) -> Any:
        ages = points(t)
        found = _core.expected_repairs(self._process._core_fit(), stresses, np.ravel(ages).tolist())
        return np.reshape(found, ages.shape)[()]

    def _typical_repairs(self, ages: ArrayLike) -> Any:
        return self._repairs(ages, [])


@noted("pywb.repairable.fit")
def fit(
    histories: Histories,
    *,
    repair: Literal["minimal", "kijima-1", "kijima-2"] = "minimal",
    terms: str | Iterable[str] | Mapping[str, Law | None] = (),
    frailty: bool = False,
) -> PowerLawFit:
    """Fit a power-law process to all the systems by maximum likelihood. It uses counts, and not costs.

    With any of the keywords, the result is a `RepairFit`.

    Parameters
    ----------
    histories : Histories
    repair : {"minimal", "kijima-1", "kijima-2"}
        A minimal repair leaves a system as old as it was. Under Kijima's first model it leaves the share
        ``q`` of the age gained since the last repair, and under his second that share of the whole virtual
        age.
    terms : list of str, or mapping
        Covariates of the systems, on which the log scale depends, as in `pywb.regress`.
    frailty : bool
        Whether the systems differ at random. Each one's rate then has a gamma factor with the mean 1.

    Examples
    --------
    >>> import pywb
    >>> log = pywb.repairable.Histories("a", [100, 400, 900, 1600, 2000], [1, 1, 1, 1, 0])
    >>> round(pywb.repairable.fit(log).params["shape"], 3)
    0.711
    """
    histories = checked_histories(histories)
    if repair not in REPAIRS:
        raise ValueError(f'repair is {repair!r}, but it must be "minimal", "kijima-1" or "kijima-2".')
    given = dict(terms) if isinstance(terms, Mapping) else dict.fromkeys(term_names("terms", terms))
    laws = tuple(
        (name, law or default_law(systems_of(histories, [name]), name)) for name, law in given.items()
    )
    model = RepairModel(repair, laws, bool(frailty))
    kind = PowerLawFit if model == RepairModel() else RepairFit
    result = kind.__new__(kind)._solve(histories, model)
    result._fit._warned()
    return result
