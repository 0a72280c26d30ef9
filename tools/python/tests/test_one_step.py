"""read_table, read, detect and infer, and what a table can become."""

import gzip
import io
import os
from pathlib import Path

import belvm
import pyarrow.parquet
import pytest
from frames import DATA, PROGRAM, ROWS, SOURCE, long_frame

WATER = b"3\nwater\nO 0.0 0.0 0.117\nH 0.0 0.757 -0.469\nH 0.0 -0.757 -0.469\n"
PROSE = b"Dear Ada,\nthe tide was late again today, and so were we.\n"


def test_the_format_is_found_by_content():
    Path("nameless").write_bytes(gzip.compress(WATER))
    assert belvm.detect("nameless") == "xyz@2"
    assert belvm.read_table("nameless", columns=["y"]).to_pandas()["y"].tolist() == [0, 0.757, -0.757]
    assert belvm.read(WATER) == belvm.gallery("xyz@2").read(WATER)


def test_detection_takes_nothing_from_a_pipe():
    class OneWay:
        read = io.BytesIO(WATER * 5000).read

    table = belvm.read_table(OneWay())
    assert "0.757" in table._repr_html_()
    assert table.to_arrow().num_rows == 15000


@pytest.mark.parametrize("shipped", ["a.txt.gz.bbc", "a.txt.bbc", "a.bbc", "format.bbc"])
def test_bytecode_beside_the_file_comes_first(shipped):
    Path("a.txt.gz").write_bytes(gzip.compress(DATA))
    Path(shipped).write_bytes(PROGRAM.bytecode)
    assert belvm.detect("a.txt.gz") == shipped
    assert belvm.read_table("a.txt.gz").to_arrow().to_pylist() == ROWS


def test_the_ways_to_name_a_format():
    Path("m.bel").write_text(SOURCE)
    Path("m").write_bytes(PROGRAM.bytecode)
    for format in PROGRAM, "m.bel", Path("m"):
        assert belvm.read_table(DATA, format, "atom").to_arrow().to_pylist() == ROWS
    assert belvm.read(WATER, "xyz") == belvm.gallery("xyz").read(WATER)


def test_no_format_fits():
    assert belvm.detect(PROSE) is None
    with pytest.raises(belvm.DataError, match="belvm.infer"):
        belvm.read_table(PROSE)


def test_an_inferred_description_reads_its_examples():
    first, second = (b"day;rain\n" + b"".join(b"%d;%d.5\n" % (n, n) for n in range(end)) for end in (9, 20))
    program = belvm.compile(belvm.infer(first, io.BytesIO(second)))
    assert list(program.records(second))[-1] == {"day": 19, "rain": 19.5}
    with pytest.raises(belvm.DataError):
        belvm.infer(b"")


def test_polars_gets_the_rows_or_the_error():
    assert PROGRAM.table(DATA).to_polars().to_dicts() == ROWS
    with pytest.raises(belvm.DataError, match="oops"):
        PROGRAM.table(long_frame(100, spoiled=90), batch_rows=10).to_polars()


def test_parquet_is_whole_or_nothing():
    PROGRAM.table(DATA, batch_rows=2).to_parquet("a.parquet")
    assert pyarrow.parquet.ParquetFile("a.parquet").num_row_groups == 2
    with pytest.raises(belvm.DataError):
        PROGRAM.table(long_frame(100, spoiled=90), batch_rows=10).to_parquet("a.parquet")
    assert os.listdir() == ["a.parquet"]
    assert pyarrow.parquet.read_table("a.parquet").to_pylist() == ROWS


def test_a_notebook_shows_the_first_rows_as_text():
    html = PROGRAM.table(long_frame(500, spoiled=400).replace(b"long", b"<b>\x1b"))._repr_html_()
    assert (html.count("<tr>"), "<b>" in html, r"&lt;b&gt;\x1b" in html) == (11, False, True)
    assert "expected Float for x" in PROGRAM.table(long_frame(5, spoiled=3))._repr_html_()
