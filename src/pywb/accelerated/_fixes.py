"""Tests in stages, whose units had fixes of a known effectiveness."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pywb._arguments import real_number
from pywb.accelerated._experiment import Experiment, Setup

if TYPE_CHECKING:
    from pywb.accelerated._result import LifeAtStress

# A summary also gives the life if every effectiveness is only this share of what was stated.
WEAKER, WEAKER_ASSUMPTION = 0.5, "every fix is only half as effective as stated"


def rating(given: Any, setup: Setup) -> tuple[tuple[str, float], ...]:
    """Check `fixes_rated_at`, and return it as the setup holds it."""
    if not isinstance(given, Mapping) or len(given) != 1:
        raise ValueError(
            f'fixes_rated_at is {given!r}, but it must give one temperature, as in {{"temp_c": 180}}.'
        )
    ((name, value),) = given.items()
    if not any(name in (laws if isinstance(laws, dict) else [key]) for key, laws in setup.laws.items()):
        raise ValueError(
            f'the fixes are rated at a value of {name!r}, so that must have the law "arrhenius" or "eyring".'
        )
    return ((name, real_number(f"the rated {name}", value)),)


def fix_columns(test: Experiment) -> list[str]:
    """The names of the columns that have the law "effectiveness"."""
    return list(
        dict.fromkeys(name for laws in test.laws for name, law in laws.items() if law == "effectiveness")
    )


def assumptions_on_fixes(test: Experiment) -> list[str]:
    """What the fit takes as known about each such column."""
    if test.setup.fixes_rated_at:
        ((name, value),) = test.setup.fixes_rated_at
        where = f"at {name} = {value:g}, by raising the activation energy"
    else:
        where = "at every stress"
    return [
        f"The column {name} is taken as the share of each unit's whole hazard, over all its failure "
        f"modes, that the fixes removed {where}. It is taken as known."
        for name in fix_columns(test)
    ]


def with_weaker_fixes(life: LifeAtStress) -> LifeAtStress | None:
    """The same life, fitted again with less effective fixes. None if no unit had a fix."""
    from pywb.accelerated._fit import fitted

    test = life._fit._test
    names = [name for name in fix_columns(test) if test.columns[name].any() or life.stress[name]]
    if not names:
        return None
    data = test.data._with_covariates({name: WEAKER * test.columns[name] for name in names})
    return fitted(Experiment(test.setup, data)).at(
        life.stress, **{name: WEAKER * life.stress[name] for name in names}
    )
