import json

import pytest
from numpy.testing import assert_allclose

import pywb


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def assert_one_error(done, status, message):
    assert (done.status, done.out) == (status, "")
    assert done.err.startswith("pywb: error: ")
    assert done.err.count("\n") == 1
    assert message in done.err


def test_text_is_the_report(run, aarset):
    done = run("fit", aarset)
    assert (done.status, done.err) == (0, "")
    assert done.out == f"{pywb.fit(pywb.read(aarset))}\n"


def test_json_holds_the_three_modes_of_aarset(run, aarset):
    result = strict_json(run("fit", aarset, "--json").out)
    assert result.keys() >= {"model", "params", "se", "loglik", "status", "notes"}
    assert_allclose(result["params"]["shape"], [0.524, 4.217, 98.15], rtol=1e-3)
    assert_allclose(result["params"]["scale"], [122.4, 92.29, 85.09], rtol=1e-3)
    assert_allclose(result["loglik"], -202.506, atol=1e-3)


def test_modes_option(run, aarset):
    assert len(strict_json(run("fit", aarset, "--modes", "2", "--json").out)["params"]["shape"]) == 2


def test_exponential_scale_is_time_on_test_over_failures(run, save):
    done = run("fit", save("time,event,count\n10,1,2\n30,0,3\n50,1,1\n"), "--model", "exponential", "--json")
    assert_allclose(strict_json(done.out)["params"]["scale"], 160 / 3, rtol=1e-9)


def test_notes_are_given_once(run, save):
    arguments = ("fit", save("time\n3\n5\n6\n7\n9\n"), "--modes", "4")
    result, done = strict_json(run(*arguments, "--json").out), run(*arguments)
    assert result["status"] == "reduced"
    assert (done.status, done.err) == (0, "")
    assert " ".join(done.out.split()).count(result["notes"][0]) == 1


def test_unused_columns_are_named_apart_from_the_result(run, save):
    done = run("fit", save("time,event,kv,site\n3,1,26,a\n5,1,28,b\n9,0,26,a\n"), "--json")
    assert (
        done.err.startswith("pywb: note: ")
        and 'or as groups: "kv", "site". Of 3 units, 2 failed.' in done.err
    )
    assert strict_json(done.out)["status"] == "converged"


@pytest.mark.parametrize("column", ["code", "mode"])
def test_taking_every_row_as_a_failure_is_said_where_a_column_could_disagree(run, save, column):
    done = run("fit", save(f"time,{column}\n3,2\n5,2\n9,3\n"))
    assert done.status == 0
    assert "every row is taken as a failure" in done.out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,event\n5,1\nn/a,1\n", 'life.csv, line 3, column "time": "n/a" is not a number'),
        ("time,status\n5,1\n7,2\n9,2\n", 'life.csv, line 1, column "status"'),
        ("time,event\n5,1\n\n-3,1\n9,1\n", "life.csv, line 4: time is -3"),
        ("time,event\n5,0\n7,0\n", "life.csv: "),
        ("time\n5\n5\n5\n", "life.csv: "),
    ],
)
def test_bad_data_or_no_estimate(run, save, text, message):
    assert_one_error(run("fit", save(text)), 1, message)


@pytest.mark.parametrize("name", ["absent.csv", "."])
def test_unreadable_file(run, tmp_path, name):
    assert_one_error(run("fit", str(tmp_path / name)), 1, f"{tmp_path / name}: ")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--model", "wiebull"], "poly-weibull"),
        (["--modes", "two"], "--modes"),
        (["--modes", "0"], "modes"),
        (["--modes", "9" * 30], "modes"),
        (["--model", "weibull", "--modes", "2"], "modes"),
        (["--colour"], "--colour"),
    ],
)
def test_bad_options(run, aarset, options, message):
    assert_one_error(run("fit", aarset, *options), 2, message)


@pytest.mark.parametrize(("arguments", "message"), [([], "COMMAND"), (["fit"], "FILE"), (["fot"], "fit")])
def test_missing_arguments(run, arguments, message):
    assert_one_error(run(*arguments), 2, message)


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (pywb.ConvergenceError("the integral stalled"), "the integral stalled"),
        (MemoryError(), "out of memory"),
        (RuntimeError("odd"), "a fault in pywb itself"),
    ],
)
def test_any_other_failure_is_one_message(run, aarset, monkeypatch, error, message):
    def fail(*_arguments, **_options):
        raise error

    monkeypatch.setattr(pywb, "fit", fail)
    assert_one_error(run("fit", aarset), 1, message)


def test_version(run):
    done = run("--version")
    assert (done.status, done.out) == (0, f"pywb {pywb.__version__}\n")


@pytest.mark.parametrize(
    ("arguments", "words"), [([], ["fit", "Exit status"]), (["fit"], ["--modes", "event"])]
)
def test_help(run, arguments, words):
    done = run(*arguments, "--help")
    assert done.status == 0
    assert all(word in " ".join(done.out.split()) for word in words)


def test_limits_name_their_causes(run, save):
    rows = "".join(f"{t},{'seal' if t % 2 else 'gear'}\n" for t in range(1, 12))
    done = run("fit", save("time,mode\n" + rows), "--model", "competing-risks", "--level", "0.9")
    assert "shape of gear" in done.out and "scale of seal" in done.out
