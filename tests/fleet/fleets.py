"""A simulated fleet, and the comparison of two of its tables."""

import numpy as np
import pandas as pd


def fleet(parts, seed=1):
    rng = np.random.default_rng(seed)
    part = rng.permutation(np.repeat(np.arange(parts), np.ceil(rng.lognormal(4, 1.3, parts)).astype(int)))
    age = rng.integers(30, 1500, len(part))
    life = np.ceil(rng.lognormal(8.3, 0.5, parts)[part] * rng.weibull(1.8, len(part)))
    return pd.DataFrame(
        {"part": np.char.add("PN-", part.astype(str)), "days": np.minimum(age, life), "failed": life <= age}
    )


def awkward(parts):
    """It has a null key, a row with no age, a negative age, and codes that one part could not explain."""
    frame = fleet(parts)
    frame.loc[frame.index[frame["part"] == "PN-2"][0], "days"] = np.nan
    frame.loc[frame.index[frame["part"] == "PN-3"][0], "days"] = -4
    frame.loc[frame["part"] == "PN-4", "part"] = None
    return frame.assign(status=np.where(frame.pop("failed"), "F", "S"))


def assert_same(table, expected):
    first, second = (
        one.astype({name: object for name in one if one[name].dtype != float})
        .sort_values(["part", "quantity"])
        .reset_index(drop=True)
        .map(lambda cell: np.nan if pd.isna(cell) else cell)
        for one in (table, expected)
    )
    pd.testing.assert_frame_equal(first, second, rtol=1e-6)
