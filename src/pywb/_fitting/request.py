"""Reads the arguments of a fit into the terms of the core."""

import functools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pywb import _core
from pywb._arguments import real_number, whole_number
from pywb._distributions.identity import Structure, build, class_of, family_of
from pywb._distributions.poly_weibull import PolyWeibull
from pywb._distributions.univariate import Univariate
from pywb._exports import COMPOSITIONS, FAMILIES

ModelLike: TypeAlias = str | type[Univariate] | Univariate

SHAPE_OF_MODEL = {"exponential": 1.0, "rayleigh": 2.0}


class Request(NamedTuple):
    name: str
    structure: Structure
    by_modes: bool = False  # The structure is that of one mode.
    modes: int = 0  # 0 leaves the number open.
    fixed: tuple[tuple[str, float], ...] = ()
    start: tuple[float, ...] = ()
    max_shape: float = math.inf
    by_causes: bool = False  # One mode for each of the data's labels.
    batch: str | None = None  # The covariate that says which batch each row is from.

    @property
    def discrete(self) -> bool:
        return family_of(self.structure).discrete

    @property
    def is_life(self) -> bool:
        """Whether its values are positive, and not on the whole line."""
        return family_of(self.structure).is_life

    @property
    def is_one_weibull(self) -> bool:
        """Whether it is one Weibull, or is a poly-Weibull that may have only one mode."""
        return self.name in ("weibull", *SHAPE_OF_MODEL) or (self.name == "poly-weibull" and self.modes <= 1)

    @property
    def known_shape(self) -> float | None:
        """The shape, if the model is one Weibull and that is all that is held."""
        if self.name in SHAPE_OF_MODEL:
            return SHAPE_OF_MODEL[self.name] if self.fixed == named_requests()[self.name].fixed else None
        is_held = [name for name, _ in self.fixed] in (["shape"], ["shape[0]"])
        return self.fixed[0][1] if self.is_one_weibull and is_held else None

    def fitter(self, workers: int = 0) -> _core.Fitter:
        return _fitter(self, workers)


@functools.lru_cache(maxsize=256)
def _fitter(request: Request, workers: int) -> _core.Fitter:
    """Kept, since making one takes a tenth as long as a small fit."""
    return _core.Fitter(request.name, family_of(request.structure), *request[2:-1], workers)


@functools.cache
def named_requests() -> dict[str, Request]:
    """Every model that needs no instance to give its structure."""
    return {
        name: Request(name, structure, by_modes, modes, fixed, by_causes=by_causes)
        for name, structure, by_modes, modes, fixed, by_causes in _core.named_models
    }


@functools.lru_cache(maxsize=256)
def named_fitter(name: str) -> tuple[Request, _core.Fitter]:
    request = _named(name)
    return request, request.fitter()


def read_request(
    model: ModelLike, modes: int | None, fixed: Mapping[str, Any] | None, max_shape: float | None
) -> Request:
    request = _named(model)
    if max_shape is not None:
        request = request._replace(max_shape=real_number("max_shape", max_shape))
    if modes is None and fixed is None:
        return request
    count = whole_number("modes", modes)
    lengths: dict[str, int] = {}
    pairs = flatten(fixed, lengths)
    return _settled(request, count, pairs, tuple(lengths.items()))


@functools.lru_cache(maxsize=256)
def _settled(
    request: Request, modes: int, fixed: tuple[tuple[str, float], ...], lengths: tuple[tuple[str, int], ...]
) -> Request:
    count, held = request.fitter().settle_modes(modes, fixed, lengths)
    return request._replace(modes=count, fixed=held)


def _named(model: ModelLike) -> Request:
    named = named_requests()
    if isinstance(model, str) and model in named:
        return named[model]
    if isinstance(model, Univariate):
        structure, start = model._structure(), tuple(model._model.values)
        if isinstance(model, PolyWeibull):
            return named["poly-weibull"]._replace(modes=structure[1], start=start)
        plain = (name for name, known in named.items() if known == Request(name, structure))
        name = _core.model_name(structure[0]) if structure[2] else next(plain, _core.model_name(structure[0]))
        return Request(name, structure, start=start)
    if isinstance(model, type) and issubclass(model, Univariate) and model._family in FAMILIES:
        return _named(_core.model_name(model._family))
    if isinstance(model, list | tuple) or getattr(model, "ndim", 0) > 0:
        raise ValueError(
            "model is a sequence, but it must be one model. Events go with their times, in "
            "pywb.LifeData(time, event); to rank several models, use pywb.compare."
        )
    if not isinstance(model, str):
        raise ValueError(
            f"model is {model!r}, but it must be a name, a distribution class or a distribution."
        )
    if model == "custom":
        raise ValueError(
            "model must be an instance of Custom, which has the function. Its values are only a start."
        )
    for name in COMPOSITIONS:
        if _core.model_name(name) == model:
            raise ValueError(
                f"{name} is made of other distributions, so model must be an instance that shows which: "
                f"pywb.{name}({', '.join(class_of(name)._fields)}). Its values are only a start."
            )
    import difflib

    # A near miss of "weibull" must not be sent to a discrete model.
    close = difflib.get_close_matches(
        model.lower(), [name for name in named if not named[name].discrete], n=1
    )
    hint = f' Did you mean "{close[0]}"?' if close else ""
    raise ValueError(f"there is no model called {model!r}.{hint} The models are {', '.join(sorted(named))}.")


def flatten(fixed: Mapping[str, Any] | None, lengths: dict[str, int]) -> tuple[tuple[str, float], ...]:
    """The fixed values by flat name. Records the length of each vector."""
    if fixed is None:
        return ()
    if not isinstance(fixed, Mapping):
        raise ValueError(f"fixed is {fixed!r}, but it must map parameter names to values.")
    pairs: list[tuple[str, Any]] = []
    for name, value in fixed.items():
        if isinstance(value, list | tuple) or np.ndim(value):
            lengths[str(name)] = len(value)
            pairs += flatten({f"{name}[{j}]": item for j, item in enumerate(value)}, {})
        else:
            pairs.append((str(name), value))
    return tuple(
        (name, real_number(f"the fixed {name}", value)) for name, value in pairs if value is not None
    )


def arguments_of(request: Request) -> tuple[Any, dict[str, Any]]:
    """Return the model argument of a fit, and the keywords that differ from that model's own."""
    named = named_requests().get(request.name)
    is_named = named is not None and named.structure == request.structure
    base = named if named and is_named else Request(request.name, request.structure)
    keywords: dict[str, Any] = {
        "modes": request.modes if request.modes != base.modes else None,
        "fixed": dict(pair for pair in request.fixed if pair not in base.fixed),
        "max_shape": request.max_shape if request.max_shape < math.inf else None,
        "batch": request.batch,
    }
    model = request.name if is_named or not request.start else build(request.structure, request.start)
    return model, {name: value for name, value in keywords.items() if value}
