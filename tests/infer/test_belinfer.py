"""The command: its inputs, its honesty, and its errors."""

import gzip
from pathlib import Path

import pytest
from helpers import SAMPLES, output_of, run
from inferring import infer, table

TABLE = "site,depth\nLiège,1.5\nDover,2\nCalais,3.25\n"


def long_table(odd_line):
    """Longer than the sample, with one line that is in neither its head nor its tail."""
    lines = [f"{number},{number % 97},some words to fill the line up with\n" for number in range(16000)]
    lines[13000] = odd_line
    return "id,level,remark\n" + "".join(lines)


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(TABLE.encode()),
        TABLE.encode("utf-16"),
        TABLE.replace("\n", "\r\n"),
        TABLE.replace("\n", "\r"),
    ],
    ids=["gzip", "utf-16", "crlf", "cr"],
)
def test_the_packing_of_the_text_changes_nothing(data):
    assert infer(data) == infer(TABLE)


def test_a_pipe_gives_what_a_file_does():
    assert output_of(run("belinfer", input=TABLE)).decode() == infer(TABLE)


def test_an_encoding_is_guessed_aloud_or_given():
    assert "encoding='Windows-1252'  // check:" in infer(TABLE.encode("cp1252"))
    assert table()[1][0] == ["Liège", "1.5"]
    given = output_of(run("belinfer", "--encoding", "latin1", "data0.txt")).decode()
    assert given.startswith("format data delim=',' encoding='ISO-8859-1'\n")


def test_types_widen_to_a_line_outside_the_sample():
    description = infer(long_table("13000,2.5,odd\n"))
    assert "id::Integer level::Float remark" in description
    assert len(table()[1]) == 16000


def test_a_line_that_no_description_reads_is_an_error_and_is_not_skipped():
    Path("data.txt").write_text(long_table("id,level,remark\n"))
    done = run("belinfer", "data.txt")
    assert done.returncode == 1 or "level::Integer" not in done.stdout.decode()
    assert b"skip" not in done.stdout


def test_several_files_give_one_description():
    description = infer("a title\nday,rain\n1,0\n2,3\n3,4\n", "one\nand two\nday,rain\n4,NA\n5,0.5\n")
    assert "null='NA'" in description
    assert [row[-2:] for row in table("data0.txt")[1]] == [["1", "0"], ["2", "3"], ["3", "4"]]
    assert [row[-2:] for row in table("data1.txt")[1]] == [["4", ""], ["5", "0.5"]]


def test_files_with_other_columns_have_no_one_description():
    Path("a").write_text(TABLE)
    Path("b").write_text("depth,site\n1.5,Ulm\n2,Kiel\n")
    done = run("belinfer", "a", "b")
    assert (done.returncode, done.stdout) == (1, b"")
    assert b"b:1:1: error: found no one structure for all the examples" in done.stderr


def test_lines_that_are_passed_over_are_counted():
    Path("data.txt").write_text(
        "".join(f"{'word ' * n}end\n" for n in range(1, 9)) + "1.5 2.5\n3.5 4.5\n" * 4
    )
    done = run("belinfer", "data.txt")
    assert b"// check: 8 lines passed over" in done.stdout
    assert b"8 of 16 lines (50.0%) are only passed over or kept as text" in done.stderr
    assert run("belinfer", "-q", "data.txt").stderr == b""


@pytest.mark.parametrize(
    "name", ['a"b', "a\\", "tamrof", "it's // no", "\x1b[31m", "\u202eevil", "1st", "水位"]
)
def test_text_from_the_file_stays_text(name):
    quoted = '"' + name.replace('"', '""') + '"'
    description = infer(f"{quoted},n\nash,1\nelm,2\noak,3\n")
    assert not {"\x1b", "\u202e"} & set(description)
    assert table()[1] == [["ash", "1"], ["elm", "2"], ["oak", "3"]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", b"found no structure"),
        (
            b"It was a long day and nobody knew\nwhat to do. Then the rain came, slowly,\nand we left.\n",
            b"no structure",
        ),
        (b"\x00\x01\xff\xfe\x00" * 9, b"<stdin>:1:"),
        (b"x" * 3_000_000, b"found no structure"),
    ],
    ids=["empty", "prose", "binary", "one huge line"],
)
def test_no_structure_is_status_1(data, message):
    done = run("belinfer", input=data)
    assert (done.returncode, done.stdout) == (1, b"")
    assert message in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.txt"], b"absent.txt: error: cannot"),
        (["cut.gz"], b"cut.gz: error:"),
        (["--fast"], b"unknown option --fast"),
        (["--encoding"], b"no value after --encoding"),
        (["--encoding", "klingon", "cut.gz"], b'unknown encoding "klingon"'),
    ],
)
def test_wrong_use_is_status_2(arguments, message):
    Path("cut.gz").write_bytes(gzip.compress(TABLE.encode())[:-12])
    done = run("belinfer", *arguments)
    assert (done.returncode, done.stdout) == (2, b"")
    assert message in done.stderr


def test_a_format_of_the_gallery_is_mentioned_and_not_copied():
    done = run("belinfer", SAMPLES / "stl" / "data.txt")
    assert b"the gallery's format stl" in done.stderr
    assert done.stdout.startswith(b"format data")


def test_columns_that_move_between_files_are_refused_and_not_cut():
    rows = [("p1", "north pier", "up"), ("p2", "", "down"), ("p3", "lock", "up")]
    for name, prefix, width in [("a", "", 9), ("b", "long-name-", 14)]:
        lines = [("NAME", "PLACE", "STATE"), *((prefix + first, *rest) for first, *rest in rows)]
        Path(name).write_text("".join(f"{first:{width}}{place:12}{state}\n" for first, place, state in lines))
    assert [run("belinfer", name).returncode for name in "ab"] == [0, 0]
    done = run("belinfer", "a", "b")
    assert done.returncode == 1
    assert b"b:2:9: error: found no one structure" in done.stderr
