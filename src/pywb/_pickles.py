"""The version of what `__getstate__` returns."""

from typing import Any

# It rises when an earlier pywb would misread a pickle. Every earlier format must still be read.
FORMAT = 1


def versioned(**state: Any) -> dict[str, Any]:
    return {"format": FORMAT, **state}


def check_version(state: dict[str, Any]) -> None:
    if state["format"] != FORMAT:
        raise ValueError(f"this was pickled in format {state['format']}, by a later pywb. Upgrade pywb.")
