"""Several models on one sample, ranked."""
