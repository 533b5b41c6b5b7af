"""Plans of tests, made before there are any data."""

from pywb.planning._accelerated import AcceleratedPlans, Allocation, PlanSimulation, accelerated_test
from pywb.planning._demonstration import Demonstration, demonstration
from pywb.planning._sample_size import sample_size

__all__ = [
    "AcceleratedPlans",
    "Allocation",
    "Demonstration",
    "PlanSimulation",
    "accelerated_test",
    "demonstration",
    "sample_size",
]
