"""The power-law process, in which a repair leaves a system as old as it was."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, Self

from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Side, Values, of_age
from pywb._data import LifeData
from pywb._errors import FitWarning, NoMaximumError
from pywb._fitting.request import read_request
from pywb._fitting.result import Fit
from pywb._fitting.summary import parameter_findings
from pywb._inference.intervals import Estimate, ParameterLimits
from pywb._inference.significance import SIGNIFICANT, Significance
from pywb._origins import noted
from pywb._pickles import check_version, versioned
from pywb._strict import FORMAT, plain
from pywb._summary.contents import Contents, Note, Picture, aside, caution, texts_of
from pywb._summary.findings import add_findings
from pywb._summary.request import SummaryRequest
from pywb._summary.result import ParameterResult
from pywb._text import counted, p_text
from pywb._warnings import silenced
from pywb.repairable._histories import Histories, checked_histories

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Method = Literal["profile", "wald"]


def _checked(method: Method) -> Method:
    if method not in ("profile", "wald"):
        raise ValueError(f'method is {method!r}, but for repairs it must be "profile" or "wald".')
    return method


class PowerLawFit(ParameterResult):
    """A power-law process, from `fit`. By the age t, a system expects ``(t / scale) ** shape`` repairs."""

    __slots__ = ("__weakref__", "_fit", "_histories")
    _fit: Fit  # The Weibull that has the same likelihood.
    _histories: Histories

    def __init__(self) -> None:
        raise TypeError("a PowerLawFit comes from pywb.repairable.fit.")

    def _solve(self, histories: Histories) -> Self:
        gaps = LifeData.__new__(LifeData)
        gaps._rows = histories._core.gaps()
        gaps._label(len(gaps), None, None)
        self._histories = histories
        try:
            self._fit = Fit._fit(read_request("weibull", None, None, None), gaps)
        except NoMaximumError:
            raise NoMaximumError(
                "these repairs do not determine a power law: they all come at the end of the longest "
                "observation, or they fall off too fast after late starts. Use the mean cumulative function."
            ) from None
        return self

    @property
    def histories(self) -> Histories:
        """The log that was fitted."""
        return self._histories

    @property
    def params(self) -> dict[str, float]:
        """The ``shape``, which is above 1 if repairs come ever faster, and the ``scale``."""
        return {name: self._fit.params[name] for name in ("shape", "scale")}

    @property
    def se(self) -> dict[str, float]:
        """The standard errors, like `params`."""
        return {name: self._fit.se[name] for name in ("shape", "scale")}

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
        if len(self._histories.systems) > 1:
            text = (
                "the limits and the test of the power law take all the systems as alike. If some need more "
                "repairs "
                "than others, both are too confident, while the limits of the mean cumulative function still "
                "hold."
            )
            notes.append(aside("systems_alike", text))
        return notes

    def ci(self, level: float = 0.95, method: Method = "profile", side: Side = "both") -> ParameterLimits:
        """Confidence limits for the shape and the scale."""
        return self._fit.ci(level, _checked(method), side)

    def rate(
        self, t: ArrayLike, level: float = 0.95, method: Method = "profile", side: Side = "both"
    ) -> Estimate:
        """The rate of repairs of one system at the age `t`, with limits. The MTBF there is its reciprocal."""
        return self._fit.hazard(t, level, _checked(method), side)

    @of_age
    def expected_failures(self, t: ArrayLike) -> Values:
        """The number of repairs that one system is expected to need by the age `t`."""
        return self._fit.dist.cumhazard(t)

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
            limits = {name: list(pair) for name, pair in self.ci().items() if name in self.params}
        values = {
            "format": FORMAT,
            "model": "power-law",
            **{name: getattr(self, name) for name in ("params", "se", "loglik", "notes")},
            "limits": {"level": 0.95, **limits, "method": "profile", "side": "both"},
            "trend": test and {"statistic": test.statistic, "pvalue": test.pvalue},
            "n_systems": len(self._histories.systems),
            "n_repairs": self._histories.n_repairs,
            "source": self._histories.source,
        }
        return {key: plain(value) for key, value in values.items()}

    def _conclusion(self) -> str:
        if not (test := self._trend_if_any()):
            return "There are too few repairs to test for a trend."
        pvalue = p_text(test.pvalue)
        if test.pvalue >= SIGNIFICANT:
            return f"The data are consistent with a constant rate of repairs (Laplace's test, {pvalue})."
        return (
            f"Repairs come {'more' if test.statistic > 0 else 'less'} often as the systems age (Laplace's "
            f"test, {pvalue})."
        )

    def _contents(self, request: SummaryRequest) -> Contents:
        log, contents = self._histories, Contents("Repairs of a fleet", [self._conclusion()], self._histories)
        contents.conclusion.append(
            f"Power-law process, fitted to {counted(log.n_repairs, 'repair')} of "
            f"{counted(len(log.systems), 'system')}: "
            "by the age t, a system expects (t / scale) ^ shape repairs."
        )
        contents.notes += self._notes()
        request = request._replace(method="wald" if request.method == "wald" else "profile")
        add_findings(
            contents,
            parameter_findings(self._fit, request, list(self.params)),
            "The power law",
            "the parameters",
        )
        caption = "The fitted law, over the repairs that a system has had by each age."
        contents.figures.append(Picture("pywb.repairable._plots.power_law_figure", (self,), caption))
        return contents

    def __repr__(self) -> str:
        return "<PowerLawFit: shape {shape:.5g}, scale {scale:.5g}>".format(**self.params)

    def __getstate__(self) -> dict[str, Any]:
        return versioned(histories=self._histories)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._solve(state["histories"])


@noted("pywb.repairable.fit")
def fit(histories: Histories) -> PowerLawFit:
    """Fit one power-law process to all the systems by maximum likelihood. It uses counts, and not costs.

    Examples
    --------
    >>> import pywb
    >>> log = pywb.repairable.Histories("a", [100, 400, 900, 1600, 2000], [1, 1, 1, 1, 0])
    >>> round(pywb.repairable.fit(log).params["shape"], 3)
    0.711
    """
    result = PowerLawFit.__new__(PowerLawFit)._solve(checked_histories(histories))
    result._fit._warned()
    return result
