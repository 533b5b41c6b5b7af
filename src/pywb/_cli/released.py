"""The table of limits that --csv and the key "limits" of --json hold.

Scripts depend on its numbers, so without --method it keeps to Wald limits. The summary has the best ones.
"""

from typing import Any

from pywb._inference.life import life_of
from pywb._summary.contents import Note
from pywb._summary.request import SummaryRequest

FIELDS = ("quantity", "at", "estimate", "lower", "upper")


class LimitTable:
    """The limits on the parameters of `fit`, and on the B-lives and reliabilities of `life`."""

    def __init__(self, fit: Any, request: SummaryRequest, life: Any = None) -> None:
        request = request._replace(method=request.method or "wald")
        flat = fit._requested_parameters(request)
        found: list[tuple[str, float | None, Any]] = [
            (name, None, one) for name, one in zip(flat._at["parameter"], flat._each(), strict=True)
        ]
        since = "" if request.given is None else f" given {request.given:g}"
        shares = [percent / 100 for percent in request.b_life]
        for quantity, points in (("quantile", shares), ("reliability", list(request.age))):
            estimates = life_of(life or fit).limits(quantity, points, request) if points else []
            for at, one in zip(points, estimates, strict=True):
                name = (
                    f"{'remaining ' if since else ''}B{100 * at:g} life"
                    if quantity == "quantile"
                    else f"reliability at {at:g}"
                )
                found.append((name + since, at, one))
        self.settings: dict[str, Any] = {"level": flat.level, "method": flat.method, "side": flat.side}
        self.technique = "; ".join(
            dict.fromkeys(part for *_, one in found for part in one.technique.split("; ") if part)
        )
        self.rows = [(name, at, one.value, one.lower, one.upper) for name, at, one in found]
        self.notes: list[Note] = list(dict.fromkeys(note for *_, one in found for note in one._notes()))

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.settings,
            **({"technique": self.technique} if self.technique else {}),
            "rows": [dict(zip(FIELDS, row, strict=True)) for row in self.rows],
            "notes": [note.text for note in self.notes],
        }

    def columns(self) -> dict[str, Any]:
        return {name: [row[k] for row in self.rows] for k, name in enumerate(FIELDS) if name != "at"}


def with_settings(columns: dict[str, Any], settings: dict[str, Any]) -> dict[str, Any]:
    """Add the level, the method and the side of the limits after the other columns."""
    size = len(next(iter(columns.values())))
    names = [name for name in ("level", "method", "side") if name in settings and name not in columns]
    return columns | {name: [settings[name]] * size for name in names}


def widened(columns: dict[str, Any], tables: list[LimitTable | None], parameters: bool) -> dict[str, Any]:
    """Return the columns, and further ones for the limits of each row."""
    added: dict[str, list[Any]] = {}
    for k, table in enumerate(tables):
        for name, at, *values in table.rows if table else ():
            for title, value in zip((name, f"lower({name})", f"upper({name})"), values, strict=True):
                if title not in columns and (parameters or at is not None):
                    added.setdefault(title, [None] * len(tables))[k] = value
    return with_settings(columns | added, next((table.settings for table in tables if table), {}))
