"""read, records and check: values, inputs, options and errors."""

import gc
import gzip
import io
import json
import math
import os
import pickle
import sys
from datetime import date, time
from pathlib import Path

import belvm
import pytest
from frames import DATA, PROGRAM, ROWS, WAYS_TO_READ, long_frame, place_of

SAMPLES = Path(__file__).resolve().parents[3] / "samples"
each_way = pytest.mark.parametrize("way", WAYS_TO_READ.values(), ids=WAYS_TO_READ)


class Trickle:
    """A file that has nothing but read()."""

    def __init__(self, content, size=1):
        self.file, self.size = io.BytesIO(content), size

    def read(self, size):
        return self.file.read(min(size, self.size))


def test_values_have_their_types():
    program = belvm.compile(
        "f::Name\n'v' s s g(i::Integer{3} b::NumBool)\nx::Float{5} gone? [never]\nt::Text\n"
    )
    result = program.read("v 007 𝄞 +1 -99999999999999999999 0 1\n1 -0 0.1 1.0-103 -inf\n\n".encode())
    expected = {
        "literal": "v",
        "s": "007",
        "s_2": "𝄞",
        "g": {"i": [1, -99999999999999999999, 0], "b": True},
        "x": [1.0, -0.0, 0.1, 1e-103, -math.inf],
        "gone": None,
        "t": "",
    }
    assert repr(result) == repr(expected)


def as_in_json(value):
    if isinstance(value, dict):
        return {key: as_in_json(member) for key, member in value.items()}
    if isinstance(value, list):
        return list(map(as_in_json, value))
    return json.dumps(value) if isinstance(value, float) and not math.isfinite(value) else value


def with_moments(expected, like):
    """Reads JSON's strings as dates and times where the other tree has those."""
    if isinstance(expected, dict):
        return {key: with_moments(member, like[key]) for key, member in expected.items()}
    if isinstance(expected, list):
        return [with_moments(*pair) for pair in zip(expected, like, strict=True)]
    return type(like).fromisoformat(expected) if isinstance(like, (date, time)) else expected


@pytest.mark.parametrize("name", belvm.list_formats())
def test_read_agrees_with_the_json_of_each_sample(name):
    result = belvm.gallery(name).read(SAMPLES / name / "data.txt")
    expected = json.loads((SAMPLES / name / "result.json").read_bytes())
    assert as_in_json(result) == with_moments(expected, result)


def test_read_takes_a_long_file_and_a_deep_one():
    atoms = PROGRAM.read(long_frame(30_000))["frames"][0]["atoms"]
    assert atoms == [{"element": "C", "x": i, "charge": None} for i in range(30_000)]

    node = belvm.compile("format f\n  more::NumBool\n  if more == 1\n    <f>\n  fi\ntamrof").read(
        b"1\n" * 5000 + b"0\n"
    )
    for _ in range(5000):
        node = node["f"]
    assert node == {"more": False}


def test_every_kind_of_input_gives_the_same_rows():
    Path("plain").write_bytes(DATA)
    Path("packed").write_bytes(gzip.compress(DATA))
    after_header = io.BytesIO(b"header\n" + DATA)
    after_header.readline()
    with open("plain", "rb") as file, gzip.open("packed") as unpacked:
        inputs = ["plain", Path("packed"), DATA, bytearray(DATA), memoryview(DATA), file, unpacked]
        for data in [*inputs, after_header, Trickle(DATA)]:
            assert list(PROGRAM.records(data, select="atom")) == ROWS
        assert not file.closed


def test_records_are_lazy():
    data = Trickle(long_frame(100_000), size=4096)
    rows = PROGRAM.records(data, "atom")
    assert data.file.tell() == 0
    assert next(rows)["x"] == 0
    assert data.file.tell() < 100_000
    assert [row["x"] for row in rows] == list(range(1, 100_000))


def test_records_give_all_rows_before_a_fault():
    seen = []
    with pytest.raises(belvm.DataError):
        seen.extend(row["x"] for row in PROGRAM.records(long_frame(3000, spoiled=2500), "atom"))
    assert seen == list(range(2500))


