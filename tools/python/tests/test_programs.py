"""Compiling, loading, pickling and the gallery."""

import os
import pickle
import subprocess
from pathlib import Path

import belvm
import pytest
from frames import DATA, PROGRAM, SOURCE

SAMPLES = Path(__file__).resolve().parents[3] / "samples"


def command(name, *arguments):
    argv = [Path(os.environ["BELLOWS_BIN"], name), *arguments]
    return subprocess.run(argv, capture_output=True, text=True, check=False)


def test_the_bytecode_is_that_of_belc():
    Path("movie.bel").write_text(SOURCE)
    command("belc", "movie.bel")
    assert belvm.load("movie.bbc").bytecode == PROGRAM.bytecode
    assert belvm.compile(Path("movie.bel")).bytecode == PROGRAM.bytecode
    assert belvm.compile(SOURCE.encode("utf-16")).read(DATA) == PROGRAM.read(DATA)
    command("belc", "-x", "movie.bel")
    assert belvm.load(Path("movie")).read(DATA) == PROGRAM.read(DATA)


def test_the_views_are_those_of_belvm():
    Path("movie.bbc").write_bytes(PROGRAM.bytecode)
    assert PROGRAM.source() == SOURCE
    assert PROGRAM.describe() == command("belvm", "--describe", "movie.bbc").stdout


def test_a_program_pickles_as_its_bytecode():
    pickled = pickle.dumps(PROGRAM)
    assert PROGRAM.bytecode in pickled
    assert len(pickled) < len(PROGRAM.bytecode) + 60
    assert pickle.loads(pickled).read(DATA) == PROGRAM.read(DATA)


def test_a_compile_error_has_every_fault():
    Path("bad.bel").write_text("format f\n  a::Intger\n  b{c}\ntamrof\n")
    with pytest.raises(belvm.CompileError) as caught:
        belvm.compile(Path("bad.bel"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert f"{error}\n" in command("belc", "bad.bel").stderr
    assert (error.file, error.line, error.column) == ("bad.bel", 2, 6)
    assert [(each.line, each.column) for each in error.errors] == [(2, 6), (3, 5)]


def test_a_warning_points_at_the_caller():
    with pytest.warns(belvm.CompileWarning, match="unread") as warned:
        belvm.compile("format f\n  a\ntamrof\ntype\n  unread Integer\nepyt\n")
    assert [warning.filename for warning in warned] == [__file__]


def test_a_file_name_is_not_taken_for_a_description():
    with pytest.raises(ValueError, match=r"give Path\('movie.bel'\)"):
        belvm.compile("movie.bel")


@pytest.mark.parametrize("content", [b"", PROGRAM.bytecode[:-1], SOURCE.encode(), bytes(18 * 2**20)], ids=len)
def test_what_is_not_bytecode_is_refused(content):
    Path("bad.bbc").write_bytes(content)
    with pytest.raises(belvm.BytecodeError, match="^bad.bbc: error: "):
        belvm.load("bad.bbc")


def test_the_gallery_is_that_of_belvm():
    listed = dict(line.split(maxsplit=1) for line in command("belvm", "--list-formats").stdout.splitlines())
    assert "xyz@2" in listed
    assert belvm.list_formats() == listed
    for name in listed:
        belvm.gallery(name).check(SAMPLES / name / "data.txt")


def test_a_wrong_name_gets_advice():
    with pytest.raises(ValueError, match="there is no format '../formats/xyz'; there are .*xyz"):
        belvm.gallery("../formats/xyz")
    with pytest.raises(FileNotFoundError, match=r"gallery\(\)"):
        belvm.load("xyz")
