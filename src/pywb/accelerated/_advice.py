"""What to tell a user whose regression has no estimate, or leaves out something that matters."""

import itertools
import re

import numpy as np

from pywb import _core
from pywb._dialect import in_dialect
from pywb._errors import NoMaximumError
from pywb._fitting import causes
from pywb.accelerated._experiment import Experiment, setting_text
from pywb.accelerated._fixes import fix_columns

# A column with one of these words in its name probably tells the designs apart.
STAGE_WORDS = {"fix", "fixes", "effectiveness", "stage", "prototype", "revision"}


def require_failures_at_each_level(test: Experiment) -> None:
    """Raise `NoMaximumError` if a level of a factor, or a cell of an interaction, has no failure."""
    failed = (test.data.upper < np.inf) & (test.data.count > 0)
    free = {":".join(term.covariates) for term in test.terms if np.isnan(term.fixed)}
    for names in [*((name,) for name in test.levels), *test.setup.interactions]:
        if ":".join(names) not in free or any(
            name not in test.levels or name in test.steps for name in names
        ):
            continue
        seen = set(zip(*(test.columns[name][failed].tolist() for name in names), strict=True))
        for levels in itertools.product(*(test.levels[name] for name in names)):
            if seen and levels not in seen:
                raise NoMaximumError(
                    f"no failure is at {setting_text(dict(zip(names, levels, strict=True)))}, so the life "
                    "there has no upper bound and the effect of that level cannot be estimated. Merge it "
                    "with another, leave it out, or give it a prior in "
                    f"{in_dialect('pywb.bayes', 'pywb bayes')}."
                ) from None


def require_a_known_cause(test: Experiment) -> None:
    """If nothing ties a label to a mode, the labels of the fit would be arbitrary."""
    if not test.labels or len(test.labels) < 2 or any(laws != test.laws[0] for laws in test.laws):
        return
    failed = (test.data.upper < np.inf) & (test.data.count > 0)
    candidates = _core.candidates_of(causes.labelled_rows(test.data))[failed]
    if ((candidates == 0) | (candidates == np.uint64(2 ** len(test.labels) - 1))).all():
        raise NoMaximumError(
            "every failure could be of any cause, so nothing tells the causes apart. Fit "
            '"poly-weibull", which needs no labels.'
        )


def notes_on_stages(test: Experiment) -> list[str]:
    """A note if the data seem to come from several designs, which the fit pools."""
    if fix_columns(test):
        return []
    return [
        f'"{name}" differs among the units, but this fit does not use it. If the design was fixed '
        "between stages, the pooled limits do not hold for the last design. Give each unit's "
        'combined effectiveness the law "effectiveness".'
        for name, column in test.data._covariates.items()
        if name not in test.columns
        and name != test.setup.profile
        and STAGE_WORDS.intersection(re.split(r"[^a-z]+", name.lower()))
        and len(set(map(str, column.tolist()))) > 1
    ]
