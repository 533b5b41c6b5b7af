"""The bare kernels of the two fastest peers: edi-kernels, in C++, and survival, in Rust.

Each returns the shape, or 1 / sigma, and the scale where the covariates are 0.
"""

import numpy as np


def _design(x):
    return np.asfortranarray(np.column_stack([np.ones(len(x)), x]))


def by_edi(times, failed, x=None):
    import edi_kernels

    design = _design(np.empty((len(times), 0)) if x is None else x)
    bounds = np.where(failed, np.nan, times), np.where(failed, np.nan, np.inf)
    found = edi_kernels.fast_weibull_regression_general(design, np.where(failed, times, np.nan), *bounds)
    return np.exp(-found["params"][-1]), np.exp(found["params"][0])


def by_survival(times, failed, x=None, model="weibull"):
    from survival import regression

    design = _design(np.empty((len(times), 0)) if x is None else x)
    data = regression.SurvregData(times, failed.astype(np.int32), design)
    found = regression.survreg_fit(data, regression.SurvregDistribution(model))
    return 1 / found.scale[0], np.exp(found.coefficients[0])


COMPILED = {"edi-kernels": by_edi, "survival": by_survival}
