"""Fitting an accelerated test."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

from pywb import _core
from pywb._arguments import whole_number
from pywb._data import LifeData, as_life_data
from pywb._distributions.identity import family_of
from pywb._errors import NoMaximumError
from pywb._fitting.batches import in_batches_of
from pywb._fitting.request import ModelLike, Request, flatten, read_request
from pywb.accelerated import _templates
from pywb.accelerated._advice import notes_on_stages, require_a_known_cause, require_failures_at_each_level
from pywb.accelerated._experiment import Experiment, Setup
from pywb.accelerated._fixes import rating
from pywb.accelerated._laws import Law, Temperature, level_name
from pywb.accelerated._result import AcceleratedFit
from pywb.accelerated._steps import plain_steps
from pywb.accelerated._temperature import NOT_GIVEN, temperature_unit

if TYPE_CHECKING:
    from pywb.accelerated._fatigue import FatigueFit


@overload
def fit(
    data: LifeData,
    laws: Mapping[str, Literal["fatigue-limit"]],
    model: ModelLike = ...,
) -> "FatigueFit": ...
@overload
def fit(
    data: LifeData,
    laws: Mapping[str, Law] | Mapping[str, Mapping[str, Law]],
    model: ModelLike = ...,
    steps: Mapping[str, Iterable[Any]] | None = ...,
    *,
    fixed: Mapping[str, Any] | None = ...,
    temperature: Temperature = ...,
    workers: int | None = ...,
    modes: int | None = ...,
    profile: str | None = ...,
    fixes_rated_at: Mapping[str, float] | None = ...,
    batch: Any = ...,
) -> AcceleratedFit: ...
def fit(
    data: LifeData,
    laws: Mapping[str, Any],
    model: ModelLike = "weibull",
    steps: Mapping[str, Iterable[Any]] | None = None,
    *,
    fixed: Mapping[str, Any] | None = None,
    temperature: Temperature = NOT_GIVEN,
    workers: int | None = None,
    modes: int | None = None,
    profile: str | None = None,
    fixes_rated_at: Mapping[str, float] | None = None,
    batch: Any = None,
) -> "AcceleratedFit | FatigueFit":
    """Fit ``log scale = intercept + sum of coefficient * g(stress)``, with one shape at all stresses.

    Parameters
    ----------
    data : LifeData
        The stresses are among its covariates.
    laws : mapping
        For each stress, ``"arrhenius"``, ``"eyring"``, ``"power"``, ``"linear"`` or ``"categorical"``. A
        column with the law ``"effectiveness"`` has the share of each unit's whole hazard, over all its
        failure modes, that earlier fixes have removed. To give each recorded cause its own laws, map the
        causes to such mappings. The law ``"fatigue-limit"`` gives a `FatigueFit`.
    model : str, class or distribution, default "weibull"
        Any family of lives with one scale, or ``"competing-risks"`` for one Weibull mode for each cause.
        ``"poly-weibull"`` has modes whose causes were not recorded, each with coefficients of its own.
    steps : mapping, optional
        For a step-stress test, the age at which each step begins, as ``"start"``, and the stresses in each.
    fixed : mapping, optional
        Parameters or coefficients to hold. With causes, a list is in the order of the sorted labels.
    temperature : {"celsius", "kelvin", "fahrenheit"}
        The unit of the stresses under the Arrhenius and Eyring laws. By default it is the one that their
        names give, as in ``"Temperature (K)"``, and otherwise Celsius.
    workers : int, optional
        The most threads to use. The result does not depend on it.
    modes : int, optional
        The number of modes of ``"poly-weibull"``, from 2, which is the default, to 4.
    profile : str, optional
        If the units had different steps, the column of `steps` that names the profile of each step. The
        covariate of the same name gives each unit's profile.
    fixes_rated_at : mapping, optional
        The temperature at which the effectiveness holds, as in ``{"temp_c": 180}``. A fix is then taken to
        raise the activation energy, so it removes less of the hazard at a higher temperature (Freels 2013).
        Without it, a fix removes the same share at every stress.
    batch : str or array_like, optional
        The batch of each unit, as in `pywb.fit`.

    Raises
    ------
    DataError
        If a stress is missing, or its law cannot take it.
    NoMaximumError
        If the data cannot separate the effects: one level, failures at one level, or collinear stresses.

    Examples
    --------
    >>> import pywb
    >>> fit = pywb.accelerated.fit(pywb.datasets.load("insulating_fluid"), {"kv": "power"})
    >>> round(fit.params["shape"], 4), round(fit.params["kv"], 2)
    (0.7766, -17.73)
    """
    data, threads = as_life_data(data)._within_first_day(), whole_number("workers", workers)
    is_usual = (
        steps is None and fixed is None and modes is None and profile is None and fixes_rated_at is None
    )
    key = _templates.key_of(data, laws, model, temperature) if is_usual and batch is None else None
    if known := _templates.solve(key, data, threads):
        return result_of(*known)._warned()
    if "fatigue-limit" in _plain_laws(laws).values():
        from pywb.accelerated._fatigue import fit_fatigue

        others = {"steps": steps, "fixed": fixed, "modes": modes, "profile": profile, "batch": batch}
        return fit_fatigue(data, laws, model, others | {"fixes_rated_at": fixes_rated_at})._warned()
    setup, notes = read_setup(data, laws, model, steps, fixed, temperature, whole_number("modes", modes))
    if setup.request.modes > 1 and steps is not None:
        raise ValueError('in a step-stress test, modes need their recorded causes. Fit "weibull".')
    if profile is not None:
        setup = setup._replace(profile=profile)
    if fixes_rated_at is not None:
        setup = setup._replace(fixes_rated_at=rating(fixes_rated_at, setup))
    test = Experiment(*with_batch(setup, data, batch))
    _templates.keep(key, test, notes)
    return fitted(test, threads, notes)._warned()


def read_setup(
    data: LifeData,
    laws: Any,
    model: ModelLike,
    steps: Any,
    fixed: Mapping[str, Any] | None,
    temperature: Temperature,
    modes: int | None = None,
) -> tuple[Setup, list[str]]:
    """The arguments of a regression, checked, and any notes on how they were read.

    `modes` is 0 if it was not given, and None where modes without causes are not allowed.
    """
    laws = _plain_laws(laws)
    unit, notes = temperature_unit(temperature, laws, data)
    return Setup(
        _request(model, laws, fixed, modes), laws, {} if steps is None else plain_steps(steps), unit
    ), notes


def with_batch(setup: Setup, data: LifeData, batch: Any) -> tuple[Setup, LifeData]:
    if batch is None:
        return setup, data
    request, data = in_batches_of(setup.request, data, batch)
    return setup._replace(request=request), data


def fitted(
    test: Experiment, workers: int = 0, notes: Sequence[str] = (), on_labels: Sequence[str] = ()
) -> AcceleratedFit:
    if test.setup.request.fixed:
        test.check_fixed()
    if test.setup.request.by_causes:
        require_a_known_cause(test)
    try:
        found = test.problem.solve(workers)
    except NoMaximumError:
        require_failures_at_each_level(test)
        raise
    return result_of(test, found, notes, on_labels)


def result_of(
    test: Experiment, found: _core.Fitted, notes: Sequence[str], on_labels: Sequence[str] = ()
) -> AcceleratedFit:
    may_have_stages = len(test.data._covariates) > len(test.columns) or test.steps
    if not (notes or on_labels or may_have_stages or test.labels or test.size > len(test.places)):
        return AcceleratedFit._of(test, None, found)  # The core's own record will do, once it is wanted.
    record: Any = found.record()
    for code, texts in (
        ("stages_pooled", notes_on_stages(test) if may_have_stages else []),
        ("temperature_unit", notes),
        ("labels_as_line", on_labels),
    ):
        record["notes"] += texts
        record["note_codes"] += [(code, True)] * len(texts)
    del record["structure"]  # The setup gives it.
    if test.size > len(test.places):
        record["values"] = [record["values"][i] for i in test.places]
        record["se"] = [record["se"][i] for i in test.places]
        record["free"] = list(map(test.places.index, record["free"]))
    return AcceleratedFit._of(test, record, found)


def _plain_laws(laws: Any) -> dict[str, Any]:
    if not isinstance(laws, (dict, Mapping)) or not any(laws.values()):  # A dict is far quicker to test for.
        raise ValueError(
            f'laws is {laws!r}, but it must map stresses to laws, as in {{"temp_c": "arrhenius"}}.'
        )
    plain = {}
    for name, law in laws.items():
        if type(law) is not str and isinstance(law, Mapping):
            name, law = level_name(name), dict(law)
        for stress in law if type(law) is dict else (name,):
            if not isinstance(stress, str):
                raise ValueError(f"laws has the stress {stress!r}, but a stress's name must be text.")
        plain[name] = law
    return plain


def _request(
    model: ModelLike, laws: dict[str, Any], fixed: Mapping[str, Any] | None, modes: int | None
) -> Request:
    request = read_request(model, None, None, None)
    if dict in map(type, laws.values()):
        if request.name not in ("weibull", "competing-risks"):
            raise ValueError(f"model is {request.name}, but with laws for each cause the modes are Weibull.")
        request = read_request("competing-risks", None, None, None)
    if request.by_modes and not request.by_causes and request.name != "weibull":
        if modes is None or family_of(request.structure).is_mixture:
            raise ValueError(
                f"{request.name} has several scales. To give each mode its own law, record the causes and "
                'fit "competing-risks".'
            )
        request = request._replace(modes=modes or request.modes or 2, start=())
        if request.modes == 1:
            raise ValueError(
                'modes is 1, but under stress it must be from 2 to 4. For one mode, fit "weibull".'
            )
    elif modes:
        raise ValueError(f'modes is for "poly-weibull", but the model is {request.name}.')
    return request if fixed is None else request._replace(fixed=request.fixed + flatten(fixed, {}))
