from pathlib import Path
from types import SimpleNamespace

import pytest

from pywb._cli.program import main


@pytest.fixture
def aarset():
    return str(Path(__file__).parents[2] / "examples" / "aarset.csv")


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Save text as life.csv in the working folder, and return that name."""
    monkeypatch.chdir(tmp_path)

    def write(text):
        Path("life.csv").write_text(text, encoding="utf-8")
        return "life.csv"

    return write


@pytest.fixture
def run(capsys):
    def call(*arguments):
        status = main(arguments)
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return call
