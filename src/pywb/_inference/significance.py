"""Tests of fit, and of one model against a fuller one."""

import math
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np

from pywb import _core
from pywb._columns import Floats
from pywb._distributions.gamma import Gamma
from pywb._distributions.identity import family_of
from pywb._errors import FitWarning
from pywb._fitting.causes import core_rows
from pywb._fitting.request import ONE_MODE, WEIBULL, Request, named_requests
from pywb._inference import replicate_tasks
from pywb._inference.replication import Resampling, check_keywords, replicate
from pywb._tables import Tabular
from pywb._warnings import warn

if TYPE_CHECKING:
    from pywb._fitting.result import Fit

# Statistics this close are tied: both fits have found the same maximum.
TIED = 1e-6


@dataclass(frozen=True, repr=False)
class Significance(Tabular):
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

    def _columns(self) -> dict[str, Any]:
        return {
            "test": [self.name],
            "statistic": [self.statistic],
            "pvalue": [self.pvalue],
            "method": [self.method],
        }


@dataclass(frozen=True, repr=False)
class GoodnessOfFit(Tabular):
    """The Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises tests, as `ks`, `ad` and `cvm`.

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

    def _title(self) -> str:
        return f"Goodness of fit, against {sum(self.outcomes.values()):,} simulated samples and their refits"

    def _columns(self) -> dict[str, Any]:
        tests = (self.ks, self.ad, self.cvm)
        return {
            "test": [test.name for test in tests],
            "statistic": [test.statistic for test in tests],
            "pvalue": [test.pvalue for test in tests],
        }


def _pvalue(statistic: float, simulated: Floats) -> float:
    known = simulated[~np.isnan(simulated)]
    return float(((known >= statistic - TIED).sum() + 1) / (len(known) + 1)) if len(known) else math.nan


def chi_squared_tail(statistic: float, freedom: int) -> float:
    return float(Gamma(freedom / 2, 2).sf(statistic))


def _warn(notes: list[str], outcomes: dict[str, int]) -> None:
    if outcomes["failed"]:
        warn(notes[0], FitWarning, stacklevel=4)


def goodness_of_fit(fit: "Fit", options: Resampling) -> GoodnessOfFit:
    model, rows = fit.dist._model, core_rows(fit._request, fit._data)
    done = replicate(partial(replicate_tasks.null_discrepancies, fit), options)
    _warn(notes := done.notes(), done.outcomes)
    names = ("Kolmogorov-Smirnov", "Anderson-Darling", "Cramer-von Mises")
    ks, ad, cvm = (
        Significance(name, statistic, _pvalue(statistic, simulated), "bootstrap", notes, done.outcomes)
        for name, statistic, simulated in zip(
            names, _core.discrepancy(model, rows), done.values.T, strict=True
        )
    )
    return GoodnessOfFit(ks, ad, cvm, notes, done.outcomes)


def _by_simulation(
    name: str, simpler: "Fit", fuller: Request, loglik: float, options: Resampling
) -> Significance:
    done = replicate(partial(replicate_tasks.null_likelihood_ratios, simpler, fuller), options)
    _warn(notes := done.notes(), done.outcomes)
    statistic = 2 * max(loglik - simpler.loglik, 0)
    return Significance(
        name, statistic, _pvalue(statistic, done.values[:, 0]), "bootstrap", notes, done.outcomes
    )


def another_mode(fit: "Fit", options: Resampling) -> Significance:
    name, count, parts = fit._record["structure"]
    mixture = name == "Mixture" and set(parts) == {WEIBULL}
    if (
        fit._request.by_causes
        or fit._request.fixed
        or not (mixture or name == ONE_MODE[0] or (name, count) == WEIBULL[:2])
    ):
        raise ValueError(
            "another_mode tests a Weibull, a poly-Weibull or a Weibull mixture, with nothing fixed and no "
            f"causes. For this {fit.model}, fit the fuller model and use pywb.likelihood_ratio."
        )
    modes = len(parts) if mixture else max(count, 1)
    request = named_requests()["weibull-mixture" if mixture else "poly-weibull"]
    fuller = request._replace(modes=modes + 1, max_shape=fit._request.max_shape)
    return _by_simulation(
        f"{modes + 1} modes against {modes}",
        fit,
        fuller,
        fuller.fitter().fit(fit._data._rows)["loglik"],
        options,
    )


def likelihood_ratio(
    simpler: "Fit",
    fuller: "Fit",
    method: Literal["auto", "chi-squared", "bootstrap"] = "auto",
    **options: Unpack[Resampling],
) -> Significance:
    """Test a model against a fuller one that contains it.

    Parameters
    ----------
    simpler, fuller : Fit
        Fits to the same data.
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
    if method not in ("auto", "chi-squared", "bootstrap"):
        raise ValueError(f'method is {method!r}, but it must be "auto", "chi-squared" or "bootstrap".')
    columns = ("lower", "upper", "count", "entry", "cutoff")
    if not all(np.array_equal(getattr(simpler.data, name), getattr(fuller.data, name)) for name in columns):
        raise ValueError("the two fits are of different data, so their likelihoods cannot be compared.")
    if simpler._request.by_causes != fuller._request.by_causes:
        raise ValueError("only one of the two likelihoods includes the causes, so they cannot be compared.")
    if simpler._request.discrete != fuller._request.discrete:
        raise ValueError(
            "one model is discrete and the other continuous, so their likelihoods cannot be compared."
        )
    name = f"{fuller.model} against {simpler.model}"
    relation = _relation(simpler, fuller) if method != "bootstrap" else ""
    if relation == "none":
        raise ValueError(
            f"{simpler.model} is not known to be a special case of {fuller.model}, as they were "
            'fitted. Give the simpler fit first; or use method="bootstrap", or pywb.compare.'
        )
    if method == "bootstrap" or (method == "auto" and (relation == "limit" or fuller.status == "bounded")):
        return _by_simulation(name, simpler, fuller._request, fuller.loglik, options)
    statistic, freedom = (
        2 * max(fuller.loglik - simpler.loglik, 0),
        max(fuller.n_params - simpler.n_params, 1),
    )
    notes = [
        'the simpler model is a limit of the other, so chi-squared does not hold. Use method="bootstrap".'
    ] * (relation == "limit")
    if notes:
        warn(notes[0], FitWarning, stacklevel=2)
    return Significance(name, statistic, chi_squared_tail(statistic, freedom), "chi-squared", notes, {})


def _modes(fit: "Fit") -> int:
    name, count, _ = fit._record["structure"]
    return count if name == "PolyWeibull" else int(name in ("Weibull", "Exponential") and not count)


def _relation(simpler: "Fit", fuller: "Fit") -> str:
    """Whether the first is a "member" of the second, a "limit" of it, or "none"."""
    inner, outer = (fit._record["structure"] for fit in (simpler, fuller))
    if fuller._request.by_modes and _modes(simpler) and _modes(fuller):
        # A fit that asked for more modes may have been reduced, or have chosen no more.
        if max(fuller._request.modes or 4, _modes(fuller)) > _modes(simpler):
            return "limit"
    elif fuller.status == "reduced" and outer[2] != fuller._request.structure[2]:
        return "limit"
    inner, outer = (
        part[2][0] if part[0] == "Scaled" and part != fit._request.structure else part
        for part, fit in ((inner, simpler), (outer, fuller))
    )
    held = fuller._request.fixed
    if simpler.n_params >= fuller.n_params or any(simpler._request.fixed.count(pair) == 0 for pair in held):
        return "none"
    return (
        "member"
        if _modes(simpler) == _modes(fuller) == 1
        else _core.nesting(family_of(inner), family_of(outer))
    )
