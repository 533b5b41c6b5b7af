"""The same jobs under each instruction set. The set is chosen at import, so each has its own process."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator

from numpy.testing import assert_allclose

import pywb
from bench import jobs, reference
from bench.page import Detail, header, ratio, row
from bench.timing import best_time, duration

# The sets add in different orders, and the baseline has no fused multiply-add.
ROUNDING = 1e-9
SECONDS = 0.5


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    sets = pywb.build_info()["simd_available"]
    command = [sys.executable, "-m", "bench.simd"]
    runs = [
        json.loads(subprocess.check_output(command, env=os.environ | {"PYWB_SIMD": name})) for name in sets
    ]
    yield Detail(header("job", *(f"`{name}`" for name in sets)))
    gains = []
    for job in runs[0]:
        answers, seconds = zip(*(run[job] for run in runs), strict=True)
        assert_allclose(answers, answers[0], rtol=ROUNDING, err_msg=job)
        gains.append(seconds[0] / seconds[-1])
        yield Detail(row(job, *map(duration, seconds)))
    span = f"{ratio(min(gains))} to {ratio(max(gains))}"
    yield f"On {len(gains)} jobs, `{sets[-1]}` is {span} as fast as `{sets[0]}`."


def _measure() -> dict[str, tuple[float, float]]:
    if pywb.build_info()["simd"] != os.environ["PYWB_SIMD"]:
        raise AssertionError(f"asked for {os.environ['PYWB_SIMD']}, but got {pywb.build_info()['simd']}")
    times = reference.sample(*reference.THREE_MODES, jobs.ROWS)
    dist, data, groups = pywb.PolyWeibull(*reference.THREE_MODES), pywb.LifeData(times), jobs.groups()
    cases = {
        f"three-mode value, gradient and information, {jobs.ROWS:,} rows": lambda: dist.derivatives(data)[0],
        f"three-mode CDF, {jobs.ROWS:,} points": lambda: dist.cdf(times)[-1],
        f"Weibull fit, {jobs.ROWS:,} rows": jobs.weibull(),
        "bi-Weibull fit, 50 rows": jobs.poly_weibull(reference.TWO_MODES, 50),
        "bi-Weibull fit, 10,000 rows": jobs.poly_weibull(reference.TWO_MODES, 10_000),
        jobs.GROUPS_NAME: lambda: groups().sum(),
    }
    return {name: (float(job()), best_time(job, SECONDS)) for name, job in cases.items()}


if __name__ == "__main__":
    print(json.dumps(_measure()))
