"""Benchmarks: pywb beside a yardstick for the same job, in one run and on one thread."""

import os

# Set here because NumPy's linear algebra, JAX and Matplotlib read their settings when first imported.
os.environ.update(
    PYWB_NUM_THREADS="1",
    OMP_NUM_THREADS="1",
    OPENBLAS_NUM_THREADS="1",
    MKL_NUM_THREADS="1",
    JAX_PLATFORMS="cpu",
    JAX_ENABLE_X64="1",
    XLA_FLAGS="--xla_cpu_multi_thread_eigen=false",
    MPLBACKEND="Agg",
)
