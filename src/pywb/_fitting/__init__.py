"""Fitting: what is asked, what comes back, and how it reads."""
