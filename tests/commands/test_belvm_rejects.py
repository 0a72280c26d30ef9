"""--rejects: bad rows are set aside, and leave no trace in the others."""

import base64
import gzip
import json
import random
from pathlib import Path

import pytest
from belvm_helpers import belvm, environment, outcome, read, write
from belvm_helpers import stock as stock
from helpers import compile_source, run

ROOT = Path(__file__).parents[2]


def rejects():
    return [json.loads(line) for line in Path("bad.jsonl").read_bytes().splitlines()]


def spans():
    return [(each["first_line"], each["last_line"]) for each in rejects()]


def convert(data, *options, **changes):
    write("data.txt", data)
    status, output, messages = belvm(
        "data.txt", "--to", "jsonl", "--rejects", "bad.jsonl", *options, env=environment(**changes)
    )
    return status, [json.loads(line) for line in output.splitlines()], messages


def describe(body, layout=""):
    compile_source(f"format f {layout}\n{body}\ntamrof\n")


def test_the_output_is_kept_and_the_status_is_1():
    write("data.txt", "nut 1\r\nbolt two\r\n\r\nx\r\nwasher 3")
    assert belvm("data.txt", "--rejects", "bad.jsonl", "-o", "out.csv") == (
        1,
        "",
        "data.txt: error: 2 records were set aside in bad.jsonl\n",
    )
    assert read("out.csv") == "name,amount\r\nnut,1\r\nwasher,3\r\n"
    assert [(each["line"], each["column"], each["text"]) for each in rejects()] == [
        (2, 6, "bolt two"),
        (4, 2, "x"),
    ]
    assert belvm("data.txt", "--rejects", "bad.jsonl", "-o", "none.csv", "--all-or-nothing")[0] == 1
    assert not Path("none.csv").exists()
    assert belvm("good.txt", "--rejects", "bad.jsonl", "-o", "out.csv") == (0, "", "")
    assert rejects() == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--rejects r --to json", "--rejects needs --to jsonl"),
        ("--rejects r --check", "cannot be used with"),
        ("--rejects r --to csv --keep-going", "cannot be used with"),
        ("--rejects - --to csv", "needs a file"),
        ("--rejects bad.txt --to csv", "would overwrite the input"),
        ("--rejects out.csv -o out.csv", "both rows and rejects"),
        ("--rejects no/folder -o out.csv", "no/folder: error: cannot write"),
        ("--rejects /dev/full -o out.csv", "/dev/full: error: cannot write"),
    ],
)
def test_refusals(options, message):
    status, _, messages = belvm("bad.txt", *options.split())
    assert (status, message in messages, Path("out.csv").exists()) == (2, True, False), messages


@pytest.mark.parametrize("output", ["csv", "table"])
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_the_first_pass_sees_just_the_rows_that_are_kept(output, jobs):
    describe('each row end=EOF\n $::(#key "=" $::Auto){by=#key}\n chae', "delim=';'")
    good = {"a.txt": "a=1\nb=2\n", "b.txt": "c=3\n"}
    for name, text in good.items():
        write(name, text)
    expected = belvm(*good, "--to", output)[1]
    for name, text in good.items():
        write(name, "a=text;lost=1;?\n" + text)
    assert belvm(*good, "--to", output, "--rejects", "bad.jsonl", "-j", jobs)[:2] == (1, expected)
    assert [each["file"] for each in rejects()] == list(good)


@pytest.mark.parametrize("size", ["1", "65536"])
def test_invalid_bytes_survive(size):
    lines = [b"\xff\xfd 1", b"a 1", b'\x00\x1b"\\ \xc3', b"\xef\xbb\xbfb 2", b"c 3", b"d \xe9e"]
    _, rows, _ = convert(b"\n".join(lines), BELLOWS_READ_SIZE=size)
    assert [row["name"] for row in rows] == ["a", "c"]
    found = [
        base64.b64decode(each["base64"]) if "base64" in each else each["text"].encode() for each in rejects()
    ]
    assert found == [lines[i] for i in (0, 2, 3, 5)]


