"""Write a first corpus into a folder: an ordinary input for each request and model of exercise.cpp.

Random bytes nearly always hold an impossible value, so without these the fuzzer is slow to reach a fit.
"""

import random
import sys
from pathlib import Path

REQUESTS, MODELS, LENGTH = 5, 66, 90

draw = random.Random(1)
for request in range(REQUESTS):
    for model in range(MODELS):
        # A byte that is 0 or 2 modulo 8 asks for an exact failure, or for a number of ordinary size.
        rest = [8 * draw.randrange(32) + draw.choice((0, 0, 2)) for _ in range(LENGTH)]
        Path(sys.argv[1], f"seed-{request}-{model}").write_bytes(bytes([request, model, *rest]))
