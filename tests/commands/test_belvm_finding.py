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


def detected(*files):
    return [line.split("\t")[0] for line in run("belvm", "--detect", *files).stdout.decode().splitlines()]


UNDETECTABLE = {"sexp": "it reads any text whose brackets pair, and so most source code"}


def test_every_newest_edition_finds_its_sample():
    names = [line.split()[0] for line in run("belvm", "--list-formats").stdout.decode().splitlines()]
    found = detected(*(SAMPLES / name / "data.txt" for name in names))
    assert dict(zip(names, found, strict=True)) == {
        name: "unknown" if name in UNDETECTABLE else name for name in names
    }


def rows(pattern, count):
    return "".join(pattern.format(row) + "\n" for row in range(count))


ENTRY = "2024-03-01 10:00:{:02},120 INFO [main] org.shop.Till: the drawer is open again"
HUNK = "@@ -1,30 +1,30 @@\n" + rows(" the same words {}", 29) + "-before\n+after\n"
ATOM = "ATOM  {0:5}  CA  ALA A{0:4}      11.104   6.134  -6.504  1.00  0.00           C"
LOOSE_FILES = {
    "two rows": ("csv@2", "name,town,trade\nAda,Leeds,smith\n"),
    "few commas": ("csv@2", "name,remark\n" + rows("item {},a long remark on it. It has no end - yet", 50)),
    "a header like control lines": ("csv@2", "id,title\n" + rows("{},some words", 4000)),
    "another such header": ("csv@2", "App name,remark\n" + rows("item {},some words. And more - yes", 4000)),
    "rows that end like trees": ("csv@2", "t[s];x[m];\n" + rows("{}.5;2.25;", 50)),
    "tabs without a header": ("bed", rows("chr1\t1{0}0\t2{0}0\tname\t0\t+\t1{0}0\t2{0}0\t0", 50)),
    "entries": ("javalog", rows(ENTRY, 60)),
    "a hunk": ("diff@2", "A message.\n\n--- a\n+++ b\n" + HUNK),
    "a long tree": ("newick@2", "(" + ",".join(f"(a{n}:0.1,b{n}:0.2):0.3" for n in range(4000)) + ");\n"),
    "a long header": ("pdb@2", rows("REMARK 500 THE REMARK NUMBER {}", 2000) + rows(ATOM, 9)),
    "no value in sight": (
        "gaussianlog",
        " Entering Link 1 = l1.exe PID= 7.\n" + rows(" Leave Link {}", 4000),
    ),
    "long comments": ("ini", rows("; A remark, number {}.", 500) + "[part]\n" + rows("key{} = value", 20)),
    "one long line": ("unknown", "(" + "some words[&&a=1]," * 9000),
    "yaml": ("unknown", "language: c\nscript:\n  - make\nos: linux\ndist: jammy\nsudo: false\n"),
    "a docstring": ("unknown", '"""\nWhat it does.\n"""\n' + rows("import part{}", 30)),
    "words": ("unknown", rows("word{}", 300)),
    "calls": ("unknown", rows("set(NAME{} ON)", 30)),
    "one call": ("unknown", "include(Platform/Other)\n"),
    "long prose": ("unknown", "Time passes.\n" + rows("And so does line {} of this text.", 2000)),
}


def test_loose_formats_are_found_by_the_little_that_they_check():
    for name, (_, text) in LOOSE_FILES.items():
        write(name, text)
    found = dict(zip(LOOSE_FILES, detected(*LOOSE_FILES), strict=True))
    assert found == {name: expected for name, (expected, _) in LOOSE_FILES.items()}


def test_the_extension_counts_where_the_content_speaks_for_no_format():
    for name in ("column", "column.csv"):
        write(name, "name\nAda\nBen\n")
    write("list.sexp", "(a (b 1))\n")
    assert detected("column", "column.csv", "list.sexp") == ["unknown", "csv@2", "sexp"]
    write("job.log", "A job began.\n" + LOOSE_FILES["no value in sight"][1])
    assert detected("job.log") == ["gaussianlog"]
    write("short.csv", "name,town\nAda,Leeds\nBen\n")
    assert run("belvm", "short.csv").stderr.startswith(b"short.csv:3:4: error: expected")
