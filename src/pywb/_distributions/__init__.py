"""The distribution classes. They name things; the formulas are in the core."""
