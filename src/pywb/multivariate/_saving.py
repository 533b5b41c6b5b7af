"""The fit of a joint model as plain values, and back."""

from typing import Any

from pywb._fitting.saving import get_estimates, put_estimates
from pywb._saving.distributions import get_distribution, put_distribution
from pywb._saving.values import expect, reals
from pywb.multivariate._fit import JointFit
from pywb.multivariate._lives import Lives


def put_multivariate(fit: JointFit) -> dict[str, Any]:
    return {
        "distribution": put_distribution(fit.dist),
        **put_estimates(fit),
        "time": fit.data.time.tolist(),
        "event": fit.data.event.astype(int).tolist(),
    }


def get_multivariate(saved: dict[str, Any]) -> JointFit:
    dist = get_distribution(saved["distribution"])
    lives = Lives._read(list(map(reals, saved["time"])), expect(saved["event"], list), dist.dimension)
    lives._rows()
    record = get_estimates(saved, dist._model.names, dist._model.values)
    return JointFit._of(lives, {"structure": dist._structure(), **record})
