"""Distributions and fits as JSON. Each number is exact, and loading runs no code."""
