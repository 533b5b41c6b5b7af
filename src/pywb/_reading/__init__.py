"""Life data from a CSV file: read exactly, or refused with the place and the cause."""

from pywb._reading.life_file import LifeFile, read_csv

__all__ = ["LifeFile", "read_csv"]
