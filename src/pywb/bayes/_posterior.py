"""The result of a Bayesian fit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from pywb import _core
from pywb._arguments import Side, checked_level
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._errors import FitWarning
from pywb._extras import optional
from pywb._fitting.request import Request
from pywb._inference.intervals import Estimate, ParameterLimits
from pywb._inference.replicate_tasks import LimitRequest
from pywb._pickles import check_version, versioned
from pywb._summary.contents import Contents, Note, coded_notes
from pywb._summary.request import SummaryRequest, checked_request
from pywb._warnings import warn
from pywb.accelerated._experiment import Setup
from pywb.bayes._life import PosteriorAtStress, PosteriorLife, credible
from pywb.bayes._priors import PriorInUse
from pywb.bayes._problem import BayesProblem
from pywb.bayes._summary import as_dict, posterior_contents

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

MOST_LOG_LIKELIHOODS = 50_000_000
INDEXED = re.compile(r"(.*)\[(\d+)\]")


class SamplingRecord(NamedTuple):
    """The first two are for one mode, two, and so on. They are empty unless the model has such modes."""

    mode_prior: list[float]
    mode_probabilities: list[float]
    priors: list[PriorInUse]
    rhat: float
    ess: float
    notes: list[str]
    note_codes: Sequence[tuple[str, bool]] = ()


class Posterior(PosteriorLife):
    """Draws from a posterior, as `pywb.bayes.fit` returns them. ``print(posterior)`` gives a report.

    Examples
    --------
    >>> import pywb
    >>> post = pywb.bayes.fit(pywb.datasets.load("aarset"), rng=1)
    >>> post.mode_probabilities[1] < 0.001, post.rhat < 1.01
    (True, True)
    """

    __slots__ = ("__weakref__", "_held", "_problem", "_sampling", "_table")
    _held: _core.Posterior | None
    _problem: BayesProblem
    _sampling: SamplingRecord
    _table: Floats  # A row for each draw. Those with fewer modes than others end in NaN.

    def __init__(self) -> None:
        raise TypeError("a Posterior comes from pywb.bayes.fit.")

    @classmethod
    def _of(
        cls, posed: BayesProblem, table: Floats, summary: SamplingRecord, held: _core.Posterior | None = None
    ) -> Self:
        posterior = cls.__new__(cls)
        posterior._problem, posterior._table, posterior._sampling, posterior._held = (
            posed,
            table,
            summary,
            held,
        )
        return posterior

    def _counts(self) -> list[int]:
        """The numbers of modes that were allowed."""
        return [j for j, weight in enumerate(self._sampling.mode_prior, 1) if weight > 0]

    def _core_posterior(self) -> _core.Posterior:
        if self._held is None:
            self._held = _core.Posterior(
                self._problem.problem, self._problem.families(self._counts()), self._table
            )
        return self._held

    def _basis(self) -> tuple[Posterior, Sequence[float]]:
        if self._problem.test:
            raise TypeError(
                "a regression has a life at each stress: use posterior.at(...), with the stresses."
            )
        return self, ()

    def _forms(self) -> list[tuple[dict[str, int], Any]]:
        """For each number of modes, the places of its parameters and which draws have it."""
        sizes = np.count_nonzero(~np.isnan(self._table), axis=1)
        families = self._problem.families(self._counts())
        return [(self._problem.named(family), sizes == family.size) for family in families]

    def _commonest_form(self) -> tuple[dict[str, int], Any]:
        return max(self._forms(), key=lambda form: np.count_nonzero(form[1]))

    @property
    def model(self) -> str:
        """The name of the model."""
        return self._problem.request.name

    @property
    def data(self) -> LifeData:
        """The data that were fitted."""
        return self._problem.data

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The cause that each mode stands for, under ``"competing-risks"``."""
        return self._problem.labels

    @property
    def mode_probabilities(self) -> dict[int, float]:
        """The posterior probability of each number of modes. It is empty for a model without such modes."""
        return dict(enumerate(self._sampling.mode_probabilities, 1))

    @property
    def priors(self) -> dict[str, str]:
        """Every prior in words, including the defaults."""
        return {prior.name: prior.text for prior in self._sampling.priors}

    @property
    def rhat(self) -> float:
        """The worst rank-normalised split R-hat. It should be below 1.01."""
        return self._sampling.rhat

    @property
    def ess(self) -> float:
        """The least effective sample size, in the bulk or in the tails. It should be above 400."""
        return self._sampling.ess

    @property
    def notes(self) -> list[str]:
        """Whatever a user of this posterior should know, as sentences."""
        return list(self._sampling.notes)

    @property
    def draws(self) -> dict[str, Any]:
        """An array for each parameter, with a row for each draw and a column for each mode that it has.

        Modes are in order of rising shape, unless causes or priors name them. If their number varies, it is
        under ``"modes"``, and the columns of those that a draw lacks are NaN.
        """
        size, forms = len(self._table), self._forms()
        flat: dict[str, Floats] = {}
        for places, rows in forms:
            for name, place in places.items():
                flat.setdefault(name, np.full(size, np.nan))[rows] = self._table[rows, place]
        gathered: dict[str, Any] = {}
        for name, column in flat.items():
            if not (match := INDEXED.fullmatch(name)) or (self._problem.test and not self.labels):
                gathered[name] = column
                continue
            # A stress that does not affect a cause has a coefficient of 0.
            width = (
                len(self.labels) if self.labels else sum(other.startswith(f"{match[1]}[") for other in flat)
            )
            gathered.setdefault(match[1], np.zeros((size, width)))[:, int(match[2])] = column
        if len(forms) > 1:
            gathered["modes"] = np.select([rows for _, rows in forms], self._counts())
        return gathered

    @property
    def params(self) -> dict[str, Any]:
        """The posterior medians by name, for the most probable number of modes."""
        flat = self._parameter_limits(0.5, "both")
        return self._problem.by_name(flat._at["parameter"], np.ravel(flat.value).tolist())

    def _parameter_limits(self, level: float, side: Side) -> Estimate:
        places = self._commonest_form()[0]
        points = np.array(list(places.values()), np.float64)
        request = LimitRequest("parameter", points, checked_level(level, "wald", side), "wald", side)
        found = self._core_posterior().intervals(request.for_core())
        return credible(found, request, "median", {"parameter": list(places)}, points.shape)

    def _requested_parameters(self, request: SummaryRequest) -> Estimate:
        how: Any = request.level, request.side
        return request.once(self, ("parameters", how), lambda: self._parameter_limits(*how))

    def ci(self, level: float = 0.95, *, side: Side = "both") -> ParameterLimits:
        """Credible limits for the parameters, as a dict of ``(lower, upper)``.

        If the number of modes varies, they are those of the most probable number.
        """
        flat = self._parameter_limits(level, side)
        return ParameterLimits._of(flat, lambda values: self._problem.by_name(flat._at["parameter"], values))

    def at(self, stress: Mapping[str, Any] | None = None, /, **stresses: Any) -> PosteriorAtStress:
        """The life at constant stress, such as ``post.at(temp_c=40)``, for a fit with `laws`."""
        if not self._problem.test:
            raise TypeError("this posterior has no stresses. Give laws= to pywb.bayes.fit.")
        given = {**(stress or {}), **stresses}
        return PosteriorAtStress._of(self, given, self._problem.test.stresses(given))

    def plot(self, *, level: float | None = 0.95, side: Side = "both", b_life: ArrayLike = ()) -> Figure:
        """The prior and the posterior of each parameter and B-life, with limits. It needs Matplotlib."""
        from pywb.bayes._plots import priors_and_posteriors

        return priors_and_posteriors(self, checked_request(level, "wald", side, b_life, ()))

    def to_frame(self) -> Any:
        """Each parameter's median and 95% limits as a pandas data frame."""
        return self.ci().to_frame()

    def to_dict(self) -> dict[str, Any]:
        """A summary as values that strict JSON can hold. A number that is not finite becomes None."""
        return as_dict(self)

    def to_json(self) -> str:
        """The whole posterior, with its data and draws, as strict JSON that `pywb.from_json` reads back."""
        from pywb._saving import document
        from pywb.bayes._saving import put_posterior

        return document.dump("posterior", put_posterior(self))

    def to_arviz(self, log_likelihood: bool | None = None) -> Any:
        """The draws by chain, for ArviZ's plots and diagnostics. It needs the extra ``arviz``.

        It has the `log_likelihood` of each row under each draw, so that ``arviz.loo`` works. A row is then
        left out whole, with all its units. By default that is left out, with a warning, if it would take over
        400 MB, or if the rows share batches.
        """
        arviz, size = optional("arviz", "to_arviz"), len(self._table) * len(self.data)
        groups = {
            "posterior": {
                name: x.reshape(_core.chain_count, -1, *x.shape[1:]) for name, x in self.draws.items()
            }
        }
        if log_likelihood is None and self._problem.request.batch is not None:
            warn(
                "the rows of a batch depend on each other, so their log-likelihoods were left out.",
                FitWarning,
                stacklevel=2,
            )
        elif log_likelihood is None and size > MOST_LOG_LIKELIHOODS:
            text = (
                f"the rows' log-likelihoods would take {8e-9 * size:.2g} GB, so they need "
                "log_likelihood=True."
            )
            warn(text, FitWarning, stacklevel=2)
        elif log_likelihood is not False:
            is_rounded = any(note.code == "ties_as_rounded" for note in self._notes())
            each = _core.posterior_logliks(self._core_posterior(), is_rounded)
            groups["log_likelihood"] = {"life": each.reshape(_core.chain_count, -1, len(self.data))}
        options = {"dims": {"life": ["row"]}}
        if int(arviz.__version__.partition(".")[0]) < 1:
            return arviz.from_dict(**groups, **options)
        return arviz.from_dict(groups, **options)

    def _notes(self) -> list[Note]:
        return coded_notes(self._sampling.notes, self._sampling.note_codes)

    def _contents(self, request: SummaryRequest) -> Contents:
        return posterior_contents(self, request, None if self._problem.test else self)

    def __repr__(self) -> str:
        chains = "" if np.isnan(self.rhat) else f", R-hat {self.rhat:.3f}"
        return f"<Posterior: {self.model}, {len(self._table):,} draws{chains}>"

    def __getstate__(self) -> dict[str, Any]:
        posed, summary = self._problem, self._sampling
        return versioned(
            data=posed.data,
            request=tuple(posed.request),
            stresses=tuple(posed.asked[1:]) if posed.test else None,
            table=self._table,
            summary={**summary._asdict(), "priors": list(map(tuple, summary.priors))},
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        request, summary = Request(*state["request"]), state["summary"]
        asked = request if state["stresses"] is None else Setup(request, *state["stresses"])
        self._problem, self._table, self._held = BayesProblem(asked, state["data"]), state["table"], None
        self._sampling = SamplingRecord(
            **{**summary, "priors": [PriorInUse(*one) for one in summary["priors"]]}
        )
