"""Fitting a joint model, and the result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Self, TypeAlias

from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import whole_number
from pywb._distributions.identity import build
from pywb._fitting.estimates import Estimates
from pywb._fitting.request import Request, flatten
from pywb._fitting.values import shared_values
from pywb._pickles import check_version, versioned
from pywb._strict import plain
from pywb._summary.contents import Contents
from pywb._summary.request import SummaryRequest
from pywb.multivariate._frailty import Crowder, Hougaard, LuBhattacharyya
from pywb.multivariate._joint import Joint
from pywb.multivariate._lives import Lives
from pywb.multivariate._load_sharing import Freund, PowerFreund, SpurrierWeier
from pywb.multivariate._shocks import CommonShock, MarshallOlkin, PatraDey

JointLike: TypeAlias = type[Joint] | Joint

MODELS: dict[str, type[Joint]] = {
    _core.model_name(model.__name__): model
    for model in (
        CommonShock,
        Crowder,
        Freund,
        Hougaard,
        LuBhattacharyya,
        MarshallOlkin,
        PatraDey,
        PowerFreund,
        SpurrierWeier,
    )
}


class JointFit(Estimates[Lives]):
    """A fitted joint model, with the estimates, limits and criteria of a `pywb.Fit`.

    `data` has the arrays ``time`` and ``event``. The criteria count units, not components.

    Examples
    --------
    >>> import pywb
    >>> lives = pywb.multivariate.Hougaard([2, 3], [10, 20], nu=0.6).rvs(2000, rng=1)
    >>> lower, upper = pywb.multivariate.fit(lives, "hougaard").ci(method="profile")["nu"]
    >>> lower < 0.6 < upper
    True
    """

    __slots__ = ("_dist",)
    _dist: Joint

    def __init__(self) -> None:
        raise TypeError("a JointFit comes from pywb.multivariate.fit.")

    @classmethod
    def _of(cls, lives: Lives, record: Mapping[str, Any], fitted: _core.Fitted | None = None) -> Self:
        fit = cls.__new__(cls)
        fit._keep(lives, record, fitted)
        fit._dist = build(record["structure"], record["values"])
        return fit

    @property
    def dist(self) -> Joint:
        """The fitted model."""
        return self._dist

    @property
    def model(self) -> str:
        """The name of the model."""
        return _core.model_name(type(self._dist).__name__)

    def _by_name(self, values: Sequence[float]) -> dict[str, Any]:
        return self._dist._named(self._dist._layout(), values)

    def _restore(self) -> _core.Fitted:
        fitter = Request(self.model, self._record["structure"]).fitter()
        return _core.joint_problem(fitter, self._data._rows()).restore(self._dist._model, self._record)

    def _shocks(self) -> dict[str, Any]:
        return {"shocks": self._dist._arguments()["shocks"]} if isinstance(self._dist, MarshallOlkin) else {}

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        return {**shared_values(self), **plain(self._shocks())}

    def to_json(self) -> str:
        """The whole fit, with its data, as strict JSON that `pywb.from_json` reads back exactly."""
        from pywb._saving import document
        from pywb.multivariate._saving import put_multivariate

        return document.dump("multivariate", put_multivariate(self))

    def _contents(self, request: SummaryRequest) -> Contents:
        from pywb.multivariate._summary import joint_contents

        return joint_contents(self, request)

    def _call(self, script: object) -> str:
        return f"pywb.multivariate.fit(time, {self.model!r}, event=event)"

    def __repr__(self) -> str:
        return f"<JointFit: {self._dist!r}, loglik {self.loglik:.7g}, {self.status}>"

    def __getstate__(self) -> dict[str, Any]:
        return versioned(data=tuple(self._data), record=self._record)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        time, event = state["data"]
        self._keep(Lives._read(time, event, None), state["record"])
        self._dist = build(self._record["structure"], self._record["values"])


def fit(
    time: ArrayLike,
    model: str | JointLike,
    *,
    event: ArrayLike | None = None,
    fixed: Mapping[str, Any] | None = None,
    workers: int | None = None,
) -> JointFit:
    """Find the highest regular maximum of a joint model's likelihood. No starting values are needed.

    Parameters
    ----------
    time : array_like
        A row for each unit and a column for each component. In a model with shocks, equal times in a row are
        one shock, so they must not come from rounding.
    model : str, class or joint model
        A class or its name in kebab case, or an instance, which gives the structure and one more start.
    event : array_like, optional
        Of the same shape: false where a component was still working. By default all failed.
    fixed : mapping, optional
        Parameters to hold, as in ``{"nu": 1}`` or ``{"shape": [2, None]}``.
    workers : int, optional
        The most threads to use. The result does not depend on it.

    Raises
    ------
    DataError
        If the model cannot have produced a row.
    NoMaximumError
        If the data determine no estimate.

    Examples
    --------
    >>> import pywb
    >>> lives = pywb.multivariate.Hougaard([2, 3], [10, 20], nu=0.6).rvs(2000, rng=1)
    >>> fit = pywb.multivariate.fit(lives.clip(max=25), "hougaard", event=lives <= 25)
    >>> fit.status, round(fit.params["nu"], 1)
    ('converged', 0.6)
    """
    result = fitted(time, model, event, fixed, workers)
    return result._warned()


def fitted(
    time: Any, model: Any, event: Any, fixed: Mapping[str, Any] | None, workers: int | None
) -> JointFit:
    model = MODELS.get(model, model) if isinstance(model, str) else model
    start: list[float] = []
    if isinstance(model, Joint):
        layout, start = model._start()
    elif isinstance(model, type) and issubclass(model, Joint) and model._fields:
        layout = model._layout_for(Lives._read(time, event, None))
    else:
        raise ValueError(
            f"model is {model!r}, but it must be one of these, or its class or an instance: "
            f"{', '.join(MODELS)}."
        )
    lives, name = (
        Lives._read(time, event, layout[0]),
        _core.model_name(model._family.removeprefix("multivariate.")),
    )
    request = Request(name, (model._family, layout, ()), fixed=flatten(fixed, {}), start=tuple(start))
    found = _core.joint_problem(request.fitter(), lives._rows()).solve(whole_number("workers", workers))
    return JointFit._of(lives, found.record(), found)
