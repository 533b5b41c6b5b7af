"""What every fit offers: its estimates, and confidence limits for them and for its life.

The modules of `_inference` are imported inside the methods, since a plain fit starts faster without them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, Self, TypeAlias, TypeVar, Unpack, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed
from pywb._columns import Floats
from pywb._data import DataLike, LifeData, as_life_data
from pywb._errors import FitWarning
from pywb._extras import optional
from pywb._fitting.stand_in import WITHOUT_DATA, StandIn
from pywb._summary.contents import Note, coded_notes
from pywb._summary.result import LifeResult, ParameterResult
from pywb._warnings import warn

if TYPE_CHECKING:
    from pywb._arguments import Method, Side
    from pywb._fitting.batch_effects import BatchEffects
    from pywb._fitting.request import Request
    from pywb._inference.intervals import Estimate, ParameterLimits
    from pywb._inference.life import Life
    from pywb._inference.replicate_tasks import AnyFit
    from pywb._inference.replication import Resampling
    from pywb._inference.significance import GoodnessOfFit
    from pywb._summary.request import SummaryRequest

Data = TypeVar("Data")
Status: TypeAlias = Literal["converged", "reduced", "bounded"]


class Estimates(ParameterResult, Generic[Data]):
    """The base of every kind of fit."""

    __slots__ = ("_data", "_held", "_made_record")
    _data: Data
    _held: _core.Fitted | None
    _made_record: Any

    def _keep(self, data: Data, record: Any, fitted: _core.Fitted | None = None) -> None:
        """With the core's fit, the record may be None."""
        self._data, self._made_record, self._held = data, record, fitted

    @property
    def _record(self) -> Any:
        """The plain values, which are what is saved.

        Making them takes longer than a small fit does, so that waits until they are read.
        """
        if self._made_record is None:
            self._made_record = self._new_record()
        return self._made_record

    def _new_record(self) -> Any:
        return self._core_fit().record()

    def _core_fit(self) -> _core.Fitted:
        """The fit with its problem, on which the core does all inference."""
        self._require_data()
        return self._core_estimates()

    def _core_estimates(self) -> _core.Fitted:
        """The same, for work that needs no rows. A saved fit rebuilds it on first use."""
        if self._held is None:
            self._held = self._restore() if self._has_data else _core.without_its_rows(self._restore())
        return self._held

    @property
    def _has_data(self) -> bool:
        return not isinstance(self._data, StandIn)

    def _require_data(self) -> None:
        if not self._has_data:
            raise ValueError(WITHOUT_DATA)

    def _restore(self) -> _core.Fitted:
        raise NotImplementedError

    def _places(self) -> Sequence[int]:
        """Where each parameter of the record is among the core's."""
        return range(len(self._record["names"]))

    def _parameter_limits(
        self, level: float, method: Method, side: Side, options: Resampling, fit: AnyFit | None = None
    ) -> Estimate:
        from pywb._inference.limits import find_limits
        from pywb._inference.replicate_tasks import LimitRequest

        request = LimitRequest("parameter", np.array(self._places(), np.float64), level, method, side)
        labels = {"parameter": self._record["names"]}
        return find_limits(fit or self, request, options, "estimate", labels, request.points.shape)

    def _method(self, request: SummaryRequest, quantity: str) -> Method:
        """Return the method that was asked for, or else the best one, which only the core chooses."""
        if not self._has_data:
            return cast("Method", request.method or "wald")
        method: Any = request.method or _core.usual_method(self._core_fit(), _core.Quantity(quantity)).name
        return cast("Method", method)

    def _for(self, request: SummaryRequest) -> AnyFit:
        """Return the fit on which the limits of a summary are found."""
        return self

    def _requested_parameters(self, request: SummaryRequest) -> Estimate:
        how: Any = request.level, self._method(request, "parameter"), request.parameter_side or request.side
        options: Resampling = {"rng": request.rng, "workers": request.workers}
        fit = self._for(request)
        return request.once(
            fit, ("parameters", how), lambda: self._parameter_limits(how[0], how[1], how[2], options, fit)
        )

    def _notes(self) -> list[Note]:
        return coded_notes(self._record["notes"], self._record.get("note_codes", ()))

    def _by_name(self, values: Sequence[float]) -> dict[str, Any]:
        return by_name(self._record["names"], values)

    @property
    def params(self) -> dict[str, Any]:
        """The estimates by name, with arrays for vector parameters."""
        quick = self._made_record is None and self._held and self._held.values()
        return quick or self._by_name(self._record["values"])

    @property
    def se(self) -> dict[str, Any]:
        """The standard errors, like `params`: 0 for a fixed parameter, and NaN where none exists."""
        quick = self._made_record is None and self._held and self._held.errors()
        return quick or self._by_name(self._record["se"])

    @property
    def names(self) -> list[str]:
        """The free parameters, flattened, in the order of `cov`."""
        return [self._record["names"][i] for i in self._record["free"]]

    @property
    def cov(self) -> Floats:
        """The covariance of the free parameters: the inverse of the observed information."""
        return np.array(self._record["cov"], dtype=np.float64).reshape(self.n_params, self.n_params)

    @property
    def loglik(self) -> float:
        """The log-likelihood at the estimate."""
        return float(self._record["loglik"])

    @property
    def n_params(self) -> int:
        """The number of parameters estimated."""
        return len(self._record["free"])

    @property
    def aic(self) -> float:
        """Akaike's information criterion. For each criterion, lower is better and n counts units."""
        return float(self._record["criteria"][0])

    @property
    def aicc(self) -> float:
        """AIC corrected for small samples: ``inf`` unless there are more than ``n_params + 1`` units."""
        return float(self._record["criteria"][1])

    @property
    def bic(self) -> float:
        """Schwarz's Bayesian information criterion."""
        return float(self._record["criteria"][2])

    @property
    def hqic(self) -> float:
        """Hannan and Quinn's information criterion."""
        return float(self._record["criteria"][3])

    @property
    def status(self) -> Status:
        """A regular maximum of the model asked for, that of a simpler model, or a point held at a limit."""
        status: Status = self._record["status"]
        return status

    @property
    def notes(self) -> list[str]:
        """Whatever a user of this fit should know, as sentences."""
        return list(self._record["notes"])

    @property
    def data(self) -> Data:
        """The data that were fitted. A fit that was saved without them raises `ValueError`."""
        self._require_data()
        return self._data

    def ci(
        self, level: float = 0.95, method: Method = "wald", side: Side = "both", **options: Unpack[Resampling]
    ) -> ParameterLimits:
        """Confidence limits for the parameters, as a dict of ``(lower, upper)``.

        Parameters
        ----------
        level : float
        method : {"wald", "calibrated", "profile", "bootstrap"}
            Use "calibrated" for any limit that you will act on. It holds its level with few failures, where
            Wald limits are too optimistic, and it needs no seed.
        side : {"both", "lower", "upper"}
            With one side, the other is the end of the range.
        replicates : int, default 1000
        rng : numpy.random.Generator or seed, optional
        workers : int, optional
            For the bootstrap, whose result depends on neither this nor the next.
        executor : concurrent.futures.Executor, optional
        progress : bool, optional
            Whether long work shows a bar. By default, only on a terminal.

        Warns
        -----
        FitWarning
            If a limit does not exist or never closes, or if replicates fail.
        """
        from pywb._inference.intervals import ParameterLimits

        return ParameterLimits._of(self._parameter_limits(level, method, side, options), self._by_name)

    def to_frame(self) -> Any:
        """The estimates and their standard errors as a pandas data frame."""
        columns = {
            "parameter": self._record["names"],
            "estimate": self._record["values"],
            "se": self._record["se"],
        }
        return optional("pandas", "to_frame").DataFrame(columns)

    def _warned(self) -> Self:
        """For the public function that made this fit, so that the warning points at its caller."""
        if not (self._held and self._held.is_converged()) and self.status != "converged":
            warn(" ".join(self.notes), FitWarning, stacklevel=3)
        return self


