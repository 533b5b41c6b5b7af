"""`Summary`, and the bases of the results that give one."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

from pywb._arguments import confidence_level, real_number
from pywb._errors import FitWarning
from pywb._extras import optional
from pywb._pickles import check_version, versioned
from pywb._render.text import as_text
from pywb._summary.contents import Contents, Note, Row
from pywb._summary.request import Memory, SummaryRequest, checked_request
from pywb._warnings import silenced

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from pywb._arguments import Method, Side


class Summary:
    """The answer that a result gives, from its `summary`. Print it, or take its rows as a table.

    The printed text, the HTML report, ``--table`` and the key ``"summary"`` of ``--json`` all show this.

    Examples
    --------
    >>> import pywb
    >>> row = pywb.fit(pywb.datasets.load("device_g"), "weibull").summary(side="lower").rows[0]
    >>> row.quantity, round(row.estimate, 1), row.upper, row.method
    ('B10 life', 21.4, None, 'calibrated')
    """

    __slots__ = ("_contents",)
    _contents: Contents

    def __init__(self) -> None:
        raise TypeError("a Summary comes from the summary() of a result.")

    @classmethod
    def _of(cls, contents: Contents) -> Self:
        summary = cls.__new__(cls)
        summary._contents = contents
        return summary

    @property
    def conclusion(self) -> list[str]:
        """The answer in sentences, with the most important first."""
        return list(self._contents.conclusion)

    @property
    def rows(self) -> list[Row]:
        """The figures with their limits. `to_frame` also says which group each is of."""
        return self._contents.qualified_rows()

    @property
    def notes(self) -> list[Note]:
        """Whatever the reader should know, with the cautions first."""
        return self._contents.distinct_notes()

    @property
    def basis(self) -> Summary | None:
        """The summary of the fit that a forecast, a plan or a verdict rests on."""
        return None if self._contents.basis is None else self._of(self._contents.basis)

    def to_frame(self) -> Any:
        """The rows as a pandas data frame, after any columns of groups."""
        from pywb._render.table import as_columns

        frame = optional("pandas", "to_frame").DataFrame(as_columns(self._contents))
        return frame.astype(dict.fromkeys(("at", "estimate", "lower", "upper", "level"), float))

    def to_dict(self) -> dict[str, Any]:
        """The summary as values that strict JSON can hold. A number that is not finite becomes None."""
        from pywb._render.json import as_values

        return as_values(self._contents)

    def __repr__(self) -> str:
        return as_text(self._contents)

    def _repr_html_(self) -> str:
        from pywb._render.html import as_fragment

        return as_fragment(self._contents)

    def __getstate__(self) -> dict[str, Any]:
        return versioned(contents=self._contents)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        self._contents = state["contents"]


class Result:
    """The base of every result. A subclass gives the contents of its summary."""

    __slots__ = ()

    def _contents(self, request: SummaryRequest) -> Contents:
        raise NotImplementedError

    def _series(self, contents: Contents) -> None:
        """Add rows that are too many to be made just for printing, as those of a curve are."""

    def _answer(self, request: SummaryRequest, with_series: bool = True) -> Contents:
        with silenced(FitWarning):  # The notes say all that the warnings would.
            contents = self._contents(request)
            if with_series:
                self._series(contents)
        return contents

    def _summary(self, request: SummaryRequest) -> Summary:
        from pywb._summary.call import Script

        confidence_level(request.level if request.has_limits else None)
        contents, script = self._answer(request._replace(every_group=True)), Script()
        script.expression(self)
        contents.call = script.lines
        return Summary._of(contents)

    def summary(self) -> Summary:
        """The answer as data: its conclusion, its figures with their limits, and its notes."""
        return self._summary(SummaryRequest(b_life=(10.0,), memory=Memory()))

    def to_json(self) -> str:
        """The whole result as strict JSON, which `pywb.from_json` reads back exactly."""
        from pywb._saving import document, results

        return document.dump("result", results.put_result(self))

    def _printed(self) -> Contents:
        return self._answer(SummaryRequest(b_life=(10.0,), memory=Memory()), with_series=False)

    def __str__(self) -> str:
        return as_text(self._printed())

    def _repr_html_(self) -> str:
        return Summary._of(self._printed())._repr_html_()


class ParameterResult(Result):
    """A result whose summary finds limits on its parameters."""

    __slots__ = ()

    def summary(self, *, level: float = 0.95, side: Side = "both", method: Method | None = None) -> Summary:
        """The answer as data, with limits by the best method for this result unless one is given."""
        return self._summary(checked_request(level, method, side, 10))


class LifeResult(ParameterResult):
    """A result whose summary also answers questions about a life."""

    __slots__ = ()

    def summary(
        self,
        *,
        b_life: ArrayLike = 10,
        age: ArrayLike = (),
        given: float | None = None,
        level: float = 0.95,
        side: Side = "both",
        method: Method | None = None,
    ) -> Summary:
        """The answer as data: its conclusion, its figures with their limits, and its notes.

        Parameters
        ----------
        b_life, age : float or sequence of float
            The B-lives to give, in percent, and the ages at which to give the reliability.
        given : float, optional
            Answer for a unit that has survived to this age.
        level, side
            Those of the limits.
        method : {"calibrated", "profile", "wald", "bootstrap"}, optional
            By default it is the best one for this result. A posterior and a Weibayes have only their own.
        """
        since = None if given is None else real_number("given", given)
        return self._summary(checked_request(level, method, side, b_life, age)._replace(given=since))
