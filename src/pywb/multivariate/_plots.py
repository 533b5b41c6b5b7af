"""The picture of a joint model."""

from typing import TYPE_CHECKING

from pywb._data import LifeData
from pywb.multivariate._fit import JointFit
from pywb.plot._probability import draw_probability
from pywb.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def components(fit: JointFit) -> "Axes":
    subjects = [Subject(fit.dist.marginal(k), label=f"component {k}") for k in range(fit.dist.dimension)]
    for k, subject in enumerate(subjects):
        subject.data, subject.is_alone = LifeData(fit.data.time[:, k], fit.data.event[:, k]), False
    return draw_probability(subjects, None)