def test_a_wrong_select_fails_at_the_call():
    with pytest.raises(ValueError, match="(?s)molecule.*atom"):
        PROGRAM.records(DATA, select="molecule")


@each_way
def test_a_mismatch_has_its_place(way):
    Path("bad.txt").write_bytes(long_frame(20_000, spoiled=19_000))
    with pytest.raises(belvm.DataError) as caught:
        way("bad.txt")
    error = pickle.loads(pickle.dumps(caught.value))
    assert place_of(error) == ("bad.txt", 19_003, 3, "x")
    assert (error.expected, error.found, error.hint) == ("Float", "oops", None)
    assert error.path == "/movie/frames/frame[1]/atoms/atom[19001]"
    assert str(error).startswith(f"bad.txt:19003:3: error: {error.message}\n")


@each_way
def test_options_take_effect(way):
    latin1 = DATA.decode().encode("latin1")
    assert way(latin1, encoding="latin1") == way(DATA, encoding=None)
    with pytest.raises(belvm.DataError, match="^<bytes>:6:2: "):
        way(latin1)
    with pytest.raises(belvm.DataError, match="^<bytes>:7:"):
        way(DATA, max_line=20)
    with pytest.raises(ValueError, match="klingon"):
        way(DATA, encoding="klingon")
    with pytest.raises(TypeError, match="no option 'keep_going'"):
        way(DATA, keep_going=True)


@each_way
def test_unreadable_input_is_an_os_error(way):
    with pytest.raises(FileNotFoundError, match="absent.txt"):
        way("absent.txt")
    with pytest.raises(IsADirectoryError):
        way(".")
    with pytest.raises(OSError, match="gzip"):
        way(gzip.compress(DATA)[:-4])


@each_way
def test_the_exception_of_a_file_reaches_the_caller(way):
    class Failing(Trickle):
        def read(self, size):
            return super().read(size) or {}["connection lost"]

    with pytest.raises(KeyError, match="connection lost"):
        way(Failing(DATA))


@pytest.mark.parametrize(
    ("data", "kind", "message"),
    [
        (io.StringIO("1"), TypeError, 'open the file with "rb"'),
        (3, TypeError, "not int"),
        (DATA.decode(), ValueError, r"text\.encode\(\)"),
        (
            type("NotReady", (), {"read": lambda _, size: None})(),
            TypeError,
            "must return bytes, not NoneType",
        ),
        (type("Eager", (), {"read": lambda _, size: bytes(size + 1)})(), ValueError, "returned"),
    ],
)
def test_wrong_data_gets_advice(data, kind, message):
    with pytest.raises(kind, match=message):
        PROGRAM.check(data)


@each_way
def test_a_kept_error_keeps_no_file_open(way):
    Path("bad.txt").write_bytes(long_frame(2, spoiled=1))
    way(DATA)
    descriptors = os.listdir("/dev/fd")
    with pytest.raises(belvm.DataError) as mismatch:
        way("bad.txt")
    with pytest.raises(ValueError) as misuse:
        way("bad.txt", max_line="many")
    assert mismatch.tb and misuse.tb
    assert os.listdir("/dev/fd") == descriptors


@each_way
def test_no_objects_leak(way):
    def blocks_after(runs):
        for _ in range(runs):
            way(io.BytesIO(DATA))
            pytest.raises(belvm.DataError, way, DATA + b"x")
        gc.collect()
        return sys.getallocatedblocks()

    before = blocks_after(50)
    assert blocks_after(500) - before < 400  # the interpreter's caches take some


@pytest.mark.parametrize("by_path", [True, False])
def test_a_file_that_shrinks_is_an_error(by_path):
    frame = long_frame(10)
    Path("movie.txt").write_bytes(frame * 20_000)
    with open("movie.txt", "rb") as file:
        rows = PROGRAM.records("movie.txt" if by_path else file, "atom")
        next(rows)
        os.truncate("movie.txt", len(frame) * 10_000)  # what is left conforms
        with pytest.raises(OSError, match="the file shrank while it was read"):
            list(rows)
