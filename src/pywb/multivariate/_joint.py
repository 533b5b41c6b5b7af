"""What every joint model can do, and the lives that only it can give."""

import math
import numbers
from collections.abc import Callable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pywb import _core
from pywb._arguments import Seed, Values, of_age, points
from pywb._batches import seed_of
from pywb._columns import Floats
from pywb._distributions.base import Distribution
from pywb._distributions.identity import Identity, Structure, build
from pywb.multivariate._lives import Lives


class Joint(Identity):
    """The base of the multivariate models: immutable, hashable and picklable.

    Examples
    --------
    >>> import pywb
    >>> pair = pywb.multivariate.Hougaard(shape=[2, 3], scale=[10, 20], nu=0.6)
    >>> round(float(pair.sf([8, 15])), 4), pair.rvs(5, rng=1).shape
    (0.3546, (5, 2))
    >>> round(pair.series().mean(), 2), round(pair.parallel().mean(), 2)
    (8.68, 18.51)
    """

    def _set(self, vectors: dict[str, Any], **scalars: Any) -> None:
        """Each vector has a value for each component."""
        vars(self).update({name: self._vector(name, values) for name, values in vectors.items()})
        vars(self).update({name: self._number(name, value) for name, value in scalars.items()})
        for name in vectors:
            if len(vars(self)[name]) != self.dimension:
                raise ValueError(
                    f"{self._family}: {name} has {len(vars(self)[name])} values, but there are "
                    f"{self.dimension} components, and each needs one."
                )
        self._make_model()

    def _layout(self) -> tuple[int, ...]:
        """The core's description of the parameters. It begins with the number of components."""
        return (len(vars(self)["shape"]),)

    @classmethod
    def _layout_for(cls, lives: Lives) -> tuple[int, ...]:
        """The same for a fit that is given only the class."""
        return (lives.time.shape[1],)

    def _start(self) -> tuple[tuple[int, ...], list[float]]:
        """The layout and the starting values for a fit that is given this instance."""
        return self._layout(), self._model.values

    @staticmethod
    def _fitted(*arguments: Any) -> Any:
        """By this, `pywb.fit` knows a joint model."""
        from pywb.multivariate._fit import fitted

        return fitted(*arguments)

    def _structure(self) -> Structure:
        return self._family, self._layout(), ()

    def _values(self) -> list[float]:
        return [float(item) for value in self._arguments().values() for item in np.ravel(value)]

    @classmethod
    def _named(cls, layout: tuple[int, ...], values: Sequence[float]) -> dict[str, Any]:
        """Flattened values, or their errors, by the name of their parameter."""
        d = layout[0]
        own = dict(zip(cls._fields[2:], values[2 * d :], strict=False))
        return {"shape": np.array(values[:d]), "scale": np.array(values[d : 2 * d]), **own}

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls(**cls._named(structure[1], values))

    @classmethod
    def _core_family(cls, layout: tuple[int, ...]) -> _core.Family:
        return _core.joint_family(cls._family, layout)

    @property
    def dimension(self) -> int:
        """The number of components."""
        return self._layout()[0]

    def _at(self, function: Callable[[_core.Model, Floats], Floats], t: ArrayLike) -> Values:
        given = points(t)
        if given.shape[-1:] != (self.dimension,):
            raise ValueError(
                f"{self._family}: the points have the shape {given.shape}, but their last axis must have the "
                f"length {self.dimension}, with an age for each component."
            )
        return function(self._model, given).reshape(given.shape[:-1])[()]

    @of_age
    def logsf(self, t: ArrayLike) -> Values:
        """The logarithm of `sf`."""
        return self._at(_core.joint_logsf, t)

    @of_age
    def sf(self, t: ArrayLike) -> Values:
        """The probability that every component outlives its age in `t`."""
        return np.exp(self.logsf(t))

    @of_age
    def logpdf(self, t: ArrayLike) -> Values:
        """The logarithm of `pdf`."""
        return self._at(_core.joint_logpdf, t)

    @of_age
    def pdf(self, t: ArrayLike) -> Values:
        """The density of the part in which no two lives end together.

        It integrates to ``1 - singular_mass()``. Where lives could end together it is the limit from one
        side, and it is 0 unless all ages are positive.
        """
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(t))

    def singular_mass(self) -> float:
        """The probability that one shock ends two or more lives, which has no density."""
        return _core.singular_mass(self._model)

    def loglik(self, time: ArrayLike, event: ArrayLike | None = None) -> float:
        """The log-likelihood, for arguments as in `fit`.

        Lives that end together count as one shock, with the density of its time.
        """
        return _core.joint_loglik(self._model, Lives._read(time, event, self.dimension)._rows())

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Seed = None) -> Floats:
        """Draw lives exactly, with the components on a last axis. `rng` is a generator or a seed."""
        shape = np.broadcast_shapes(() if size is None else size)
        return _core.joint_sample(self._model, seed_of(rng), math.prod(shape)).reshape(*shape, self.dimension)

    def _component(self, component: Any) -> int:
        whole = isinstance(component, numbers.Integral) and not isinstance(component, bool)
        if not (whole and 0 <= component < self.dimension):
            raise ValueError(
                f"{self._family}: component is {component!r}, but they are numbered from 0 to "
                f"{self.dimension - 1}."
            )
        return int(component)

    def marginal(self, component: int) -> Distribution:
        """The life of one component, counted from 0."""
        return self._marginal(self._component(component))

    def _marginal(self, i: int) -> Distribution:
        return Marginal(self, i)

    def series(self) -> Distribution:
        """The age at the first failure."""
        return SeriesLife(self)

    def parallel(self) -> Distribution:
        """The age at the last failure."""
        return ParallelLife(self)


class _OfJoint(Distribution):
    """A life that belongs to a joint model, and is no ordinary composition."""

    joint: Joint

    def __post_init__(self) -> None:
        if not isinstance(self.joint, Joint):
            raise TypeError(f"{self._family}: joint is {self.joint!r}, but it must be a multivariate model.")
        vars(self).update({name: self.joint._component(vars(self)[name]) for name in self._fields[1:]})
        self._make_model()

    def _structure(self) -> Structure:
        return self._family, vars(self).get("component", 0), (self.joint._structure(),)

    def _values(self) -> list[float]:
        return self.joint._model.values

    @classmethod
    def _of(cls, structure: Structure, values: Sequence[float]) -> Self:
        return cls(*(build(structure[2][0], values), structure[1])[: len(cls._fields)])


class Marginal(_OfJoint):
    """What `Joint.marginal` returns where no other family is that life.

    Examples
    --------
    >>> import pywb
    >>> pywb.multivariate.SpurrierWeier(shape=1, scale=10, theta=2).marginal(0)
    Marginal(joint=SpurrierWeier(shape=1.0, scale=10.0, theta=2.0), component=0)
    """

    component: int


class SeriesLife(_OfJoint):
    """What `Joint.series` returns where no other family is that life.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.multivariate.Hougaard([1, 1], [10, 10], nu=1).series().mean(), 6)
    5.0
    """


class ParallelLife(_OfJoint):
    """What `Joint.parallel` returns where no other family is that life. It can have 8 components.

    Examples
    --------
    >>> import pywb
    >>> round(pywb.multivariate.SpurrierWeier(shape=1, scale=10, theta=2).parallel().mean(), 6)
    10.0
    """
