"""How belvm finds the format of a file."""

import gzip
import shutil
from pathlib import Path

import pytest
from belvm_helpers import CSV, GOOD, outcome, write
from belvm_helpers import stock as stock
from helpers import BIN, ROOT, SAMPLES, run

ROWS = "each row end=EOF\n    {}\n  chae"
FORMATS = {
    "words": ROWS.format("word..."),
    "triples": ROWS.format("a b c"),
    "points": ROWS.format("x::Float y::Float z::Float"),
    "points@2": ROWS.format("east::Float north::Float up::Float"),
    "marked": ROWS.format('"P" x::Float y::Float'),
    "left": ROWS.format('key "=" value::Integer'),
    "right": ROWS.format('name "=" number::Integer'),
    "chain": 'link("(" n::Integer ")")...',
}
POINTS = "".join(f"{row}.5 {row * 7} -{row}\n" for row in range(9000))
MARKED = "".join(f"P {row}.5 {row * 7}\n" for row in range(200))
SETTINGS = "".join(f"key{row} = {row}\n" for row in range(30))


@pytest.fixture(scope="module")
def belvm(tmp_path_factory):
    """A belvm whose gallery is FORMATS."""
    home = tmp_path_factory.mktemp("home")
    (home / "bin").mkdir()
    for name, body in FORMATS.items():
        extension = "(.pairs) " if name == "right" else ""
        write(
            home / f"share/bellows/formats/{name}.bel",
            f"// A test {extension}format.\nformat f\n  {body}\ntamrof\n",
        )
    assert run("belc", *home.glob("share/bellows/formats/*.bel")).returncode == 0
    command = shutil.copy(BIN / "belvm", home / "bin")
    return lambda *arguments, **options: outcome(run(command, *arguments, **options))


def test_the_newest_edition_that_checks_most_wins_whatever_the_name(belvm):
    write("a.marked", POINTS)
    write("b.words.gz", gzip.compress(MARKED.encode()))
    write("c", POINTS.encode("utf-16"))
    write("d", "(12)" * 40_000)
    found = "points@2\ta.marked\nmarked\tb.words.gz\npoints@2\tc\nchain\td\n"
    assert belvm("--detect", "a.marked", "b.words.gz", "c", "d") == (0, found, "")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_all_of_a_pipe_is_read_after_its_start_was_tried(belvm, pack):
    write("data", POINTS)
    status, rows, messages = belvm("data", "--to", "csv")
    assert (status, messages) == (0, "data: notice: reading it as points@2\n")
    assert rows == "east,north,up\r\n" + POINTS.replace(" ", ",").replace("\n", "\r\n")
    piped = belvm("--from", "auto", "--to", "csv", input=pack(POINTS.encode()))
    assert piped == (0, rows, "<stdin>: notice: reading it as points@2\n")
    with open("data", "rb") as file:
        assert belvm("--from", "auto", "--to", "csv", stdin=file) == piped


def test_a_tie_stops_unless_the_extension_breaks_it(belvm):
    for name in ("data", "data.left", "data.PAIRS"):
        write(name, SETTINGS)
    message = "data: error: several formats fit equally: left, right\n  hint: choose one with --from\n"
    assert belvm("data") == (1, "", message)
    assert belvm("--detect", "data.left", "data.PAIRS") == (0, "left\tdata.left\nright\tdata.PAIRS\n", "")


def test_a_damaged_file_is_told_about_its_damage_and_not_read_loosely(belvm):
    write("data", MARKED.replace("P 150.5", "P 15O.5"))
    status, output, messages = belvm("data")
    assert (status, output) == (1, "")
    assert messages.startswith('data:151:3: error: expected Float for x, found "15O.5"')
    assert "this is from marked, which came nearest" in messages


@pytest.mark.parametrize(
    "text", ["", "Nothing in this\nsentence is checked by anything.\n" * 50, "\0\1\2" * 99]
)
def test_where_nothing_fits_the_hint_names_belinfer(belvm, text):
    write("notes", text)
    status, output, messages = belvm("--detect", "notes")
    assert (status, output) == (1, "unknown\tnotes\n")
    assert messages.startswith("notes: error: no format of the gallery fits") and "belinfer notes" in messages
    assert belvm("notes") == (1, "", messages)


@pytest.mark.parametrize("name", ["a.txt.gz.bbc", "a.txt.bbc", "a.bbc", "format.bbc"])
def test_bytecode_beside_the_file_comes_first(belvm, name):
    write("in.d/a.txt.gz", gzip.compress(GOOD.encode()))
    write("in.d/format.bbc", "junk")
    shutil.copy("fmt.bbc", f"in.d/{name}")
    assert belvm("in.d/a.txt.gz", "--to", "csv") == (
        0,
        CSV,
        f"in.d/a.txt.gz: notice: reading it with in.d/{name}\n",
    )
    assert belvm("--detect", "in.d/a.txt.gz") == (0, f"in.d/{name}\tin.d/a.txt.gz\n", "")


def test_bytecode_by_any_name_is_still_bytecode(belvm):
    shutil.copy("fmt.bbc", "plain")
    write("cut", Path("fmt.bbc").read_bytes()[:-9])
    assert belvm("plain", "good.txt", "--to", "csv") == (0, CSV, "")
    assert belvm("cut", "good.txt")[0] == 3


def test_a_missing_file_does_not_stop_the_others(belvm):
    write("data", MARKED)
    assert belvm("--detect", "missing", "data")[:2] == (2, "unknown\tmissing\nmarked\tdata\n")


def test_the_gallery_takes_no_prose_or_source_code():
    patterns = [
        "README.md",
        "LICENSE",
        "docs/*.md",
        "vm/command/[a-f]*.c",
        "tests/harness/*.py",
        "tools/*.sh",
    ]
    write("remarks", "# A remark on a line of its own.\n" * 40)
    files = ["remarks", *(path for pattern in patterns for path in ROOT.glob(pattern))]
    done = run("belvm", "--detect", *files)
    assert done.stdout.decode() == "".join(f"unknown\t{path}\n" for path in files)


def test_no_sample_is_taken_for_another():
    files = sorted(SAMPLES.glob("*/data.txt"))
    lines = run("belvm", "--detect", *files).stdout.decode().splitlines()
    found = {path.parent.name: line.split("\t")[0] for path, line in zip(files, lines, strict=True)}
    named = {sample: name for sample, name in found.items() if name != "unknown"}
    assert len(named) >= 0.9 * len(files)
    assert {
        sample: name for sample, name in named.items() if name.split("@")[0] != sample.split("@")[0]
    } == {}
