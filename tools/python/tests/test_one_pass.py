"""A table in memory takes its columns from the file's start, and is still the one that two passes give."""

import itertools
from pathlib import Path

import belvm
import pyarrow
import pytest

CELLS = ["", "7", "2.5", "9007199254740993", "99999999999999999999", "1e999", "007", "text"]
HEADED = belvm.compile("format f delim=','\n#c...\neach row end=EOF\n$::Auto?{by=#c}\nchae\ntamrof\n")
PLAIN = belvm.compile("format f delim=','\n_ _\neach row end=EOF\nn::Integer v::Auto?\nchae\ntamrof\n")
KEYED = belvm.compile(
    "format f\neach row end=EOF\n#p(#k #v)...\neach $ by=#k\n$::Auto = 1\nchae\nchae\ntamrof\n"
)
ZONED = belvm.compile("format f\neach row end=EOF\nn::Integer at::DateTime?\nchae\ntamrof\n")
PAST_THE_START = 20_000


@pytest.fixture(autouse=True)
def short_start(monkeypatch):
    monkeypatch.setattr("belvm._reading.GUESSING_SIZE", 1)


def assert_passes_agree(program, text):
    Path("data.txt").write_text(text)
    table = program.table("data.txt", select="row").to_arrow()
    assert table.equals(pyarrow.table(program.table("data.txt", select="row")))
    return table


@pytest.mark.parametrize("program", [HEADED, PLAIN], ids=["named", "fixed"])
def test_a_late_value_of_any_kind(program):
    for early, late in itertools.product(CELLS, CELLS):
        assert_passes_agree(program, "n,v\n" + f"1,{early}\n" * PAST_THE_START + f"2,{late}\n")


def test_a_late_name():
    assert assert_passes_agree(KEYED, "a 1\n" * PAST_THE_START + "b 1\n").column_names == ["a", "b"]


@pytest.mark.parametrize("late", ["2024-03-05T06:12", "2024-03-05T06:12Z"])
def test_a_late_first_moment(late):
    assert assert_passes_agree(ZONED, "1\n" * PAST_THE_START + f"2 {late}\n")["at"][-1].is_valid


def test_a_late_error_has_its_place():
    Path("data.txt").write_text("n,v\n" + "1,2\n" * PAST_THE_START + "x,2\n")
    with pytest.raises(belvm.DataError) as caught:
        PLAIN.table("data.txt").to_arrow()
    assert caught.value.line == PAST_THE_START + 2


@pytest.mark.parametrize(("late", "whole_surveys"), [("3", 0), ("text", 1)])
def test_only_a_surprise_costs_a_survey_of_the_whole_file(late, whole_surveys, monkeypatch):
    surveys = []
    surveyed = belvm._reading.Reading.surveyed
    monkeypatch.setattr(
        "belvm._reading.Reading.surveyed", lambda reading: surveys.append(1) or surveyed(reading)
    )
    Path("data.txt").write_text("n,v\n" + "1,2\n" * PAST_THE_START + f"1,{late}\n")
    assert HEADED.table("data.txt").to_arrow().num_rows == PAST_THE_START + 1
    assert len(surveys) == whole_surveys
