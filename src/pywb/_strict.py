"""Results as the values that strict JSON can hold."""

import math
from typing import Any

import numpy as np

# Of every `to_dict`. It changes if a key is removed or changes its meaning, not if one is added.
FORMAT = 1


def plain(value: Any) -> Any:
    """Arrays become lists, and a number that is not finite becomes None."""
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
