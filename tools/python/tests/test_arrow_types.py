"""Arrow's columns for names from the data, Auto, dates and `$`, as pyarrow reads them."""

import datetime
import io

import belvm
import pyarrow as pa
import pyarrow.parquet
import pytest


def table_of(line, data, head=""):
    source = f"format f null='-'\n{head}\n  each row end=EOF\n    {line}\n  chae\ntamrof\n"
    table = belvm.compile(source).table(data.encode(), batch_rows=2).to_arrow()
    table.validate(full=True)
    pyarrow.parquet.write_table(table, io.BytesIO())
    return table


@pytest.mark.parametrize(
    ("words", "values"),
    [
        ("1 -2 9223372036854775807", [1, -2, 2**63 - 1]),
        ("1 2 .5", [1.0, 2.0, 0.5]),
        ("1 10000000000000000000", [1.0, 1e19]),
        ("1 +2.50 3 x", ["1", "+2.50", "3", "x"]),
        ("0.5 9007199254740993", ["0.5", "9007199254740993"]),
        ("1 9223372036854775809", ["1", "9223372036854775809"]),
        ("1 12e456", ["1", "12e456"]),
        ("1 007", ["1", "007"]),
        ("- 1", [None, 1]),
    ],
)
def test_an_auto_column_holds_all_its_values_exactly(words, values):
    table = table_of("x::Auto?", words.replace(" ", "\n"))
    assert repr(table["x"].to_pylist()) == repr(values)


def test_each_name_has_a_type_of_its_own():
    table = table_of(
        "id info::(delim=';' $::(#key [\"=\" $::Auto]){by=#key})?", "a n=1;on\nb -\nc s=x;n=2.5\n"
    )
    assert table.schema.field("info").type == pa.struct({"n": pa.float64(), "on": pa.bool_(), "s": pa.utf8()})
    assert table["info"].to_pylist() == [
        {"n": 1, "on": True, "s": None},
        None,
        {"n": 2.5, "on": None, "s": "x"},
    ]


def test_names_of_the_row_itself():
    table = table_of("$::Auto?{by=#c}", "T\nf.t a\0b a\\x00b\n1 2 3\n4\n5 6 x\n", head="  t\n  #c...")
    assert table.to_pydict() == {
        "f.t#2": ["T"] * 3,
        "f.t": [1, 4, 5],
        "a\\x00b": [2, None, 6],
        "a\\x00b#2": ["3", None, "x"],
    }


def test_names_around_the_rows_and_inside_lists():
    table = table_of(
        "g::(delim=';' $::(#k \"=\" $::Auto){by=#k})...",
        "p=1 q=x\na=1;b=2 b=3\nc=4\na=5\n",
        head='  h::(#k "=" $::Auto){by=#k}',
    )
    assert table["f.h"].to_pylist() == [{"p": 1, "q": "x"}] * 3
    assert table["g"][0].as_py() == [{"a": 1, "b": 2, "c": None}, {"a": None, "b": 3, "c": None}]


def test_a_record_is_its_value():
    assert table_of("#k [$::Integer]", "k\nk 1\nk\n").to_pydict() == {"row": [None, 1, None]}
    assert table_of('g::(#k [":" $::Integer])...', "k k:1 k\n").to_pydict() == {"g": [[None, 1, None]]}


def test_dates():
    table = table_of(
        "d::Date? t::Time local::DateTime zoned::DateTime?",
        "- 00:00:01 1969-12-31T23:59:59.5 -\n" * 3
        + "2024-02-29 06:12:00.250000000 2024-03-05T06:12 2024-03-05T06:12+01:00\n",
    )
    assert table.schema.types == [pa.date32(), pa.time64("us"), pa.timestamp("us"), pa.timestamp("us", "UTC")]
    assert table["local"][0].as_py().isoformat() == "1969-12-31T23:59:59.500000"
    assert table["d"].to_pylist() == [None] * 3 + [datetime.date(2024, 2, 29)]
    assert table["t"][3].as_py() == datetime.time(6, 12, 0, 250000)
    assert table["zoned"][3].as_py().isoformat() == "2024-03-05T05:12:00+00:00"


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [("", "Z", "without a zone"), ("Z", "", "with a zone"), ("", ".0000001", "whole microseconds")],
)
def test_a_time_that_its_column_cannot_hold(first, second, expected):
    with pytest.raises(belvm.DataError, match=expected) as caught:
        table_of("t::DateTime", f"2024-03-05T06:12:00{first}\n2024-03-05T06:12:00{second}\n")
    assert caught.value.line == 2


def test_a_record_with_no_output_is_no_empty_struct():
    table = table_of("a g(_ #b) h(i(_) c) r(_)...", "1 2 3 4 5 6 7\n")
    assert table.to_pylist() == [{"a": "1", "h": {"c": "5"}, "r": [None, None]}]
