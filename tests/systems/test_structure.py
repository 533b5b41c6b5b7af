"""Block diagrams, against every state of their units."""

import itertools
import pickle

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import pywb

NAMES = "abcdef"


def random_structure(rng, depth=3):
    """Return its text, and a function of the units' states."""
    if depth == 0 or rng.random() < 0.2:
        name = NAMES[rng.integers(len(NAMES))]
        return name, lambda state: state[name]
    texts, inside = zip(*(random_structure(rng, depth - 1) for _ in range(rng.integers(2, 5))), strict=True)
    needed = int(rng.integers(1, len(texts) + 1))
    word = {1: " or ", len(texts): " AND "}.get(needed)
    text = f"({word.join(texts)})" if word else f"{needed} of ({', '.join(texts)})"
    return text, lambda state: sum(one(state) for one in inside) >= needed


def by_enumeration(works, up):
    total = 0
    for state in itertools.product([False, True], repeat=len(up)):
        chance = np.prod([p if is_up else 1 - p for p, is_up in zip(up.values(), state, strict=True)])
        total += chance * works(dict(zip(up, state, strict=True)))
    return total


@pytest.mark.parametrize("seed", range(25))
def test_any_structure_and_its_importance(seed):
    text, works = random_structure(np.random.default_rng(seed))
    used = set(text.replace(" of ", " ")) & set(NAMES)
    parts = {name: pywb.Weibull(0.7 + k / 2, 90 + 15 * k) for k, name in enumerate(NAMES) if name in used}
    system, up = pywb.System(text, parts), {name: float(part.sf(70)) for name, part in parts.items()}
    whole = by_enumeration(works, up)
    assert system.dist.sf(70) == pytest.approx(whole, rel=1e-12)
    assert integrate.quad(system.dist.pdf, 70, np.inf)[0] == pytest.approx(whole, rel=1e-7)
    ranked = system.importance(70)
    for name, birnbaum, criticality in zip(ranked.part, ranked.birnbaum, ranked.criticality, strict=True):
        perfect, lost = (by_enumeration(works, up | {name: state}) for state in (1, 0))
        assert_allclose(
            [birnbaum, criticality], [perfect - lost, (perfect - whole) / (1 - whole)], atol=1e-12
        )


def test_copies_are_binomial_and_a_repeated_name_is_one_part():
    cell = pywb.Weibull(2, 100)
    assert pywb.System("450 of 500 cell", {"cell": cell}).dist.sf(33) == pytest.approx(
        stats.binom.sf(449, 500, cell.sf(33)), rel=1e-11
    )
    assert pywb.System("a or a", {"a": cell}).dist.sf(50) == pytest.approx(cell.sf(50), rel=1e-14)


def test_and_binds_more_tightly_than_or():
    parts = dict.fromkeys("abc", pywb.Exponential(1))
    p = np.exp(-1)
    assert pywb.System("a or b and c", parts).dist.sf(1) == pytest.approx(1 - (1 - p) * (1 - p * p))


def test_both_far_tails():
    life = pywb.System("2 of 3 a", {"a": pywb.Weibull(3, 10)}).dist
    with mpmath.workdps(1500):
        for t in (1e-70, 1e-3, 150.0):
            s = mpmath.exp(-((mpmath.mpf(t) / 10) ** 3))
            works, hazard = 3 * s**2 - 2 * s**3, 6 * s * (1 - s) * s * 0.3 * (mpmath.mpf(t) / 10) ** 2
            expected = [mpmath.log(works), mpmath.log(1 - works), mpmath.log(hazard)]
            assert_allclose(
                [life.logsf(t), life.logcdf(t), life.logpdf(t)],
                list(map(float, expected)),
                rtol=1e-11,
                atol=1e-300,
            )


def test_parts_with_thresholds_atoms_and_survivors():
    parts = [
        pywb.Weibull(2, 50, loc=20),
        pywb.ZeroInflated(pywb.Weibull(2, 90), 0.1),
        pywb.LimitedFailure(pywb.Weibull(1, 30), 0.4),
    ]
    found = pywb.System("(a or b) and c", dict(zip("abc", parts, strict=True))).dist
    ages = np.array([0, 10, 20, 45, 200, np.inf])
    assert_allclose(
        found.sf(ages), (1 - parts[0].cdf(ages) * parts[1].cdf(ages)) * parts[2].sf(ages), rtol=1e-11
    )
    assert pywb.from_json(found.to_json()) == found == pickle.loads(pickle.dumps(found))


def test_names_in_quotes():
    parts = {'3" main valve': pywb.Exponential(1), "or": pywb.Exponential(1), 1001: pywb.Exponential(1)}
    assert pywb.System('"3"" main valve" and \'or\' and 1001', parts).dist.sf(1) == pytest.approx(np.exp(-3))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pump and", "character 9 .*name of a part, but the text ends"),
        ("(pump or fan", "character 1 .*never closed"),
        ("pump and fan)", "character 13 .*closes nothing"),
        ("pump fan", "character 6 .*goes in quotes"),
        ("pump & fan", "character 6 .*'&'"),
        ("3 of (pump, fan)", "character 1 .*needs 3 to work, but has only 2"),
        ("0 of (pump, fan)", "character 1 .*from 1 to"),
        ("pump and 2 of fan", "character 15 .*number of copies"),
        ('"é" and "fan', "character 9 .*quote is never closed"),
        ("pump and fann", "character 10 .*no part 'fann'. Did you mean 'fan'"),
        ("pump", "does not use 'fan'"),
        ("pump and 1 of 2 fan and fan", "character 25 .*same physical part"),
        ("__import__('os')", "character 11"),
        pytest.param("(" * 51 + "pump and fan" + ")" * 51, "character 51 .*nested only 50 deep", id="deep"),
        ("1 of 1500 pump and 1 of 1500 fan", "only 2,000 units"),
        ("800 of 1600 pump and fan", "too intricate"),
        pytest.param("pump" + " " * 200_000, "can have 200,000", id="long"),
    ],
)
def test_a_slip_is_pointed_at(text, message):
    with pytest.raises(ValueError, match=message):
        pywb.System(text, dict.fromkeys(["pump", "fan"], pywb.Exponential(1)))


def test_scrambled_text_is_a_diagram_or_an_error():
    rng, accepted = np.random.default_rng(1), 0
    words = [
        "a",
        "a",
        "a",
        " and ",
        " or ",
        "2 of ",
        "1 of 3 ",
        "(",
        ")",
        ",",
        '"',
        "\0",
        "軸",
        "\ud800",
        " ",
    ]
    for _ in range(4000):
        try:
            life = pywb.System(
                "".join(rng.choice(words, rng.integers(1, 8))), {"a": pywb.Exponential(1)}
            ).dist
        except ValueError as error:
            assert "structure" in str(error)
            continue
        accepted += 1
        assert 0 < life.sf(1) < 1
    assert accepted > 100
