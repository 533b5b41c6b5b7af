"""A saved growth fit. Its estimates are closed forms of its data, so it is made from those again."""

from typing import Any

from pywb._saving.values import real, reals
from pywb.growth._trend import CrowAMSAA, Duane, Trend


def get_growth(saved: dict[str, Any]) -> Trend:
    kinds: dict[str, type[Trend]] = {kind._kind: kind for kind in (CrowAMSAA, Duane)}
    if "counts" in saved:
        return kinds[saved["model"]](reals(saved["period_ends"]), counts=reals(saved["counts"]))
    return kinds[saved["model"]](reals(saved["times"]), None if saved["end"] is None else real(saved["end"]))
