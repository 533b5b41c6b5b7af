"""The result of an accelerated test, and the life that it implies at one stress."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NoReturn, Self, Unpack

from pywb import _core
from pywb._data import LifeData
from pywb._distributions.base import Distribution
from pywb._distributions.identity import build
from pywb._fitting.estimates import Estimates, LifeEstimates, LifeLimits
from pywb._fitting.request import Request, arguments_of
from pywb._fitting.stand_in import OPENED, StandIn
from pywb._fitting.values import shared_values
from pywb._pickles import check_version, versioned
from pywb._strict import plain
from pywb._summary.contents import Contents, texts_of
from pywb._summary.request import Memory, SummaryRequest
from pywb.accelerated._experiment import Experiment, Setup, setting_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

    from pywb._arguments import Method, Seed, Side
    from pywb._columns import Floats
    from pywb._inference.intervals import Estimate
    from pywb._inference.replication import Resampling
    from pywb._inference.significance import Significance
    from pywb._summary.call import Script
    from pywb.accelerated._predictions import Predictions, Unseen
    from pywb.accelerated._terms import TermTests


class AcceleratedFit(LifeEstimates[LifeData]):
    """An accelerated test or a regression, with the estimates of a `pywb.Fit`. ``print(fit)`` is a report.

    `params` has the family's parameters with ``intercept`` in place of the scale, and a coefficient for each
    stress, or for each level of a factor after the first. With causes each is an array in the order of
    `labels`, with 0 where a stress does not affect a cause.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> round(fit.acceleration_factor({"kv": 30}, use={"kv": 20}).value)
    1324
    """

    __slots__ = ("_test",)
    _test: Experiment

    def __init__(self) -> None:
        raise TypeError("an AcceleratedFit comes from pywb.accelerated.fit or pywb.regress.")

    @classmethod
    def _of(cls, test: Experiment, record: dict[str, Any] | None, fitted: _core.Fitted | None = None) -> Self:
        fit = cls.__new__(cls)
        if record is not None:
            record["names"] = test.names
        fit._test, fit._data, fit._made_record, fit._held = test, test.data, record, fitted
        return fit

    def _new_record(self) -> Any:
        record = {**super()._new_record(), "names": self._test.names}
        del record["structure"]  # The setup gives it.
        return record

    @property
    def model(self) -> str:
        """The name of the family."""
        return self._test.setup.request.name

    @property
    def laws(self) -> dict[str, Any]:
        """The laws, as they were given."""
        return copy.deepcopy(self._test.setup.laws)

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The cause that each mode stands for, in a fit of ``"competing-risks"``."""
        return self._test.labels

    def _by_name(self, values: Sequence[float]) -> dict[str, Any]:
        return self._test.by_name(values)

    def at(self, stress: Mapping[str, Any] | None = None, /, **stresses: Any) -> LifeAtStress:
        """The life at constant stress, such as ``fit.at(temp_c=40)`` or ``fit.at({"temp (C)": 40})``."""
        return LifeAtStress._of(self, {**(stress or {}), **stresses})

    def acceleration_factor(
        self,
        stress: Mapping[str, Any],
        use: Mapping[str, Any],
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        **options: Unpack[Resampling],
    ) -> Estimate:
        """The life at `use` over that at `stress`, with limits as in `ci`. With causes, one for each."""
        from pywb.accelerated._ratios import ratio

        return ratio(self, stress, use, False, level, method, side, options)

    def hazard_ratio(
        self,
        stress: Mapping[str, Any],
        use: Mapping[str, Any],
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        **options: Unpack[Resampling],
    ) -> Estimate:
        """A Weibull's hazard at `stress` over that at `use`, which is the same at all ages."""
        from pywb.accelerated._ratios import ratio

        return ratio(self, stress, use, True, level, method, side, options)

    def activation_energy(
        self, level: float = 0.95, method: Method = "wald", side: Side = "both", **options: Unpack[Resampling]
    ) -> Estimate:
        """In electronvolts, with limits as in `ci`. An array if several stresses or causes have one."""
        from pywb.accelerated._ratios import activation_energy

        return activation_energy(self, level, method, side, options)

    def common_shape(self) -> Significance:
        """Test one shape at all stresses against one for each, by the likelihood ratio.

        Each level has its own scale on both sides, so a wrong law does not count against the shape.
        """
        from pywb._inference.significance import significance_of

        return significance_of(_core.common_shape(self._core_fit()))

    def doubts(self) -> list[str]:
        """Reasons to doubt the model. The list is empty if there are none.

        It tests the law and the common shape, and says if another family fits clearly better or the residuals
        depart clearly from this one. With few failures the test of the law is simulated, with a fixed seed.
        """
        from pywb.accelerated._summary import doubts

        self._require_data()
        return texts_of(doubts(self, SummaryRequest()))

    def life_ratios(
        self, level: float = 0.95, method: Method = "wald", side: Side = "both", **options: Unpack[Resampling]
    ) -> Estimate:
        """The factor by which each coefficient's term multiplies the scale, with limits as in `ci`.

        The table names the change that each is for. For a term of the shape, it is the factor on the shape.
        """
        from pywb.accelerated._terms import life_ratios

        return life_ratios(self, level, method, side, options)

    def tests(self, *, replicates: int = 999, rng: Seed = 0, workers: int | None = None) -> TermTests:
        """Test each term by the likelihood ratio, against the fit without it and its interactions.

        The keys are like ``"load"``, ``"supplier:load"`` and ``"shape:supplier"``. With few failures the
        p-values are simulated, from so many `replicates`.
        """
        from pywb._inference.replication import whole_span
        from pywb.accelerated._terms import term_tests

        return term_tests(self, whole_span(replicates, rng, workers))

    def lack_of_fit(
        self, *, replicates: int = 999, rng: Seed = 0, workers: int | None = None
    ) -> Significance:
        """Test the law against a scale for each setting, or against curves if the settings are too many."""
        from pywb._inference.replication import whole_span
        from pywb._inference.significance import significance_of

        return significance_of(_core.law_test(self._core_fit(), whole_span(replicates, rng, workers)))

    def residuals(self) -> Floats:
        """The Cox-Snell residual of each row, which is the cumulative hazard that it reached after its entry.

        If the model is right they are standard exponential lives, suspended as the rows are. A failure in an
        interval gets its mean over that interval.
        """
        return _core.residuals(self._core_fit())[0]

    def predict(
        self,
        frame: Any,
        quantile: ArrayLike = (0.1, 0.5),
        age: ArrayLike = (),
        *,
        level: float = 0.95,
        method: Method = "wald",
        side: Side = "both",
        unseen: Unseen = "error",
        **options: Unpack[Resampling],
    ) -> Predictions:
        """These quantiles of life, and the reliability at these ages, for each row of a table of new units.

        `frame` is a data frame or a dict of columns. The limits are as in `ci`. With ``unseen="null"``, a
        row of a category that the fit never saw gets NaN and a note, and is no error.
        """
        from pywb.accelerated._predictions import predict

        return predict(self, frame, quantile, age, (level, method, side), unseen, options)

    def plot(
        self,
        use: Mapping[str, Any] | None = None,
        target: float | None = None,
        quantile: float = 0.5,
        *,
        level: float | None = 0.95,
        method: Method = "wald",
        side: Side = "both",
        b_life: ArrayLike = (),
        age: ArrayLike = (),
    ) -> Figure:
        """Probability paper by level, beside life against stress. A regression shows its residuals too.

        The arguments are those of `pywb.plot.life_stress` and `pywb.plot.stress_levels`.
        """
        from pywb._summary.request import checked_request
        from pywb.accelerated._plots import page

        self._require_data()
        return page(self, use, target, quantile, checked_request(level, method, side, b_life, age))

    def _restore(self) -> _core.Fitted:
        test, record = self._test, self._record
        model = test.parameters.model(test.spread_out(record["values"]))
        free = [test.places[i] for i in record["free"]]
        return test.problem.restore(
            model, {**record, "free": free, "se": test.spread_out(record["se"], are_errors=True)}
        )

    def _asked(self) -> Request:
        return self._test.setup.request

    def _places(self) -> list[int]:
        return self._test.places

    def to_dict(self) -> dict[str, Any]:
        """The fit as values that strict JSON can hold. A number that is not finite becomes None."""
        from pywb.accelerated._ratios import BOLTZMANN, thermal

        test, setup = self._test, self._test.setup
        own = {
            "laws": setup.laws,
            "steps": setup.steps or None,
            "temperature": setup.temperature,
            **({"fixes_rated_at": dict(setup.fixes_rated_at)} if setup.fixes_rated_at else {}),
            "levels": test.levels,
            "labels": self.labels,
            **(
                {"interactions": setup.interactions, "shape_terms": dict(setup.shape)}
                if setup.is_regression
                else {}
            ),
            "activation_energy": {
                test.names[i]: BOLTZMANN * self._record["values"][i] for i in thermal(self)
            },
        }
        return {**shared_values(self), **plain(own)}

    def to_json(self, data: bool = True) -> str:
        """The whole fit, with its data, as strict JSON that `pywb.from_json` reads back exactly.

        With ``data=False`` it holds no label or value of any unit, and so can be shipped. That fit gives
        estimates, Wald limits, predictions and risks, and keeps the doubts that it had.
        """
        from pywb._saving import document
        from pywb.accelerated._saving import put_accelerated

        return document.dump("accelerated", put_accelerated(self if data else self._without_data()))

    def _without_data(self) -> AcceleratedFit:
        from pywb._fitting.shipped import record_to_ship
        from pywb.accelerated._summary import doubts

        if not self._has_data:
            return self
        found = [note for note in doubts(self, SummaryRequest(memory=Memory())) if note.code != "reading"]
        return self._of(
            Experiment(self._test.setup, StandIn.of(self._test.facts())), record_to_ship(self, found)
        )

    def _row_logliks(self, data: LifeData) -> Floats:
        if self._asked().batch is not None:
            raise ValueError(
                "a regression with batches cannot score other data. For one setting, use "
                "fit.at(...).dist.loglik."
            )
        test = Experiment(self._test.setup, data, like=self._test)
        return _core.regression_logliks(
            test.problem, test.parameters.model(test.spread_out(self._record["values"]))
        )

    def _contents(self, request: SummaryRequest) -> Contents:
        from pywb._fitting.shipped import shipped_contents
        from pywb.accelerated._summary import regression_contents

        return regression_contents(self, request) if self._has_data else shipped_contents(self, request, None)

    def _as_life(self) -> NoReturn:
        raise TypeError(
            "this fit has several lives, one at each stress: give fit.at(...), with the stresses in use."
        )

    def _call(self, script: Script) -> str:
        if not self._has_data:
            return OPENED
        setup = self._test.setup
        model, keywords = arguments_of(setup.request)
        more = {
            "interactions": list(setup.interactions),
            "shape": [name for name, _ in setup.shape],
            "steps": setup.steps,
            "profile": setup.profile,
            "fixes_rated_at": dict(setup.fixes_rated_at),
            "temperature": None
            if setup.is_regression or setup.temperature == "celsius"
            else setup.temperature,
        }
        keywords |= {name: value for name, value in more.items() if value}
        function = "pywb.regress" if setup.is_regression else "pywb.accelerated.fit"
        return script.call(function, self.data, setup.laws, model, **keywords)

    def __repr__(self) -> str:
        return f"<AcceleratedFit: {self.model}, {self.laws}, loglik {self.loglik:.7g}, {self.status}>"

    def __getstate__(self) -> dict[str, Any]:
        request, *rest = self._test.setup
        return versioned(data=self._data, setup=(tuple(request), *rest), record=self._record)

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state)
        request, *rest = state["setup"]
        self._test = Experiment(Setup(Request(*request), *rest), state["data"])
        self._keep(state["data"], state["record"])


