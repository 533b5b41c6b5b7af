"""From a fit to a decision: limits, tests and comparisons."""
