"""Lower limits on life when the Weibull shape is known."""
