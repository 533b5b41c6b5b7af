import pytest

import pywb


@pytest.fixture
def read(tmp_path):
    """Save text or bytes as life.csv, and read that."""

    def call(content, **options):
        path = tmp_path / "life.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return pywb.read(path, **options)

    return call
