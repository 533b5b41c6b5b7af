"""Several models on one sample, ranked."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Side, confidence_level, whole_number
from pywb._batches import in_batches
from pywb._comparison.life import ChosenLife
from pywb._comparison.summary import comparison_contents
from pywb._data import DataLike, LifeData, as_life_data
from pywb._errors import NoMaximumError
from pywb._fitting.request import ModelLike, Request, named_requests, read_request
from pywb._fitting.result import Fit
from pywb._inference.intervals import Estimate
from pywb._origins import noted
from pywb._strict import FORMAT, plain
from pywb._summary.contents import Contents, Note, aside, caution, texts_of
from pywb._summary.request import SummaryRequest, checked_request
from pywb._summary.result import LifeResult
from pywb._summary.tabular import Tabular
from pywb._text import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Criterion: TypeAlias = Literal["aic", "aicc", "bic", "hqic"]
CRITERIA = ("aic", "aicc", "bic", "hqic")

# "all" leaves these out. The first three depend on the unit of time, the next four repeat another row, and
# the last two describe a population in which some units have no life, or never fail.
ONLY_BY_NAME = (
    "slymen-lachenbruch", "freimer-weibull", "mudholkar-kollia", "poly-weibull", "weighted-weibull",
    "exponentiated-weighted-weibull", "exponentiated-generalized-weighted-weibull",
    "zero-inflated-weibull", "limited-failure-weibull",
)  # fmt: skip


def _ks_distance(fit: Fit) -> float:
    return math.nan if fit._request.discrete else _core.kolmogorov_smirnov(fit._core_fit())


class Comparison(LifeResult, Tabular):
    """Fits of several models to one sample, as `pywb.compare` returns them. Print it for the table.

    Attributes
    ----------
    fits : list of Fit
        Best first. Those that are ``"bounded"`` come last, and are not ranked.
    failed : list of (str, str)
        Each model that has no fit, and why.
    criterion : str
    data : LifeData

    Examples
    --------
    >>> import pywb
    >>> ranked = pywb.compare(pywb.datasets.load("aarset"), ["weibull", "gamma", "bi-weibull"])
    >>> ranked.best.model, [round(weight, 3) for weight in ranked.weights]
    ('bi-weibull', [1.0, 0.0, 0.0])
    """

    fits: list[Fit]
    failed: list[tuple[str, str]]
    criterion: Criterion
    data: LifeData
    _has_ks = False

    def __init__(
        self, data: LifeData, criterion: Criterion, fits: list[Fit], failed: list[tuple[str, str]]
    ) -> None:
        self.data, self.criterion, self.failed = data, criterion, failed
        order = _core.ranked_order([fit._core_fit() for fit in fits], getattr(_core.Criterion, criterion))
        self.fits = [fits[k] for k in order]

    def _standings(self) -> list[_core.Standing]:
        return _core.standings(
            [fit._core_fit() for fit in self.fits], getattr(_core.Criterion, self.criterion)
        )

    @property
    def best(self) -> Fit:
        """The first of the ranked fits.

        Raises
        ------
        NoMaximumError
            If no model has a regular maximum.
        """
        if not self.fits or self.fits[0].status == "bounded":
            why = f" For {self.failed[0][0]}: {self.failed[0][1]}" if self.failed else ""
            raise NoMaximumError(f"none of the models has a regular maximum on these data.{why}")
        return self.fits[0]

    @property
    def differences(self) -> list[float]:
        """Each fit's criterion less the best. NaN if it is not ranked."""
        return [standing.difference for standing in self._standings()]

    @property
    def weights(self) -> list[float]:
        """Each fit's relative likelihood, ``exp(-difference / 2)``, as a share of their sum.

        Each distinct model counts once. A fit that is the same as an earlier one, as when a bi-Weibull is
        reduced to a Weibull, has the weight 0.
        """
        return [standing.weight for standing in self._standings()]

    @property
    def notes(self) -> list[str]:
        """Why each model that is not ranked is not, and what else bears on the ranking."""
        return texts_of(self._notes())

    def _notes(self) -> list[Note]:
        notes = [
            aside("not_ranked", f"{fit.model}: {fit.notes[0]}")
            for fit in self.fits
            if fit.status == "bounded"
        ]
        notes += [aside("not_fitted", f"{model}: {reason}") for model, reason in self.failed]
        for fit, standing in zip(self.fits, self._standings(), strict=True):
            if standing.repeats is not None:
                same = self.fits[standing.repeats].model
                text = (
                    f"{fit.model}: this fit is the same as that of {same}, so it gets no weight of its own."
                )
                notes.append(aside("same_fit", text))
        if self.fits and math.isinf(getattr(self.fits[0], self.criterion)):
            text = f"there are too few units for {self.criterion}, so the simplest model is put first."
            notes.insert(0, caution("too_few_to_rank", text))
        return notes

    def quantile(self, p: ArrayLike, level: float = 0.95, side: Side = "both") -> Estimate:
        """The age by which the share `p` has failed, with limits that allow for the choice of model.

        The estimate is the best model's. Each limit is the widest calibrated one among the models whose AIC
        is within 5 of the best's, or no worse if they have more parameters. The limits of ``best.quantile``
        take that model as true, and miss too often.
        """
        return ChosenLife(self).estimate("quantile", p, checked_request(confidence_level(level), None, side))

    def reliability(self, t: ArrayLike, level: float = 0.95, side: Side = "both") -> Estimate:
        """The chance of surviving beyond age `t`, with limits as in `quantile`."""
        return ChosenLife(self).estimate(
            "reliability", t, checked_request(confidence_level(level), None, side)
        )

    def _contents(self, request: SummaryRequest) -> Contents:
        return comparison_contents(self, request)

    def plot(self) -> "Figure":
        """A one-page overview with the best models overlaid. It needs Matplotlib."""
        from pywb import plot

        return plot.overview(self)

    def to_dict(self) -> dict[str, Any]:
        """The table as values that strict JSON can hold."""
        columns = self._columns()
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        for row, fit in zip(rows, self.fits, strict=False):
            row.update(params=fit.params, se=fit.se, notes=fit.notes)
        return {"format": FORMAT, "criterion": self.criterion, "models": plain(rows), "notes": self.notes}

    def _title(self) -> str:
        models = counted(len(self.fits) + len(self.failed), "model")
        return f"{models} on {counted(self.data.n, 'unit')}, ranked by {self.criterion}"

    def _columns(self) -> dict[str, Any]:
        fits, blank = self.fits, [math.nan] * len(self.failed)
        reasons = [fit.notes[0] if fit.status != "converged" else "" for fit in fits]
        return {
            "rank": [None if fit.status == "bounded" else k + 1 for k, fit in enumerate(fits)]
            + [None] * len(blank),
            "model": [fit.model for fit in fits] + [model for model, _ in self.failed],
            "n_params": [fit.n_params for fit in fits] + [None] * len(blank),
            "loglik": [fit.loglik for fit in fits] + blank,
            **{name: [getattr(fit, name) for fit in fits] + blank for name in CRITERIA},
            **({"ks": [*map(_ks_distance, fits), *blank]} if self._has_ks else {}),
            "difference": self.differences + blank,
            "weight": self.weights + blank,
            "status": [fit.status for fit in fits] + ["failed"] * len(blank),
            "reason": reasons + [reason for _, reason in self.failed],
        }

    def _shown_columns(self) -> dict[str, Any]:
        hidden = {"reason", *CRITERIA} - {self.criterion}
        return {name: column for name, column in self._columns().items() if name not in hidden}

    def _cell(self, column: str, value: Any) -> str:
        if isinstance(value, float):
            return "" if math.isnan(value) else f"{value:.3f}"
        return super()._cell(column, value)


