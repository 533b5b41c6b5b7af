"""One answer for each result, computed once and held as data. Every output only formats it."""
