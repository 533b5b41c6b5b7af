"""What pywb raises and warns."""

from typing import Self


class DataError(ValueError):
    """A value in the data is impossible. The message names the row, counted from 0, and the way out."""

    _row: int | None = None
    _line: int | None = None  # Of a file, or the row of a frame.

    @classmethod
    def _at(cls, row: int | None, cause: str) -> Self:
        error = cls(cause if row is None else f"row {row}: {cause}")
        error._row = row
        return error

    @property
    def _cause(self) -> str:
        return str(self).removeprefix(f"row {self._row}: ")


class NoMaximumError(ValueError):
    """The data are valid, but determine no estimate."""


class ConvergenceError(ArithmeticError):
    """A series, root or integral cannot meet its tolerance."""


class FitWarning(UserWarning):
    """A fit's status is not ``"converged"``."""


# Tracebacks then show the public names.
for _type in (DataError, NoMaximumError, ConvergenceError, FitWarning):
    _type.__module__ = "pywb"