@noted("pywb.compare")
def compare(
    data: DataLike,
    models: Iterable[ModelLike] | Literal["all"] | None = None,
    criterion: Criterion = "aicc",
    *,
    workers: int | None = None,
    progress: bool | None = None,
    ks: bool = False,
) -> Comparison:
    """Fit several models and rank them. One that cannot be fitted gets a row that says why.

    Parameters
    ----------
    data : LifeData, array_like or scipy.stats.CensoredData
    models : list or "all", optional
        Names, classes or instances, as in `fit`. By default, eleven common ones.
    criterion : {"aicc", "aic", "bic", "hqic"}
    workers : int, optional
        The most threads to use.
    progress : bool, optional
        Whether to show a bar. By default, only on a terminal.
    ks : bool
        Whether the table has each model's Kolmogorov-Smirnov distance from the data. `Fit.gof` tests it.

    Examples
    --------
    >>> import pywb
    >>> pywb.compare(pywb.datasets.load("aarset")).best.model
    'tri-weibull'
    """
    if criterion not in CRITERIA:
        raise ValueError(f"criterion is {criterion!r}, but it must be one of {', '.join(CRITERIA)}.")
    rows, requests, threads = (
        as_life_data(data)._within_first_day(),
        _requests(models),
        whole_number("workers", workers),
    )
    fitters = [request.fitter() for request in requests]
    _core.require_rankable(fitters)
    batches = in_batches(
        lambda first, count: _core.attempt_all(fitters[first : first + count], rows._rows, threads),
        len(fitters),
        "models",
        progress,
    )
    pairs = list(zip(requests, (result for batch in batches for result in batch), strict=True))
    fits = [Fit._solved(request, rows, result) for request, result in pairs if not isinstance(result, str)]
    failed = [(request.name, result) for request, result in pairs if isinstance(result, str)]
    ranked = Comparison(rows, criterion, fits, failed)
    ranked._has_ks = bool(ks)
    return ranked


def _requests(models: Any) -> list[Request]:
    if isinstance(models, str) and models == "all":
        return [
            request
            for name, request in named_requests().items()
            if name not in ONLY_BY_NAME and not request.by_causes and not request.discrete
        ]
    listed = (
        _core.common_models
        if models is None
        else [models]
        if isinstance(models, str) or not isinstance(models, Iterable)
        else models
    )
    return list(dict.fromkeys(read_request(model, None, None, None) for model in listed))
