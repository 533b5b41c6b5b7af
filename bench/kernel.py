"""The fused likelihood kernel, beside the same likelihood and derivatives compiled by JAX."""

from collections.abc import Iterator

import jax
import jax.numpy as jnp
from numpy.testing import assert_allclose

import pywb
from bench import reference
from bench.timing import Race, best_times

ROWS = 1_000_000
# NumPy's sums of a million terms of either sign are good to about this.
TOLERANCE = 1e-8


def races() -> Iterator[Race]:
    """Yield the kernel against JAX."""
    shape, scale = reference.THREE_MODES
    times = reference.sample(shape, scale, ROWS)
    dist, data = pywb.PolyWeibull(shape=shape, scale=scale), pywb.LifeData(times)
    point, log_times = jnp.concatenate([shape, scale]), jnp.log(times)

    def ours():
        return dist.derivatives(data)

    def by_jax():
        return jax.block_until_ready(_derivatives(point, log_times))

    expected = [
        part(times, shape, scale) for part in (reference.loglik, reference.score, reference.information)
    ]
    for answer in (ours(), by_jax()):
        for part, truth in zip(answer, expected, strict=True):
            assert_allclose(part, truth, rtol=TOLERANCE)

    job = f"three-mode value, gradient and information, {ROWS:,} rows"
    yield Race(job, "JAX's jit", *best_times(ours, by_jax), (len(times), len(shape) * len(times)))


def _loglik(point: jax.Array, log_times: jax.Array) -> jax.Array:
    shape, scale = jnp.split(point, 2)
    # JAX is about twice as fast with an array for each mode as with one matrix.
    cumulative = [jnp.exp(b * (log_times - jnp.log(a))) for b, a in zip(shape, scale, strict=True)]
    rate = sum(b * part for b, part in zip(shape, cumulative, strict=True))
    return (jnp.log(rate) - log_times - sum(cumulative)).sum()


@jax.jit
def _derivatives(point: jax.Array, log_times: jax.Array) -> tuple[jax.Array, jax.Array, jax.Array]:
    value, score = jax.value_and_grad(_loglik)(point, log_times)
    return value, score, -jax.hessian(_loglik)(point, log_times)
