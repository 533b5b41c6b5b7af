import pytest

import pywb
from pywb._reading import table

# The content of a file, and how the message goes on after the file's name.
REFUSED = [
    ("", ": the file is empty"),
    ("\ufeff\n \n,\n", ": the file is empty"),
    ("time,event\n\n", ", line 1: there are no rows of data"),
    ("time,site\n5,a\n6,Köln\n".encode("cp1252"), ", line 3: this is not UTF-8"),
    ("time\n5\n".encode("utf-16"), ", line 1: this is not UTF-8"),
    ("time\n5\n".encode("utf-16-le"), ", line 1: this is not UTF-8"),
    ("time;event\n5,5;1\n", ", line 1: the columns are separated by semicolons"),
    ("time\tevent\n5\t1\n", ", line 1: the columns are separated by tabs"),
    ('time,note\n5,a\n6,"b\n7,c\n', ", line 3: this is not valid CSV"),
    ('time,note\n5,a\n6,"\n7,"\n', ', line 3, column "note": a quote opens here'),
    ("time\n5\n1,200\n", ', line 3: the row has 2 cells, but the header "time" on line 1 has 1'),
    ("lower,upper\n5,6\n7\n", ", line 3: the row has 1 cell, but"),
    ("time\n5\n\n7\n", ', line 3, column "time": the cell is empty'),
    ("time,Time\n5,6\n", ', line 1, column "Time": two columns have this name'),
    ("time,\n5,1\n6,0\n", ", line 1: column 2 holds values but has no name"),
    ("5,1\n6,0\n", ", line 1: the first row holds numbers"),
    ("hours,event\n5,1\n", ', line 1: the header "hours,event" names no column of lives'),
    ("lower,count\n5,1\n", ", line 1: intervals need both"),
    ("time,lower,upper\n5,4,6\n", ", line 1: the header mixes two layouts"),
    ("lower,upper,event\n4,6,0\n", ", line 1: the header mixes two layouts"),
    ("time,event,Qty\n5,1,20\n", ', line 1, column "Qty": this column may count the units'),
    ("time,event\n,1\n", ', line 2, column "time": the cell is empty'),
    ("time,event\n5,\n", ', line 2, column "event": the cell is empty'),
    ("time,event\n5,1\n6,2\n", ', line 3, column "event": "2" is not an event'),
    ("time,event\n5,F\n", ', line 2, column "event": "F" is not an event'),
    ("time,count\n5,\n", ', line 2, column "count": the cell is empty'),
    ("lower,upper\n,5\n", ', line 2, column "lower": the cell is empty. Write 0'),
    ("time\n5+\n", ', line 2, column "time": "5+" is not a number. Mark a unit that is still running'),
    ("time\n1e999\n", ', line 2, column "time": "1e999" is beyond the range'),
    ("time\n1e-999\n", ', line 2, column "time": "1e-999" is beyond the range'),
    ("time\n5\u200b\n", ', line 2, column "time": "5\\u200b" is not a number'),
]


@pytest.mark.parametrize(("content", "message"), REFUSED)
def test_message_names_the_place_and_the_cause(read, content, message):
    with pytest.raises(pywb.DataError) as caught:
        read(content)
    assert str(caught.value).startswith("life.csv" + message)


@pytest.mark.parametrize(
    "cell", ["n/a", "nan", "1_000", "1,5", "1 200", "5 h", "0x10", "1.2.3", "12:30", ">5"]
)
def test_only_plain_numbers_are_times(read, cell):
    with pytest.raises(pywb.DataError, match=r'line 3, column "time": .* is not a number'):
        read(f'time,event\n5,1\n"{cell}",1\n')


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("status", "1", "2"),
        ("Censored", "0", "0"),
        ("failed", "1", "0"),
        ("is_suspended", "no", "yes"),
        ("delta", "1", "0"),
        ("type", "F", "S"),
        ("mark", "", "+"),
        ("remark", "cracked", "Still running"),
        ("mode", "wear", "censored"),
        ("mode", "1", "0"),
    ],
)
def test_survivors_under_another_name_are_not_taken_for_failures(read, name, first, second):
    with pytest.raises(pywb.DataError, match=f'column "{name}": this column may say which units failed'):
        read(f"time,{name}\n5,{first}\n7,{second}\n")


@pytest.mark.parametrize(
    ("row", "column"), [("7,-1,0,c", "count"), ("7,1.5,0,c", "count"), ("7,1,8,c", "entry")]
)
def test_rules_of_life_data_are_restated_with_the_line(read, row, column):
    with pytest.raises(pywb.DataError, match=rf"^life\.csv, line 5: .*{column}") as caught:
        read(f'time,count,entry,note\n5,1,0,"a\nb"\n\n{row}\n')
    assert "row 1" not in str(caught.value)


def test_long_cell_is_shortened_in_the_message(read):
    with pytest.raises(pywb.DataError, match=r'"x{40}\.\.\." is not a number'):
        read("time\n" + "x" * 10_000)


def test_line_without_end_is_refused(read):
    with pytest.raises(pywb.DataError, match="line 2: the line is longer than"):
        read("time\n" + "5," * table.LONGEST_LINE)


def test_file_over_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(table, "LARGEST_FILE", 8)
    with pytest.raises(pywb.DataError, match="the file is over the limit"):
        read("time\n5\n6\n7\n")