class LifeEstimates(Estimates[Data]):
    """A fit that gives each unit one life, which can be held against the data."""

    __slots__ = ()

    def _asked(self) -> Request:
        raise NotImplementedError

    def _row_logliks(self, data: LifeData) -> Floats:
        raise NotImplementedError

    @overload
    def score(self, data: DataLike, *, each: Literal[False] = ...) -> float: ...
    @overload
    def score(self, data: DataLike, *, each: Literal[True]) -> Floats: ...
    def score(self, data: DataLike, *, each: bool = False) -> float | Floats:
        """The log-likelihood of other data under this fit, such as rows that were held out. Higher is better.

        With `each`, it is that of each row's units. Under a fit with batches, each unit is taken to come from
        a new batch of its own.

        Examples
        --------
        >>> import pywb
        >>> data = pywb.datasets.load("aarset")
        >>> round(pywb.fit(data[::2], "weibull").score(data[1::2]), 1)
        -121.2
        """
        logliks = self._row_logliks(as_life_data(data)._within_first_day())
        return logliks if each else math.fsum(logliks)

    def batches(self) -> BatchEffects:
        """For a fit with `batch`: the effect of each batch, and a test of whether they differ."""
        from pywb._fitting.batch_effects import batch_effects

        own: Any = self
        return batch_effects(own)

    def gof(self, rng: Seed = None, **options: Any) -> GoodnessOfFit:
        """Test the fit, with p-values from refits of samples that are simulated from it and censored alike.

        Under stress, each unit is held against the life at its own stresses. The further keywords are
        `replicates`, `workers`, `executor` and `progress`, as in `ci`.
        """
        from pywb._inference.significance import goodness_of_fit

        given: Any = {"rng": rng, **options}
        return goodness_of_fit(self, given)


