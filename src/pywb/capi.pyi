from typing import Any

from pywb._distributions.base import Distribution

def _capsule(dist: Distribution) -> Any: ...
