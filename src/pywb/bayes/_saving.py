"""A posterior as plain values, and back."""

from typing import Any

import numpy as np

from pywb._fitting.saving import get_data, get_note_codes, get_request, put_batch, put_data, put_request
from pywb._saving.values import expect, put, real, reals, texts
from pywb.accelerated._saving import get_setup, put_setup
from pywb.bayes._posterior import Posterior, SamplingRecord
from pywb.bayes._priors import PriorInUse
from pywb.bayes._problem import BayesProblem

MOST_MODES = 8


def put_posterior(posterior: Posterior) -> dict[str, Any]:
    posed, summary = posterior._problem, posterior._sampling
    if "Custom" in str(posed.request.structure):
        raise TypeError("a Custom holds a function, which JSON cannot. Save its `draws`, or use pickle.")
    return {
        "model": posterior.model,
        **(put_setup(posed.test.setup) if posed.test else {"request": put_request(posed.request)}),
        **put_batch(posed.request),
        **{name: put(getattr(summary, name)) for name in SamplingRecord._fields},
        "draws": [row[~np.isnan(row)].tolist() for row in posterior._table],
        "data": put_data(posed.data),
    }


def get_posterior(saved: dict[str, Any]) -> Posterior:
    posed = BayesProblem(get_setup(saved) if "laws" in saved else get_request(saved), get_data(saved["data"]))
    priors = [
        PriorInUse(expect(name, str), expect(text, str), expect(is_default, bool), reals(quantiles))
        for name, text, is_default, quantiles in saved["priors"]
    ]
    before, after = reals(saved["mode_prior"]), reals(saved["mode_probabilities"])
    rows = list(map(reals, saved["draws"]))
    if not (len(before) == len(after) <= MOST_MODES and rows and posed.request.modes <= MOST_MODES):
        raise ValueError("the parts of the posterior do not agree")
    table = np.full((len(rows), max(map(len, rows))), np.nan)
    for into, row in zip(table, rows, strict=True):
        into[: len(row)] = row
    summary = SamplingRecord(
        before,
        after,
        priors,
        real(saved["rhat"]),
        real(saved["ess"]),
        texts(saved["notes"]),
        get_note_codes(saved),
    )
    posterior = Posterior._of(posed, table, summary)
    posterior._core_posterior()  # It checks every draw.
    return posterior
