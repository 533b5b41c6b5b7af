"""Write a first corpus into a folder: an ordinary input for each request and model of exercise.cpp.

Random bytes nearly always hold an impossible value, so without these the fuzzer is slow to reach a fit.
With PYWB_FUZZ_SLOW set, they are fits of a Sum, and limits for curved paths and for a fatigue limit.
"""

import itertools
import os
import random
import sys
from pathlib import Path

REQUESTS, MODELS, LENGTH = 5, 68, 120
STUDY, STUDIES, FROM_C = 244, 40, 252
ANALYSIS, ANALYSES, MODELS_OF_ANALYSES, ROWS, NO_EXTRAS, CAUSES = 5, 30, 5, 11, 0, 8
SLOW = [(4, 65)] * 20 + [
    (STUDY, study, form, ROWS, NO_EXTRAS) for study in (28, 29, 37, 38) for form in (2, 3, 4)
]

draw = random.Random(1)
openings = [
    *itertools.product(range(REQUESTS), range(MODELS)),
    *itertools.product([ANALYSIS], range(ANALYSES), range(MODELS_OF_ANALYSES), [ROWS], [NO_EXTRAS, CAUSES]),
    *itertools.product([STUDY], range(STUDIES), range(8), [ROWS], [NO_EXTRAS]),
    *itertools.product([FROM_C], range(24), [ROWS]),
]
for number, opening in enumerate(SLOW if "PYWB_FUZZ_SLOW" in os.environ else openings):
    # A byte that is 0 or 2 modulo 8 asks for an exact failure, or for a number of ordinary size.
    rest = [8 * draw.randrange(32) + draw.choice((0, 0, 2)) for _ in range(LENGTH)]
    Path(sys.argv[1], f"seed-{number}").write_bytes(bytes([*opening, *rest]))
