from collections.abc import Mapping
from typing import Any

from pywb._data import LifeData
from pywb._distributions.base import Distribution
from pywb._fitting.request import ModelLike

class Fitter:
    def __init__(
        self,
        model: ModelLike = "poly-weibull",
        *,
        modes: int | None = None,
        fixed: Mapping[str, Any] | None = None,
        max_shape: float | None = None,
    ) -> None: ...

def address(source: Distribution | LifeData | Fitter) -> int: ...
def _capsule(dist: Distribution) -> Any: ...
