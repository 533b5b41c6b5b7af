"""pywb's warnings, and a way to hold them back that affects no other thread, as `catch_warnings` would."""

import contextlib
import contextvars
import sys
import warnings
from collections.abc import Iterator

_SILENCED: contextvars.ContextVar[tuple[type[Warning], ...]] = contextvars.ContextVar("silenced", default=())


def warn(message: str, category: type[Warning], stacklevel: int) -> None:
    """`stacklevel` counts from the caller, as it does for `warnings.warn`."""
    if issubclass(category, _SILENCED.get()):
        return
    # The wrapper that notes a public function's call stands between that function and its caller.
    with contextlib.suppress(ValueError):  # The stack is not so deep.
        stacklevel += sys._getframe(stacklevel).f_globals.get("__name__") == "pywb._origins"
    warnings.warn(message, category, stacklevel=stacklevel + 1)


@contextlib.contextmanager
def silenced(category: type[Warning]) -> Iterator[None]:
    """For work whose result carries the same news, as a plot's note or a report does."""
    token = _SILENCED.set((*_SILENCED.get(), category))
    try:
        yield
    finally:
        _SILENCED.reset(token)
