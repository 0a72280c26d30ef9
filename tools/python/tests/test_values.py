"""Dates, long integers, and the shapes that the data decides, as Python objects."""

import io
import os
import threading
import time
import warnings
from datetime import date, datetime, timedelta, timezone
from datetime import time as clock
from pathlib import Path

import belvm
import duckdb
import pyarrow
import pytest


def program_of(body, qualifiers=""):
    return belvm.compile(f"format f {qualifiers}\n{body}\ntamrof\n")


DATES = program_of("each r end=EOF\nd::Date t::Time local::DateTime zoned::DateTime?\nchae")
HEADED = program_of("#c...\neach row end=EOF\n$::Auto{by=#c}\nchae", "delim=','")
NUMBERS = program_of("each r end=EOF\nn::Integer\nchae")


def test_dates_are_datetime_objects():
    data = b"1969-12-31 06:12:00.25 0001-01-01T00:00 2024-03-05T06:12:00-01:30\n"
    zoned = datetime(2024, 3, 5, 6, 12, tzinfo=timezone(-timedelta(minutes=90)))
    row = {"d": date(1969, 12, 31), "t": clock(6, 12, 0, 250000), "local": datetime(1, 1, 1), "zoned": zoned}
    assert DATES.read(data) == {"rs": [row]}
    assert DATES.read(data)["rs"][0]["zoned"].utcoffset() == zoned.utcoffset()
    assert list(DATES.records(data)) == DATES.table(data).to_arrow().to_pylist() == [row]


def test_a_time_that_datetime_would_round_stays_text():
    assert program_of("t::Time").read(b"06:12:00.1234567") == {"t": "06:12:00.1234567"}


@pytest.mark.parametrize("sign", ["", "+", "-"])
def test_an_integer_of_any_length(sign):
    value = NUMBERS.read(f"{sign}1{'0' * 8999}7".encode())["rs"][0]["n"]
    assert value == (10**9000 + 7) * (-1 if sign == "-" else 1)


def test_the_tree_has_the_shape_of_json():
    program = program_of(
        "each r num=2\n#k [$::Integer]\nchae\ninfo::(delim=';' $::(#key [\"=\" $::Auto]){by=#key}) p::(a b)?"
    )
    assert program.read(b"k 1\nk\nDP=14;DB;\xc3\xa9=x") == {
        "rs": [1, None],
        "info": {"DP": 14, "DB": True, "é": "x"},
        "p": None,
    }
    assert program_of("$::Integer...").read(b"1 2") == [1, 2]


def test_columns_and_their_types_come_from_the_whole_file():
    data = b'a,"b,c"\n' + b"1,2\n" * 5000 + b"x,2.5\n"
    table = HEADED.table(data)
    assert pyarrow.schema(table) == pyarrow.schema({"a": "string", "b,c": "double"})
    assert duckdb.sql("select count(*) from \"table\" where a = '1'").fetchall() == [(5000,)]
    assert list(HEADED.records(data, columns=["b,c", "a"]))[-1] == {"b,c": 2.5, "a": "x"}
    with pytest.raises(ValueError, match="b,c"):
        HEADED.table(data, columns=["z"]).to_arrow()
    with pytest.raises(TypeError, match="list of names"):
        HEADED.table(data, columns="a")


def test_a_table_follows_its_file():
    Path("a.csv").write_text("a\n1\n")
    table = HEADED.table("a.csv")
    assert table.to_arrow().to_pydict() == {"a": [1]}
    Path("a.csv").write_text("b,c\nx,2\n")
    assert table.to_arrow().to_pydict() == {"b": ["x"], "c": [2]}


def test_a_pipe_is_kept_for_the_second_pass():
    class OneWay:
        read = io.BytesIO(b"a\n" + b"1\n" * 600_000 + b"x\n").read

    column = HEADED.table(OneWay()).to_arrow()["a"]
    assert (len(column), column[-1].as_py()) == (600_001, "x")


@pytest.mark.parametrize("buffering", [0, -1])
def test_a_pipe_that_does_not_block_is_waited_for(buffering):
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    os.write(writing, b"1\n23")

    def finish():
        time.sleep(0.2)
        os.write(writing, b"45\n")
        os.close(writing)

    threading.Thread(target=finish).start()
    with open(reading, "rb", buffering=buffering) as pipe:
        assert NUMBERS.read(pipe) == {"rs": [{"n": 1}, {"n": 2345}]}


@pytest.mark.parametrize("way", ["check", "read", "records", "table"])
def test_a_warning_is_passed_on_and_may_be_made_an_error(way):
    program = program_of("each r end=EOF\nname\nchae", "fallback='Windows-1252'")

    def read():
        result = getattr(program, way)(b"caf\xe9\n")
        return list(result) if way == "records" else result.to_arrow() if way == "table" else result

    with pytest.warns(belvm.DataWarning, match="Windows-1252") as caught:
        read()
    assert len(caught) == 1
    with warnings.catch_warnings(), pytest.raises(belvm.DataWarning):
        warnings.simplefilter("error")
        read()
