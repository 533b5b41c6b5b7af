"""Which column of a list of sales or of claims plays which part."""

from collections.abc import Sequence

from pywb._reading.columns import Column
from pywb._reading.dates import holds_dates
from pywb._reading.nevada import SHIPPED
from pywb._reading.periods import is_period
from pywb._reading.place import quoted
from pywb._reading.questions import Choice, Doubt, Options
from pywb._reading.table import Table, listed

MEANINGS = {
    "serial": "the serial number",
    "sale_date": "the date of sale",
    "quantity": "the number of units",
    "failure_date": "the date of failure",
    "report_date": "the date of the report",
    "usage": "the usage at failure",
    "cost": "the cost",
    "mode": "the failure mode",
}
# The starts of the words that name each, from the likeliest kind. A warranty runs from the entry into
# service.
SALE = (
    ("inservice", "install", "regist", "commission", "activat", "start"),
    ("sale", "sold", "purchas", "deliver"),
    ("ship",),
)
FAILURE = (("fail", "incident", "breakdown", "occur"), ("repair",))
REPORT = (("report", "receiv", "submit", "notif", "logged", "entered", "filed"), ("claim", "open", "return"))
USAGE = (("mile", "odo", "km", "kilomet", "usage", "hours", "hrs", "cycles", "pages", "copies"),)
COST = (("total",), ("cost", "amount", "paid"))
MODE = (("mode", "cause"), ("defect", "fault"))
SERIAL = ("serial", "sn", "vin", "imei")


def _words(column: Column) -> list[str]:
    words = [*column.heading.words, *column.heading.unit.casefold().split()]
    return [*words, "inservice"] if column.heading.has("in") and column.heading.has("service") else words


def _named(columns: Sequence[Column], kinds: Sequence[tuple[str, ...]]) -> list[Column]:
    for starts in kinds:
        if found := [column for column in columns if any(word.startswith(starts) for word in _words(column))]:
            return found
    return []


def holds_months(column: Column) -> bool:
    return (
        not holds_dates(column)
        and column.mostly(is_period)
        and (not column.is_numeric or column.heading.has("month", "period"))
    )


class ListColumns:
    """The parts in one of the two tables."""

    def __init__(self, table: Table, options: Options, name: str) -> None:
        self.table, self.options, self.name = table, options, name
        self.roles: dict[str, Column] = {}
        self.doubts = list(table.doubts)

    def open(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.roles.values()]

    def dated(self) -> list[Column]:
        return [column for column in self.open() if holds_dates(column) or holds_months(column)]

    def has(self, name: object) -> bool:
        return any(column.name.casefold() == str(name).strip().casefold() for column in self.table.columns)

    def take_given(self, *roles: str) -> None:
        self.roles |= {
            role: self.table.find(self.options[role], role) for role in roles if role in self.options
        }

    def claim(self, role: str, candidates: Sequence[Column], is_needed: bool = False) -> None:
        if role in self.roles:
            return
        if len(candidates) == 1:
            self.roles[role] = candidates[0]
        elif candidates:
            cause = f"in the {self.name}, {listed(candidates)} could each be {MEANINGS[role]}."
            raise self.table.question(cause, [Choice({role: column.key}) for column in candidates])
        elif is_needed:
            raise self.table.error(
                f"the {self.name} have no column of dates for {MEANINGS[role]}. Write them like 2025-04-03."
            )

    def account(self) -> str:
        used = sorted(self.roles.items(), key=lambda item: item[1].place)
        parts = ", ".join(f"{quoted(column.name)} as {MEANINGS[role]}" for role, column in used)
        unused = [f"did not use {listed(self.open())}"] if self.open() else []
        return f"In the {self.name}, read {'; '.join([parts, *self.table.notes, *unused])}."


def _find_serial(sales: ListColumns, claims: ListColumns) -> None:
    if "serial" in sales.options:
        sales.take_given("serial")
        alike = (
            []
            if claims.has(sales.options["serial"])
            else [c for c in claims.open() if c.heading.has(*SERIAL)]
        )
        claims.roles["serial"] = (
            alike[0] if len(alike) == 1 else claims.table.find(sales.options["serial"], "serial")
        )
        return
    named = [[column for column in side.open() if column.heading.has(*SERIAL)] for side in (sales, claims)]
    if not all(named):
        shared = {column.heading.words for column in sales.open()} & {
            column.heading.words for column in claims.open()
        }
        named = [
            [
                column
                for column in side.open()
                if column.heading.words in shared and column.heading.names_a_system
            ]
            for side in (sales, claims)
        ]
    if all(named):
        sales.claim("serial", named[0])
        claims.claim("serial", named[1])


def _find_in_claims(claims: ListColumns) -> None:
    claims.take_given("failure_date", "report_date", "usage", "cost", "mode")
    if "serial" not in claims.roles:
        if claims.has(claims.options.get("sale_date", "")):
            claims.take_given("sale_date")
        claims.claim("sale_date", _named(claims.dated(), SALE))
        if "sale_date" not in claims.roles:
            cause = (
                "nothing ties a claim to its sale. Both lists need a serial number, or the claims a date "
                "of sale."
            )
            raise claims.table.question(
                cause, [Choice({"serial": c.key}) for c in claims.open()], otherwise=" "
            )

    def dated() -> list[Column]:
        return [
            c
            for c in claims.dated()
            if not _named([c], SALE) and not c.heading.has("build", "production", "mfg")
        ]

    claims.claim("failure_date", _named(dated(), FAILURE))
    claims.claim("report_date", _named(dated(), REPORT))
    if "failure_date" not in claims.roles and not dated() and "report_date" in claims.roles:
        claims.roles["failure_date"] = claims.roles.pop("report_date")
    claims.claim("failure_date", dated(), is_needed=True)
    for column in dated() if "report_date" not in claims.roles else ():
        text = f"{quoted(column.name)} was not used, but it may be the date on which each claim became known."
        claims.doubts.append(Doubt(text, (Choice({"report_date": column.key}, "if so"),)))
    figures = [
        c
        for c in claims.open()
        if not holds_dates(c) and c.mostly(lambda cell: any(map(str.isdigit, str(cell))))
    ]
    costs = _named(figures, COST[1:])
    claims.claim("cost", _named(costs, COST[:1]) or costs)
    readings = [
        c
        for c in figures
        if c.is_numeric and c not in costs and not c.heading.has("labor", "labour", "repair")
    ]
    claims.claim("usage", _named(readings, USAGE))
    claims.claim(
        "quantity",
        [
            c
            for c in claims.open()
            if c.is_numeric and (c.role == "count" or c.heading.words in (("claims",), ("returns",)))
        ],
    )
    claims.claim(
        "mode",
        [column for column in claims.open() if column.role == "mode"] or _named(claims.open(), MODE)[:1],
    )


def find_columns(sales: ListColumns, claims: ListColumns) -> None:
    _find_serial(sales, claims)
    sales.take_given("sale_date", "quantity")
    sales.claim("sale_date", _named(sales.dated(), SALE) or sales.dated(), is_needed=True)
    if "serial" not in sales.roles:
        numeric = [column for column in sales.open() if column.is_numeric]
        sales.claim("quantity", [c for c in numeric if c.role == "count" or c.heading.has(*SHIPPED)])
        for column in numeric if "quantity" not in sales.roles else ():
            text = f"each row of the sales is taken as one unit, but {quoted(column.name)} may count them."
            sales.doubts.append(Doubt(text, (Choice({"quantity": column.key}, "if so"),)))
    _find_in_claims(claims)