class LifeLimits(LifeResult):
    """One life that rests on a fit."""

    __slots__ = ()

    def _basis(self) -> tuple[Estimates[Any], Sequence[float]]:
        """The fit, and the stresses if it is a regression."""
        raise NotImplementedError

    def _as_life(self) -> Life:
        from pywb._fitting.life import FittedLife

        return FittedLife(self)

    def _limits(
        self,
        name: str,
        at: ArrayLike,
        level: float,
        method: Method,
        side: Side,
        options: Resampling,
        given: ArrayLike | None = None,
    ) -> Estimate:
        from pywb._inference.limits import find_limits, life_request

        fit, stresses = self._basis()
        request, heading, labels, shape = life_request(name, at, (level, method, side), stresses, given)
        return find_limits(fit, request, options, heading, labels, shape)

    def quantile(
        self,
        p: ArrayLike,
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        *,
        given: float | None = None,
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The age by which the share `p` has failed, with limits as in `ci`. The B10 life is ``p=0.1``.

        For units that have survived to the age `given`, it is the remaining life: the further time within
        which the share `p` of them fail.
        """
        return self._limits("quantile", p, level, method, side, options, given)

    def reliability(
        self,
        t: ArrayLike,
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        *,
        given: ArrayLike | None = None,
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The chance of surviving beyond age `t`, with limits as in `ci`.

        With `given`, it is for a unit that has survived to that age, which can be an array with one for each
        `t`. The age `t` is still counted from new.
        """
        return self._limits("reliability", t, level, method, side, options, given)

    def hazard(
        self,
        t: ArrayLike,
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The failure rate at age `t`, with limits as in `ci`."""
        return self._limits("hazard", t, level, method, side, options)

    def mean(
        self,
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        *,
        given: float | None = None,
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The mean life, or the mean remaining life of a unit aged `given`, with limits as in `ci`."""
        return self._limits("mean", 0, level, method, side, options, given)


_INDEX = re.compile(r"\[\d+\]$")


def by_name(names: Sequence[str], values: Sequence[float]) -> dict[str, Any]:
    """Gathers ``shape[0]``, ``shape[1]`` and the like into arrays."""
    gathered: dict[str, Any] = {}
    for name, value in zip(names, values, strict=True):
        if name[-1] == "]":
            gathered.setdefault(_INDEX.sub("", name), []).append(value)
        else:
            gathered[name] = value
    return {name: np.array(value) if type(value) is list else value for name, value in gathered.items()}
