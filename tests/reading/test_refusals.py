"""What cannot be read gets its place and its cause."""

import numpy as np
import pytest

import pywb
from pywb._reading import life_file


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "nothing in it"),
        ("time,event\n", "line 1: there are no rows"),
        ("time,event\n5,1\n\nn/a,1\n", 'line 4, column "time": "n/a" is not a number'),
        ("time,event\n5,1\n,1\n", 'line 3, column "time": the cell is empty'),
        ("time,event\n5,1\n6\n7,0\n", 'line 3, column "event": the cell is empty'),
        ("time,event\n5,1\n6,0\n7,2\n", 'line 4, column "event": "2" is not an event'),
        ("time,event\n5,F\n6,S\n7,lost\n", 'line 4, column "event": "lost"'),
        ("time,event\n5+,1\n", "line 2.*event says that it failed"),
        ("time,event\n5,1\n1,234,1\n", "line 3: the row has 3 cells"),
        ("time,event,\n5,1,\n1,000,1\n", 'column "3": it holds numbers but has no name'),
        ("time;event\n1,5;1\n2.5;1\n", "line 3.*different decimal marks"),
        ("time\n1e999\n", "beyond the range"),
        ("time\n1_000\n", "not a number"),
        ("n/a\n5\n7\n9\n", 'line 1, column "1"'),
        ("12O,1\n5,1\n7,0\n9,1\n", 'line 1, column "1"'),
        ("time,event\n5,1\ntime,event\n7,1\n", "line 3"),
        ("time,Time\n1,2\n", "two columns have this name"),
        ("unit,time\na,5\nb,7\nTotal,12\n", "line 4.*summary"),
        ('time,note\n1,"\n2,"\n3,x\n', "line 2: a quote opens"),
        ('time,note\n1,"open\n', "line 2: this is not valid CSV"),
        ("time,note\n5,wear\n9,censored\n", 'column "note": it may say which units failed'),
        ("time,status\n5,F\n9,interval\n", "line 3.*an interval needs two bounds"),
        ("lower,upper,status\n5,5,interval\n", "line 2.*the bounds are equal"),
        ("last inspected,time,status\n,5,F\n2,9,F\n", 'line 2, column "last inspected": the cell is empty'),
        ("time,inspected,failed\n5,10,12\n", "more units failed than were inspected"),
        ("lower,upper,failures,suspensions\n0,5,2,3\n", "when the survivors were last seen"),
        ("failures,n failed,suspensions,n censored\n5,,7,2\n6,3,8,2\n", "line 2.*its count go together"),
        ("time,count\n5,<3\n", "Only a column of times"),
        ('id,note,time\n1,"ditto,5\n2,x,6\n3,y",7\n', "line 2: a quote opens"),
        ("time,weight\n5,2\n9,3\n", "may count the units"),
        ("time,lower,upper\n1,1,2\n", "two ways"),
        ("lower,upper\n1,2\n3\n", "line 3: the row ends before"),
        ("lower,upper,count\n,,3\n", "both ends are empty"),
        ("time,count\n5,1.5\n", "line 2: count is 1.5"),
        ("start,end\n13/01/2020,01/14/2020\n", 'line 2, column "end".*not a date on the calendar'),
        ("start,end\n2020-02-01,2020-01-01\n", "before the start"),
        ("start,end\n13/01/20,14/01/20\n", "four digits"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a text file"),
        (b"PK\x03\x04 cut short", "not a workbook that can be read"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(pywb.DataError, match=message):
        read(content)


def test_bad_options(read):
    with pytest.raises(pywb.DataError, match=r'no such column\. The columns are "time"'):
        read("time\n1\n", event="state")
    with pytest.raises(TypeError, match="no keyword 'tim'"):
        read("time\n1\n", tim="time")
    for options in ({"decimal": ";"}, {"encoding": "klingon"}, {"separator": "ab"}):
        with pytest.raises(ValueError, match=next(iter(options))):
            read("time\n1\n", **options)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "vast.csv", "wb") as file:
        file.truncate(life_file.LARGEST_FILE + 1)
    with pytest.raises(pywb.DataError, match="limit of 4 GiB"):
        pywb.read(tmp_path / "vast.csv")


NAMES = "time,event,censored,count,lower,upper,start,end,failures,suspensions,mode,entry,x,n"
CELLS = "0|1|2|-1|1.5|1,234|1e400|5+|F|S|yes|inf|nan|2020-01-31|03/04/2020|9999-99-99|||"
PIECES = [*NAMES.split(","), *CELLS.split("|"), '"', "\ufeff", "é", "(h)", "²", "sep=;", "#"]


def test_any_text_gives_data_or_our_error(read):
    rng, results = np.random.default_rng(2), 0
    for _ in range(3000):
        separator, width = rng.choice([",", ";", "\t", " "]), rng.integers(1, 4)
        header = rng.choice(PIECES[:14], width).tolist()
        kinds = [
            rng.choice(PIECES[14:] if rng.random() < 0.6 else PIECES[14:19], rng.integers(1, 4))
            for _ in range(width + 1)
        ]
        body = [
            [rng.choice(kind) for kind in kinds[: width + (rng.random() < 0.03)]]
            for _ in range(rng.integers(0, 5))
        ]
        rows = [header] * (rng.random() < 0.8) + body
        frame = {name: [row[k] for row in body] for k, name in enumerate(header)}
        for attempt, source in (
            (read, "\n".join(map(separator.join, rows))),
            (pywb.LifeData.from_frame, frame),
        ):
            try:
                results += len(attempt(source)) > 0
            except pywb.DataError:
                continue
    assert results > 300
