"""Arrow and Parquet files, the table for a person, --tables, --columns, and the union of files' columns."""

import datetime
import os
import shutil
import unicodedata
from pathlib import Path

import pytest
from belvm_helpers import GOOD, belvm, environment, outcome, temporary_files, write
from belvm_helpers import stock as stock
from helpers import BIN, compile_source, run
from terminal import Terminal

NAMED = "format f\n  #column...\n  each row end=EOF\n    $::Auto{by=#column}\n  chae\ntamrof\n"
TYPED = """format f
  each row end=EOF
    day::Date at::DateTime place(x::Float y::Integer?) word...
  chae
tamrof
"""


@pytest.fixture(params=["arrow", "parquet"])
def kind(request):
    status, _, messages = belvm("good.txt", "--to", request.param, "-o", os.devnull)
    if status == 2 and ("without nanoarrow" in messages or "this belvm cannot" in messages):
        pytest.skip(messages)
    return request.param


def read_back(path):
    """The rows, on which pyarrow, polars and DuckDB must agree."""
    feather, parquet, polars, duckdb = map(
        pytest.importorskip, ["pyarrow.feather", "pyarrow.parquet", "polars", "duckdb"]
    )
    is_parquet = path.endswith(".parquet")
    table = (parquet if is_parquet else feather).read_table(path)
    table.validate(full=True)
    rows = table.to_pylist()
    assert (polars.read_parquet if is_parquet else polars.read_ipc)(path).to_dicts() == rows
    relation = duckdb.read_parquet(path) if is_parquet else duckdb.from_arrow(table)
    assert [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()] == rows
    return rows


def test_values_keep_their_types(kind):
    compile_source(TYPED)
    assert belvm("-o", f"out.{kind}", input="2024-02-29 1969-12-31T23:59:59.5 0.5 7 é b\n") == (0, "", "")
    day, at = datetime.date(2024, 2, 29), datetime.datetime(1969, 12, 31, 23, 59, 59, 500000)
    (row,) = read_back(f"out.{kind}")
    assert list(row.values()) == [day, at, {"x": 0.5, "y": 7}, ["é", "b"]]


def test_files_of_many_batches_are_joined_in_order(kind):
    write("long", "".join(f"a {row}\n" for row in range(70_000)))
    write("empty", "")
    assert belvm("long", "empty", "good.txt", "-j", "3", "-o", f"out.{kind}") == (0, "", "")
    expected = [("long", "a", row) for row in range(70_000)] + [
        ("good.txt", "nut", 1),
        ("good.txt", "bolt", 2),
    ]
    assert [tuple(row.values()) for row in read_back(f"out.{kind}")] == expected


def test_a_file_appears_whole_or_not_at_all(kind):
    assert belvm("good.txt", "bad.txt", "--to", kind, "--output-dir", "out")[0] == 1
    assert os.listdir("out") == [f"good.{kind}"]
    assert belvm("good.txt", "bad.txt", "-o", f"out/good.{kind}")[0] == 1
    assert read_back(f"out/good.{kind}") == [{"name": "nut", "amount": 1}, {"name": "bolt", "amount": 2}]
    assert temporary_files() == []
    assert not run("belvm", "fmt.bbc", "bad.txt", "--to", kind).stdout.endswith((b"ARROW1", b"PAR1"))


def test_a_full_disk_and_a_terminal_are_refused(kind):
    message = "/dev/full: error: cannot write: No space left on device\n"
    assert belvm("good.txt", "--to", kind, "-o", "/dev/full") == (2, "", message)
    with Terminal() as terminal:
        status, _, messages = belvm("good.txt", "--to", kind, stdout=terminal.fd)
    assert (status, terminal.shown) == (2, b"") and "not for a terminal" in messages


@pytest.mark.parametrize("kind", ["parquet"], indirect=True)
def test_parquet_says_what_it_lacks_or_why_it_failed(kind):
    command = [shutil.copy(BIN / "belvm", "./belvm"), "fmt.bbc", "-o", f"out.{kind}"]
    status, _, messages = outcome(run(*command, input=GOOD))
    assert status == 2 and "bellows-vm[arrow]" in messages
    write("belvm-parquet", "#!/bin/sh\necho no pyarrow here >&2\nexit 2\n")
    Path("belvm-parquet").chmod(0o755)
    for data in (GOOD, GOOD * 90_000):
        assert outcome(run(*command, input=data)) == (2, "", "out.parquet: error: no pyarrow here\n")
    assert not Path("out.parquet").exists()