def test_compressed_input_is_read_on():
    _, rows, _ = convert(gzip.compress(b"bad\n" + b"a 1\n" * 50000))
    assert (len(rows), spans()) == (50000, [(1, 1)])


@pytest.mark.parametrize(
    ("body", "data"),
    [
        ("n::Integer\n each row num=n\n x::Integer\n chae", "2\nx\n1\n"),
        ("n::Integer\n each row end=EOF\n x::Integer\n chae", "x\n1\n"),
        (
            'each name while=next("#")\n "#" x\n chae\n each row end=EOF\n y{count(name)}\n chae',
            "# a b\n# c\n1\n",
        ),
        ("each row end='END'\n x::Integer\n chae", "1\n2\n"),
        ("each row end=EOF wrap=on\n x::Integer y::Integer\n chae", "1 2 3 x\n5 6\n"),
    ],
)
def test_errors_that_still_stop(body, data):
    describe(body)
    write("data.txt", data)
    expected = belvm("data.txt", "-o", "out.csv", "--select", "row")
    assert belvm("data.txt", "-o", "out.csv", "--select", "row", "--rejects", "bad.jsonl") == expected
    assert (expected[0], Path("out.csv").exists(), rejects()) == (1, False, [])


@pytest.mark.parametrize(
    ("body", "data", "expected"),
    [
        pytest.param(
            "each row end=EOF delim=',' quote='\"'\n x::Integer y\n chae",
            'x,"a\n2,b\nc"\n3,"stray\n4,"d\ne"\n',
            [(1, 3), (4, 4)],
            id="quoted lines",
        ),
        pytest.param(
            "each row end=EOF join='\\'\n x::Integer...\n chae", "x \\\n2\n3\n", [(1, 2)], id="joined lines"
        ),
        pytest.param(
            "each row end=EOF\n x::Integer\n y::Integer\n chae",
            "?\n2\n3\n4\n",
            [(1, 2)],
            id="lines that look alike",
        ),
        pytest.param(
            "each row end=EOF\n each item end=''\n x::Integer\n chae\n chae",
            "1\n?\n3\n\n4\n?\n\n5\n\n",
            [(1, 4), (5, 7)],
            id="paragraphs",
        ),
        pytest.param(
            'each row while=next("A")\n "A" x::Integer\n "B" y::Integer\n chae\n "END"',
            "A ?\nB 1\nA 2\nB 2\nA 3\nEND\n",
            [(1, 2), (5, 5)],
            id="while",
        ),
        pytest.param(
            'each row end=EOF\n if not next("A" Integer)\n name::Text\n fi\n "A" x\n "B" y\n chae',
            "A 1\nB 1\nA ?\nB 2\nA 3\nB 3\n",
            [(3, 4)],
            id="a piece that would pass for an optional line",
        ),
        pytest.param(
            "each line end=EOF\n #x::Integer{2}\n each row num=2\n x = 6 / #x[count(row)]\n chae\n chae",
            "1 2\n3 ?\n3 0\n2 1\n",
            [(2, 2), (3, 3)],
            id="rows that share a line",
        ),
        pytest.param(
            'each note while=next("#")\n "#" x\n chae\n each row end=EOF\n y::Integer\n chae',
            "# a b\n# c\n?\n1\n",
            [(1, 1), (3, 3)],
            id="a list beside the rows",
        ),
        pytest.param(
            'each row while=next("A")\n "A" x\n chae', "A 1\n?\nA 2\n", [(2, 2)], id="while to the end"
        ),
    ],
)
def test_no_row_is_made_of_pieces(body, data, expected):
    describe(body)
    status, rows, _ = convert(data, "--select", "row")
    assert (status, spans()) == (1, expected)
    assert convert(without_rejects(data.encode()), "--select", "row")[:2] == (0, rows)


