import pytest

from pywb._reading import read_csv


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Save text or bytes as life.csv, and return the data read from it."""
    monkeypatch.chdir(tmp_path)

    def save_and_read(content):
        (tmp_path / "life.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_csv("life.csv").data

    return save_and_read
