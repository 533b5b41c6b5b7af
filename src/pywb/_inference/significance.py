"""Tests of fit, and of one model against a fuller one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Unpack

from pywb import _core
from pywb._errors import FitWarning
from pywb._inference import replicate_tasks
from pywb._inference.replicate_tasks import AnyFit
from pywb._inference.replication import Resampling, check_keywords, named_outcomes, replicator
from pywb._origins import noted
from pywb._strict import plain
from pywb._summary.contents import Note, aside, notes_from, texts_of
from pywb._summary.tabular import Tabular
from pywb._warnings import warn

if TYPE_CHECKING:
    from pywb._fitting.estimates import Estimates

# A report words its conclusion by this level.
SIGNIFICANT = 0.05
TEST_METHODS = {
    "auto": _core.TestMethod.automatic,
    "chi-squared": _core.TestMethod.chi_squared,
    "bootstrap": _core.TestMethod.bootstrap,
}


class Tests(Tabular):
    """A table with a row for each test."""

    _heading = "Statistical tests"
    _quantities = (("statistic", "statistic"), ("p-value", "pvalue"))
    _group_columns: ClassVar[tuple[str, ...]] = ("test",)


@dataclass(frozen=True, repr=False)
class Significance(Tests):
    """The result of a test.

    Attributes
    ----------
    name : str
    statistic, pvalue : float
        A small p-value is evidence against the model, or against the simpler of two.
    method : str
        ``"bootstrap"`` or ``"chi-squared"``.
    notes : list of str
    outcomes : dict
        For a bootstrap, how many refits had each status, or ``"failed"``.

    Examples
    --------
    >>> import pywb
    >>> test = pywb.fit(pywb.datasets.load("aarset"), "weibull").another_mode(replicates=99, rng=1)
    >>> round(test.statistic, 1), test.pvalue
    (69.8, 0.01)
    """

    name: str
    statistic: float
    pvalue: float
    method: str
    notes: list[str]
    outcomes: dict[str, int]
    _coded: Sequence[Note] = field(default=(), compare=False)

    def _columns(self) -> dict[str, Any]:
        return {
            "test": [self.name],
            "statistic": [self.statistic],
            "pvalue": [self.pvalue],
            "method": [self.method],
        }


@dataclass(frozen=True, repr=False)
class GoodnessOfFit(Tests):
    """The Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises tests, as `ks`, `ad` and `cvm`.

    `w_star` and `a_star` are Chen and Balakrishnan's W* and A*, by which papers rank models: less is better.
    They are NaN unless every unit failed at a known age.

    Examples
    --------
    >>> import pywb
    >>> tests = pywb.fit(pywb.datasets.load("glass_fibre"), "weibull").gof(rng=1)
    >>> round(tests.ad.statistic, 3), tests.ad.pvalue < 0.01
    (1.241, True)
    """

    ks: Significance
    ad: Significance
    cvm: Significance
    notes: list[str]
    outcomes: dict[str, int]
    w_star: float = math.nan
    a_star: float = math.nan

    def _notes(self) -> list[Note]:
        text = f"Chen and Balakrishnan's W* is {self.w_star:.4f}, and their A* is {self.a_star:.4f}."
        return [
            *self.ks._notes(),
            *([] if math.isnan(self.w_star) else [aside("corrected_statistics", text)]),
        ]

    def to_dict(self) -> dict[str, Any]:
        """The tests as values that strict JSON can hold."""
        return {**super().to_dict(), **plain({"w_star": self.w_star, "a_star": self.a_star})}

    def _title(self) -> str:
        return f"Goodness of fit, against {sum(self.outcomes.values()):,} simulated samples and their refits"

    def _columns(self) -> dict[str, Any]:
        tests = (self.ks, self.ad, self.cvm)
        return {
            "test": [test.name for test in tests],
            "statistic": [test.statistic for test in tests],
            "pvalue": [test.pvalue for test in tests],
        }


def significance_of(test: _core.TestResult) -> Significance:
    method = "chi-squared" if test.outcomes is None else "bootstrap"
    notes, outcomes = notes_from(test.notes), named_outcomes(test.outcomes)
    return Significance(test.name, test.statistic, test.pvalue, method, texts_of(notes), outcomes, notes)


def _warn_if_doubtful(test: _core.TestResult, stacklevel: int) -> None:
    if test.is_doubtful:
        warn(texts_of(test.notes)[0], FitWarning, stacklevel=stacklevel + 1)


def goodness_of_fit(fit: AnyFit, options: Resampling) -> GoodnessOfFit:
    task = partial(replicate_tasks.null_edf_statistics, fit)
    tests = _core.goodness_of_fit(fit._core_fit(), replicator(task, options))
    _warn_if_doubtful(tests[0], stacklevel=3)
    ks, ad, cvm = map(significance_of, tests)
    return GoodnessOfFit(ks, ad, cvm, ks.notes, ks.outcomes, *_core.corrected_statistics(fit._core_fit()))


def another_mode(fit: AnyFit, options: Resampling) -> Significance:
    task = partial(replicate_tasks.null_likelihood_ratios, fit, None)
    test = _core.another_mode(fit._core_fit(), replicator(task, options))
    _warn_if_doubtful(test, stacklevel=3)
    return significance_of(test)


@noted("pywb.likelihood_ratio")
def likelihood_ratio(
    simpler: "Estimates[Any]",
    fuller: "Estimates[Any]",
    method: Literal["auto", "chi-squared", "bootstrap"] = "auto",
    **options: Unpack[Resampling],
) -> Significance:
    """Test a model against a fuller one that contains it.

    Parameters
    ----------
    simpler, fuller : Fit, AcceleratedFit or JointFit
        Fits to the same data. A plain fit against an accelerated one tests whether the stresses matter.
    method : {"auto", "chi-squared", "bootstrap"}
        ``"auto"`` uses chi-squared where the simpler model is a regular special case, and otherwise, as for
        a further mode, simulates from it. ``"bootstrap"`` serves for models that are not nested too.
    **options
        `replicates`, `rng`, `workers`, `executor` and `progress`, as in `Fit.ci`.

    Examples
    --------
    >>> import pywb
    >>> data = pywb.datasets.load("glass_fibre")
    >>> test = pywb.likelihood_ratio(pywb.fit(data, "weibull"), pywb.fit(data, "exponentiated-weibull"))
    >>> round(test.statistic, 3), round(test.pvalue, 3), test.method
    (1.063, 0.303, 'chi-squared')
    """
    check_keywords(options)
    if method not in TEST_METHODS:
        raise ValueError(f'method is {method!r}, but it must be "auto", "chi-squared" or "bootstrap".')
    for name, fit in (("simpler", simpler), ("fuller", fuller)):
        if not hasattr(fit, "_core_fit"):
            raise TypeError(f"{name} has the type {type(fit).__name__}, but it must be a fit.")
    task = partial(replicate_tasks.null_likelihood_ratios, simpler, fuller)
    test = _core.likelihood_ratio(
        simpler._core_fit(), fuller._core_fit(), TEST_METHODS[method], replicator(task, options)
    )
    _warn_if_doubtful(test, stacklevel=2)
    return significance_of(test)
