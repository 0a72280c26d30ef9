"""Tables in pyarrow, polars, DuckDB and pandas."""

import io
import os
import re
import sys
from pathlib import Path

import belvm
import duckdb
import polars
import pyarrow
import pytest
from frames import DATA, PROGRAM, ROWS, long_frame, place_of

SAMPLES = Path(__file__).resolve().parents[3] / "samples"
ANY_FAILURE = BaseException  # polars 1 panics


def through_duckdb(atoms):
    result = duckdb.sql("select * from atoms")
    return [dict(zip(result.columns, row)) for row in result.fetchall()]


CONSUMERS = {
    "pyarrow": lambda table: pyarrow.table(table).to_pylist(),
    "polars": lambda table: polars.DataFrame(table).to_dicts(),
    "duckdb": through_duckdb,
    "pandas": lambda table: table.to_pandas().to_dict("records"),
}
each_consumer = pytest.mark.parametrize("consume", CONSUMERS.values(), ids=CONSUMERS)


def pipe_with(content):
    reading, writing = os.pipe()
    os.write(writing, content)
    os.close(writing)
    return open(reading, "rb")


@each_consumer
def test_rows_arrive_exactly(consume):
    assert repr(consume(PROGRAM.table(DATA, select="atom", batch_rows=2))) == repr(ROWS)
    assert consume(PROGRAM.table(b"", select="atom")) == []


@each_consumer
def test_inner_records_are_lists(consume):
    assert consume(PROGRAM.table(DATA, select="frame")) == PROGRAM.read(DATA)["frames"]


@each_consumer
def test_a_failure_in_mid_stream_is_no_short_table(consume):
    with pytest.raises(ANY_FAILURE, match="<bytes>:903:3: error: expected Float for x"):
        consume(PROGRAM.table(long_frame(1000, spoiled=900), "atom", batch_rows=100))


@each_consumer
def test_a_failing_file_is_no_short_table(consume):
    class Failing(io.BytesIO):
        def read(self, size):
            return super().read(size) or {}["connection lost"]

    with pytest.raises(ANY_FAILURE, match="connection lost"):
        consume(PROGRAM.table(Failing(DATA), "atom", batch_rows=1))


@each_consumer
def test_a_table_can_be_taken_twice(consume):
    Path("data.txt").write_bytes(DATA)
    after_header = io.BytesIO(b"header\n" + DATA)
    after_header.readline()
    tables = [PROGRAM.table(data, "atom") for data in ["data.txt", DATA, after_header]]
    os.chdir("..")
    for table in tables:
        assert consume(table) == consume(table) == ROWS


@each_consumer
def test_a_pipe_is_read_once_and_then_refused(consume):
    with pipe_with(DATA) as pipe, pipe_with(DATA) as named:
        for table in [PROGRAM.table(pipe, "atom"), PROGRAM.table(f"/dev/fd/{named.fileno()}", "atom")]:
            assert consume(table) == ROWS
            with pytest.raises(ANY_FAILURE, match="has been read already"):
                consume(table)


def test_two_streams_of_one_file_do_not_disturb_each_other():
    table = PROGRAM.table(io.BytesIO(long_frame(200_000)), "atom", batch_rows=10_000)
    first, second = (pyarrow.RecordBatchReader.from_stream(table) for _ in range(2))
    assert [a.num_rows for a, b in zip(first, second) if a == b] == [10_000] * 20


def test_nothing_is_copied():
    table = PROGRAM.table(long_frame(10_000), "atom")
    before = pyarrow.total_allocated_bytes()
    result = table.to_arrow()
    assert pyarrow.total_allocated_bytes() - before < result.nbytes / 100


def test_a_stream_outlives_its_program_and_a_batch_its_stream():
    stream = pyarrow.RecordBatchReader.from_stream(
        belvm.Program(PROGRAM.bytecode).table(bytearray(DATA), "atom")
    )
    batch = stream.read_next_batch()
    del stream
    assert batch.to_pylist() == ROWS


def test_to_pandas_raises_a_data_error():
    with pytest.raises(belvm.DataError) as caught:
        PROGRAM.table(long_frame(5, spoiled=4), "atom").to_pandas()
    assert place_of(caught.value) == ("<bytes>", 7, 3, "x")


def test_what_arrow_cannot_hold_is_refused():
    with pytest.raises(belvm.DataError, match="^<bytes>:3:5: .*64 bits"):
        PROGRAM.table(b"1\n\nC 1 9223372036854775808\n", "atom").to_arrow()
    tree = belvm.compile("format f\n  n::Integer\n  each child num=n\n    <f>\n  chae\ntamrof")
    with pytest.raises(ValueError, match="recurs|contain"):
        tree.table(b"0\n", "child")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ModuleNotFoundError, match=r"needs pandas: pip install 'bellows-vm\[pandas\]'"):
        PROGRAM.table(DATA, "atom").to_pandas()


def test_pandas_describes_each_default_table_of_the_gallery():
    recursive = {"calc", "sexp"}
    for name in sorted(set(belvm.list_formats()) - recursive):
        assert not belvm.read_table(SAMPLES / name / "data.txt", name).to_pandas().describe().empty, name


def spelled(rows):
    """As text, in which NaN equals itself. There are several classes for UTC."""
    return re.sub(r"tzinfo=(datetime.timezone.utc|[\w.]+\(key=.UTC.\)|<UTC>)", "UTC", repr(rows))


def test_records_agree_with_pyarrow_on_the_gallery():
    compared = 0
    for name in belvm.list_formats():
        program, data = belvm.gallery(name), SAMPLES / name / "data.txt"
        for record in re.findall(r"^ *each ([a-z]\w*)", program.source(), re.M):
            try:
                table = program.table(data, record)
            except ValueError:  # ambiguous or recursive
                continue
            rows = table.to_arrow()
            rows.validate(full=True)
            assert spelled(list(program.records(data, record))) == spelled(rows.to_pylist()), (name, record)
            compared += 1
    assert compared > 50
