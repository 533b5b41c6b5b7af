"""The result of a fit."""

from __future__ import annotations

import importlib
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._columns import Floats
from pywb._data import LifeData
from pywb._distributions.base import Distribution, Seed
from pywb._distributions.identity import build
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._extras import optional
from pywb._fitting import causes, report
from pywb._fitting.request import Request

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pywb._inference.intervals import Estimate, ParameterLimits
    from pywb._inference.limits import Method, Side
    from pywb._inference.replication import Resampling
    from pywb._inference.significance import GoodnessOfFit, Significance


def _inference(module: str) -> Any:
    """Imported on first use, since a plain fit does without."""
    return importlib.import_module(f"pywb._inference.{module}")


class Fit:
    """A fitted distribution with its uncertainty, as `pywb.fit` returns it. ``print(fit)`` gives a report.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.fit(pywb.datasets.load("device_g"), "weibull")
    >>> fit.status, round(fit.params["shape"], 3), round(fit.se["shape"], 3)
    ('converged', 0.927, 0.177)
    """

    __slots__ = ("_data", "_dist", "_record", "_request")
    _request: Request
    _data: LifeData
    _record: _core.FitRecord
    _dist: Distribution | None

    def __init__(self) -> None:
        raise TypeError("a Fit comes from pywb.fit.")

    @classmethod
    def _of(cls, request: Request, data: LifeData, record: _core.FitRecord) -> Self:
        fit = cls.__new__(cls)
        fit._request, fit._data, fit._record, fit._dist = request, data, record, None
        return fit

    @property
    def model(self) -> str:
        """The name of the model that was asked for."""
        return self._request.name

    @property
    def dist(self) -> Distribution:
        """The fitted distribution."""
        if self._dist is None:
            self._dist = build(self._record["structure"], self._record["values"])
        return self._dist

    @property
    def params(self) -> dict[str, Any]:
        """The estimates by name, with arrays for vector parameters."""
        return by_name(self._record["names"], self._record["values"])

    @property
    def se(self) -> dict[str, Any]:
        """The standard errors, like `params`: 0 for a fixed parameter, and NaN where none exists."""
        return by_name(self._record["names"], self._record["se"])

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
        return self._record["loglik"]

    @property
    def n_params(self) -> int:
        """The number of parameters estimated."""
        return len(self._record["free"])

    @property
    def aic(self) -> float:
        """Akaike's information criterion. For each criterion, lower is better and n counts units."""
        return self._record["criteria"][0]

    @property
    def aicc(self) -> float:
        """AIC corrected for small samples: ``inf`` unless there are more than ``n_params + 1`` units."""
        return self._record["criteria"][1]

    @property
    def bic(self) -> float:
        """Schwarz's Bayesian information criterion."""
        return self._record["criteria"][2]

    @property
    def hqic(self) -> float:
        """Hannan and Quinn's information criterion."""
        return self._record["criteria"][3]

    @property
    def status(self) -> Literal["converged", "reduced", "bounded"]:
        """A regular maximum of the model asked for, that of a simpler model, or a point held at a limit."""
        return self._record["status"]

    @property
    def notes(self) -> list[str]:
        """Whatever a user of this fit should know, as sentences."""
        return list(self._record["notes"])

    @property
    def data(self) -> LifeData:
        """The data that were fitted."""
        return self._data

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The cause that each mode stands for, in a fit of ``"competing-risks"``."""
        return causes.labels(self._request, self._data)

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
        lower, upper = by_name(names, flat.lower.tolist()), by_name(names, flat.upper.tolist())
        limits: ParameterLimits = _inference("intervals").ParameterLimits(
            {name: (lower[name], upper[name]) for name in lower}
        )
        vars(limits).update(
            {name: getattr(flat, name) for name in ("level", "method", "side", "notes", "outcomes")},
            _flat=flat,
        )
        return limits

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

    def _core_fit(self) -> _core.Fit:
        record = self._record
        return _core.Fit(
            self.dist._model, record["free"], record["se"], self.status == "bounded", self._data.n
        )

    def _limits(self, *arguments: Any) -> Estimate:
        found: Estimate = _inference("limits").find_limits(self, *arguments)
        return found

    def gof(self, rng: Seed = None, **options: Any) -> GoodnessOfFit:
        """Test the fit, with p-values from refits of samples that are simulated from it and censored alike.

        The further keywords are `replicates`, `workers`, `executor` and `progress`, as in `ci`.
        """
        given: Any = {"rng": rng, **options}
        tests: GoodnessOfFit = _inference("significance").goodness_of_fit(self, given)
        return tests

    def another_mode(self, rng: Seed = None, **options: Any) -> Significance:
        """Test for one more failure mode, by simulating the likelihood ratio. The keywords are `gof`'s."""
        given: Any = {"rng": rng, **options}
        test: Significance = _inference("significance").another_mode(self, given)
        return test

    def cause_probability(self) -> Floats:
        """For each row, the chance that its failures are due to each mode, or belong to each part."""
        return causes.cause_probability(self)

    def without(self, mode: str | int | Iterable[str | int]) -> PolyWeibull:
        """The life that is left once these modes, by label or by index, are removed."""
        return causes.without(self, mode)

    def plot(self) -> Figure:
        """A one-page overview of the fit against the data. It needs Matplotlib."""
        from pywb import plot

        return plot.overview(self)

    def to_frame(self) -> Any:
        """The estimates and their standard errors as a pandas data frame."""
        columns = {
            "parameter": self._record["names"],
            "estimate": self._record["values"],
            "se": self._record["se"],
        }
        return optional("pandas", "to_frame").DataFrame(columns)

    def _repr_html_(self) -> str:
        return report.as_html(self)

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        return report.as_dict(self)

    def to_json(self) -> str:
        """The whole fit, with its data, as strict JSON that `pywb.from_json` reads back exactly."""
        from pywb._saving import document, fits

        return document.dump("fit", fits.put_fit(self))

    def __str__(self) -> str:
        return report.as_text(self)

    def __repr__(self) -> str:
        return f"<Fit: {self.dist!r}, loglik {self.loglik:.7g}, {self.status}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"format": 1, "data": self._data, "request": tuple(self._request), "record": self._record}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != 1:
            raise ValueError(
                f"this fit was saved in format {state['format']}, by a later pywb. Upgrade pywb."
            )
        self._request = Request(*state["request"])
        self._data, self._record, self._dist = state["data"], state["record"], None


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