class LifeAtStress(LifeLimits):
    """The life at one setting of the stresses, from `AcceleratedFit.at`, with its confidence limits.

    Examples
    --------
    >>> import pywb
    >>> life = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"}).at(kv=20)
    >>> round(life.dist.scale), round(life.quantile(0.01, side="lower").lower, 1)
    (124757, 64.5)
    """

    __slots__ = ("_coded", "_dist", "_fit", "_record", "_stress")
    _coded: list[float]
    _dist: Distribution
    _fit: AcceleratedFit
    _record: Any  # It is not used, but version 1 of the pickles has it.
    _stress: dict[str, Any]

    def __init__(self) -> None:
        raise TypeError("a LifeAtStress comes from AcceleratedFit.at.")

    @classmethod
    def _of(cls, fit: AcceleratedFit, stress: dict[str, Any]) -> Self:
        life, test = cls.__new__(cls), fit._test
        life._fit, life._stress, life._coded = fit, stress, test.stresses(stress)
        life._dist = build(test.structure, fit._core_estimates().life(life._coded).values)
        return life

    @property
    def dist(self) -> Distribution:
        """The distribution of life."""
        return self._dist

    @property
    def stress(self) -> dict[str, Any]:
        """The stresses."""
        return dict(self._stress)

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The cause that each mode stands for, in a fit of ``"competing-risks"``."""
        return self._fit.labels

    def _basis(self) -> tuple[Estimates[Any], list[float]]:
        return self._fit, self._coded

    def _contents(self, request: SummaryRequest) -> Contents:
        from pywb._fitting.shipped import shipped_contents
        from pywb.accelerated._summary import regression_contents

        if not self._fit._has_data:
            return shipped_contents(
                self._fit, request, self, f" at {setting_text(self._stress, self._fit._data)}"
            )
        return regression_contents(self._fit, request, self)

    def __repr__(self) -> str:
        return f"<LifeAtStress: {self.dist!r} at {setting_text(self._stress)}>"