def without_rejects(data):
    """Also checks that each entry has the exact text of its own lines."""
    lines = data.splitlines(keepends=True)
    for entry in reversed(rejects()):
        place = slice(entry["first_line"] - 1, entry["last_line"])
        text = base64.b64decode(entry["base64"]) if "base64" in entry else entry["text"].encode()
        assert b"".join(lines[place]) in (text + b"\n", text + b"\r\n", text)
        del lines[place]
    return b"".join(lines)


# Each row depends on all that could leak from a failed one.
STATEFUL = """\
#total = 0
#trail = ''
each group end=EOF
  "group" title
  each row end='end'
    "row" id::Integer
    #total = #total + id
    #trail = concat(#trail, id % 10)
    each _ while=next("key") merge=once
      "key" value::Integer
    chae
    each note while=next("note") glue=' '
      "note" text::Text
    chae
    "pairs" pair::(delim='=' #key $::Auto){by=#key}
    "sum" #sum::Integer
    check #sum == id
    total = #total
    trail = #trail
    number = count(row)
    first = id[1]
    last = id[count(row)]
  chae
chae"""


def stateful_record(number):
    notes = [f"note n{i}" for i in range(number % 3)]
    return [f"row {number}", f"key {number}", *notes, f"pairs a={number} b=x", f"sum {number}"]


def damaged(lines, chance):
    """With one fault that the description must notice."""
    lines = [line.encode() for line in lines]
    at = chance.randrange(len(lines))
    fault = chance.randrange(4)
    if fault == 0:
        lines[at] = b"? ? ?"
    elif fault == 1:
        lines[at] = lines[at][:1] + b"\xff" + lines[at][1:] if at > 0 else b"?"
    elif fault == 2 and at > 0:
        del lines[at:]
    else:
        lines[-1] += b" 1 ?"
    return lines


@pytest.mark.parametrize("seed", range(6))
def test_every_line_is_in_a_row_or_set_aside_and_leaves_no_trace(seed):
    describe(STATEFUL)
    chance = random.Random(seed)
    lines, good = [], []
    for number in range(300):
        record = stateful_record(number)
        head = [b"end"] * (number > 0) + [b"group g"] if number % 50 == 0 else []
        is_good = chance.random() < 0.7
        lines += head + ([line.encode() for line in record] if is_good else damaged(record, chance))
        lines += [b""] * (chance.random() < 0.1)
        good += [number] * is_good
    data = (b"\r\n" if seed % 2 else b"\n").join([*lines, b"end"])
    status, rows, _ = convert(data, "--select", "row")
    entries = rejects()
    assert (status, [row["id"] for row in rows]) == (1, good)
    assert convert(data, "--select", "row", BELLOWS_READ_SIZE=str(1 + seed * 7))[1] == rows
    assert rejects() == entries
    assert convert(without_rejects(data), "--select", "row")[:2] == (0, rows)


@pytest.mark.parametrize("name", ["accesslog", "csv@2", "fasta@2", "fastq@2", "pdb@2", "vcf@2"])
def test_the_gallery_gives_the_rows_of_the_lines_that_are_left(name):
    lines = (ROOT / "samples" / name / "data.txt").read_bytes().splitlines(keepends=True)
    command = ["belvm", "--from", name, "data.txt", "--to", "jsonl"]
    recovered = 0
    for at in range(1, min(len(lines), 9)):
        data = b"".join([*lines[:at], lines[at][:6] + b" ?, ?,,,,, %\n", *lines[at + 1 :]])
        write("data.txt", data)
        _, rows, messages = outcome(run(*command, "--rejects", "bad.jsonl"))
        if messages.startswith("data.txt: error: 1 record was"):
            recovered += 1
            write("data.txt", without_rejects(data))
            assert outcome(run(*command))[:2] == (0, rows)
    assert recovered > 0


def test_records_that_all_read_to_the_end_are_not_all_tried():
    describe("each row end=EOF\n \"begin\"\n each line end='end'\n text::Text\n chae\n chae")
    data = "begin\n" * 200000  # quadratic time would take many minutes
    assert convert(data, "--select", "row")[:2] == (1, [])
    assert without_rejects(data.encode()) == b""
