"""A table from a Parquet or an Arrow file."""

import dataclasses

from pywb._errors import DataError
from pywb._extras import optional
from pywb._reading.frames import frame_table
from pywb._reading.place import error_at
from pywb._reading.table import Table


def arrow_table(path: str, content: bytes, skip: int) -> Table:
    purpose = "Reading Parquet or Arrow"
    arrow = optional("pyarrow", purpose)
    try:
        if content.startswith(b"PAR1"):
            frame = optional("pyarrow.parquet", purpose).ParquetFile(arrow.BufferReader(content)).read()
        else:
            opened = arrow.ipc.open_file if content.startswith(b"ARROW1") else arrow.ipc.open_stream
            frame = opened(content).read_all()
        frame.validate(full=True)
    except (arrow.ArrowException, OSError, UnicodeError) as error:
        raise error_at(path, f"this Parquet or Arrow file is damaged or cut short ({error}).") from None
    try:
        return dataclasses.replace(frame_table(frame, skip), path=path)
    except DataError as error:
        raise error_at(path, str(error)) from None
