"""A whole fleet in one call, from a data frame to a table."""
