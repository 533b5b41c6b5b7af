"""What every fit offers: its estimates, and confidence limits for them and for its life."""

from __future__ import annotations

import importlib
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, Self, TypeAlias, TypeVar, Unpack

import numpy as np
from numpy.typing import ArrayLike

from pywb._columns import Floats
from pywb._errors import FitWarning
from pywb._extras import optional
from pywb._tables import Sections, report_html, report_text
from pywb._warnings import warn

if TYPE_CHECKING:
    from pywb._inference.intervals import Estimate, ParameterLimits
    from pywb._inference.limits import Finder, LimitRequest, Method, Side
    from pywb._inference.replication import Resampling

Data = TypeVar("Data")
Status: TypeAlias = Literal["converged", "reduced", "bounded"]


def inference(module: str) -> Any:
    """Imported on first use, since a plain fit does without."""
    return importlib.import_module(f"pywb._inference.{module}")


class Uncertain:
    """Something that rests on a fit, whose `_record` it has."""

    __slots__ = ()
    _record: Any

    def _is_maximum(self) -> bool:
        raise NotImplementedError

    def _finder(self, quantity: int, asked: LimitRequest) -> Finder:
        raise NotImplementedError

    def _limits(self, *arguments: Any) -> Estimate:
        found: Estimate = inference("limits").find_limits(self, *arguments)
        return found


class Estimates(Uncertain, Generic[Data]):
    __slots__ = ()
    _data: Data

    def _by_name(self, values: Sequence[float]) -> dict[str, Any]:
        return by_name(self._record["names"], values)

    @property
    def params(self) -> dict[str, Any]:
        """The estimates by name, with arrays for vector parameters."""
        return self._by_name(self._record["values"])

    @property
    def se(self) -> dict[str, Any]:
        """The standard errors, like `params`: 0 for a fixed parameter, and NaN where none exists."""
        return self._by_name(self._record["se"])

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
        """The data that were fitted."""
        return self._data

    def ci(
        self, level: float = 0.95, method: Method = "wald", side: Side = "both", **options: Unpack[Resampling]
    ) -> ParameterLimits:
        """Confidence limits for the parameters, as a dict of ``(lower, upper)``.

        Parameters
        ----------
        level : float
        method : {"wald", "profile", "bootstrap"}
            The profile likelihood is the most reliable with few failures.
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
        names = self._record["names"]
        flat = self._limits("estimate", np.arange(len(names)), level, method, side, options)
        limits: ParameterLimits = inference("intervals").ParameterLimits._of(flat, self._by_name)
        return limits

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
        if self.status != "converged":
            warn(" ".join(self.notes), FitWarning, stacklevel=3)
        return self

    def _sections(self) -> Sections:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return report_html(self._sections())

    def __str__(self) -> str:
        return report_text(self._sections())


class LifeLimits(Uncertain):
    """It has a `dist`."""

    __slots__ = ()

    def quantile(
        self,
        p: ArrayLike,
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The age by which the share `p` has failed, with limits as in `ci`. The B10 life is ``p=0.1``."""
        return self._limits("quantile", p, level, method, side, options)

    def reliability(
        self,
        t: ArrayLike,
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The chance of surviving beyond age `t`, with limits as in `ci`."""
        return self._limits("reliability", t, level, method, side, options)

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
        self, level: float = 0.95, method: Method = "wald", side: Side = "both", **options: Unpack[Resampling]
    ) -> Estimate:
        """The mean life, with limits as in `ci`."""
        return self._limits("mean", 0, level, method, side, options)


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
