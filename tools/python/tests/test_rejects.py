"""rejects=, as a function and as a path."""

import json
from pathlib import Path

import belvm
import pytest

NAMED = belvm.compile("format f\n  #column...\n  each row end=EOF\n    $::Auto{by=#column}\n  chae\ntamrof\n")
DATA = b"a b\n1 2\nx y z\n3 \xff\n5 6\n"
ROWS = [{"a": 1, "b": 2}, {"a": 5, "b": 6}]


def test_a_function_gets_each_record_once_and_the_survey_does_not_see_them():
    bad = []
    assert list(NAMED.records(DATA, rejects=bad.append)) == ROWS
    assert [(each.first_line, each.last_line, each.data) for each in bad] == [
        (3, 3, b"x y z"),
        (4, 4, b"3 \xff"),
    ]
    assert isinstance(bad[0].error, belvm.DataError)
    assert (bad[0].error.line, bad[0].error.column, bad[1].text) == (3, 5, "3 \ufffd")


def test_a_path_is_written_anew_by_each_consumer(tmp_path):
    pytest.importorskip("pyarrow")
    path = tmp_path / "bad.jsonl"
    table = belvm.read_table(DATA, NAMED, rejects=path)
    for _ in range(2):
        with pytest.warns(belvm.DataWarning, match="set aside in"):
            assert table.to_arrow().to_pylist() == ROWS
        table._repr_html_()
        assert [json.loads(line)["first_line"] for line in path.read_text().splitlines()] == [3, 4]
    assert list(NAMED.records(b"a\n1\n", rejects=path)) == [{"a": 1}]
    assert path.read_text() == ""


def test_an_exception_from_the_function_ends_the_read():
    def refuse(reject):
        raise KeyError(reject.text)

    with pytest.raises(KeyError, match="x y z"):
        list(NAMED.records(DATA, rejects=refuse))


def test_wrong_arguments(tmp_path):
    path = Path(tmp_path, "data.txt")
    path.write_bytes(DATA)
    with pytest.raises(ValueError, match="would overwrite the input"):
        NAMED.table(path, rejects=str(path))
    with pytest.raises(TypeError, match="a path or a function"):
        NAMED.table(path, rejects=[])
    assert path.read_bytes() == DATA