@pytest.fixture
def named():
    compile_source(NAMED)
    write("one", "a b\n1 2\n")


@pytest.mark.usefixtures("named")
def test_files_give_the_union_of_their_columns_and_types(kind):
    assert belvm("one", "-", "-o", f"out.{kind}", input="c a\nx 0.5\n") == (0, "", "")
    assert read_back(f"out.{kind}") == [
        {"file": "one", "a": 1.0, "b": 2, "c": None},
        {"file": "<stdin>", "a": 0.5, "b": None, "c": "x"},
    ]


@pytest.mark.usefixtures("named")
def test_csv_has_one_header_whatever_the_names():
    status, rows, messages = belvm("one", "missing", "-", "--to", "csv", input="c a\n" + "x 3\n" * 30_000)
    assert (status, messages) == (2, "missing: error: cannot open: No such file or directory\n")
    assert rows == "file,a,b,c\r\none,1,2,\r\n" + "<stdin>,3,,x\r\n" * 30_000
    compile_source(NAMED.replace("format f", "format f delim=','"))
    write("two", '"a\nb",c\n1,2\n')
    assert belvm("two", "two", "--to", "csv") == (0, 'file,"a\nb",c\r\n' + "two,1,2\r\n" * 2, "")


@pytest.mark.usefixtures("named")
def test_columns_are_picked_and_ordered():
    assert belvm("one", "--to", "csv", "--columns", "b,a") == (0, "b,a\r\n2,1\r\n", "")
    status, _, messages = belvm("one", "--to", "table", "--columns", "z")
    assert status == 2 and "a, b" in messages
    assert "--columns needs --to jsonl, csv, arrow" in belvm("one", "--columns", "a")[2]


@pytest.mark.usefixtures("named")
def test_tables_lists_the_columns_that_a_file_names():
    assert belvm("--tables", "one") == (0, "row (default)\n  a  Integer\n  b  Integer\n", "")
    assert "name a file" in belvm("--tables")[1]


def test_the_table_has_the_first_and_last_rows():
    status, text, _ = belvm("--to", "table", input="".join(f"a {row}\n" for row in range(65_538)))
    lines = [line.split()[-1] for line in text.splitlines()[3:-1]]
    assert (status, lines) == (0, [*map(str, range(10)), "...", *map(str, range(65_533, 65_538))])
    assert text.endswith("\n65538 rows, 2 columns\n")
    assert belvm("bad.txt", "--to", "table")[1].endswith("\n1 row (incomplete), 2 columns\n")


def test_the_table_shows_each_type():
    compile_source(TYPED)
    text = belvm(
        "--to",
        "table",
        input="2024-02-29 1969-12-31T23:59:59.5Z 0.1 7 a b\n0001-01-01 2000-01-01T00:00Z 1e30\n",
    )[1]
    assert [line.split() for line in text.splitlines()[3:5]] == [
        ["2024-02-29", "1969-12-31T23:59:59.500Z", "0.1", "7", "[a,", "b]"],
        ["0001-01-01", "2000-01-01T00:00:00Z", "1e+30", "[]"],
    ]


def screen_width(line):
    return sum(2 if unicodedata.east_asian_width(character) == "W" else 1 for character in line)


@pytest.mark.usefixtures("named")
@pytest.mark.parametrize("columns", [5, 31, 200])
def test_the_table_fits_the_terminal_and_cannot_steer_it(columns):
    data = f"\x1b[2J n more\n{'表' * 20} 1 x\n\x1b[31m\u202e 22 {'y' * 99}\n"
    with Terminal(columns) as terminal:
        assert belvm("--to", "table", input=data, stdout=terminal.fd, env=environment(COLUMNS=""))[0] == 0
    text = terminal.shown.decode()
    assert "\x1b" not in text and "\u202e" not in text
    assert max(map(screen_width, text.splitlines())) <= columns
    if columns > 5:
        first, second = text.splitlines()[3:5]
        assert screen_width(first[: first.index(" 1") + 2]) == second.index(" 22") + 3
