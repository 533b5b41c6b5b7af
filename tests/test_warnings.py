"""Holding back a warning in one thread must not lose it in another."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import pywb
from pywb._warnings import silenced


def test_silence_is_kept_to_its_own_thread():
    def reduced_fit():
        return pywb.fit([3, 5, 8, 13], modes=3)

    with silenced(pywb.FitWarning), ThreadPoolExecutor(1) as pool:
        assert reduced_fit().status == "reduced"
        with pytest.raises(pywb.FitWarning):  # The tests turn warnings into errors.
            pool.submit(reduced_fit).result()
    with pytest.warns(pywb.FitWarning) as caught:
        reduced_fit()
    assert caught[0].filename == __file__


def test_nothing_changes_the_filters_of_the_whole_process():
    sources = list(Path(pywb.__file__).parent.rglob("*.py"))
    assert sources and [path.name for path in sources if "catch_warnings(" in path.read_text("utf-8")] == []
