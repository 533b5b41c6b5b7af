"""One unit's remaining life."""

from dataclasses import dataclass

from pywb._distributions.base import Distribution
from pywb._inference.intervals import Estimate
from pywb._inference.life import Life, life_of


@dataclass(frozen=True, repr=False, eq=False)
class RemainingLife(Estimate):
    """The time that one unit has left after its last reading, from `DegradationFit.remaining`.

    `value` is the median, and `lower` and `upper` are prediction limits. It is also a life, counted from that
    reading.

    Attributes
    ----------
    dist : Distribution or None
        With the error of the fit mixed in. None if the unit has reached the threshold.

    Examples
    --------
    >>> import pywb
    >>> left = pywb.degradation.fit(pywb.degradation.read("examples/pads.csv"), 3).remaining("P01")
    >>> left.lower < left.value < left.upper
    True
    """

    dist: Distribution | None = None

    def _as_life(self) -> Life:
        if self.dist is None:
            raise ValueError("this unit has reached the threshold, so it has no life left.")
        return life_of(self.dist)
