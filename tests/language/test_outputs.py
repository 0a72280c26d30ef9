"""The outputs against each other, on every sample and real file, and at sizes that no case file can have."""

import csv
import io
import json
import os
import re
import select
import subprocess
from pathlib import Path
from subprocess import PIPE

import pytest
from cases import all_cases, corpus_cases
from helpers import compile_source, output_of, run

csv.field_size_limit(1 << 30)
REAL = [case for case in [*all_cases(), *corpus_cases()] if re.match("samples/|corpus/", case.name)]


class Number(str):
    """A JSON number, as it was spelled."""


def load(text):
    return json.loads(text, parse_int=Number, parse_float=Number)


def read_jsonl(output):
    return [load(line) for line in output.splitlines()]


def read_csv(output):
    header, *rows = csv.reader(io.StringIO(output.decode(), newline=""), strict=True)
    assert len(set(header)) == len(header)
    assert {len(row) for row in rows} <= {len(header)}
    return header, [{name: cell for name, cell in zip(header, row) if cell} for row in rows]


def cells_of(name, value, row):
    """The cells that a JSON value should have. `row` tells which repeats have one cell."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from cells_of(f"{name}.{key}" if name else key, member, row)
    elif isinstance(value, list) and name in row:
        assert load(row[name]) == value
        yield name, row[name]
    elif isinstance(value, list):
        for number, element in enumerate(value, 1):
            yield from cells_of(f"{name}.{number}", element, row)
    elif value not in (None, ""):
        yield name, json.dumps(value) if isinstance(value, bool) else value


def values_in(value):
    yield value
    for inner in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from values_in(inner)


def ends_with(row, record, name):
    """A record that is just its `$` has one column, with its own name."""
    items = list(row.items())
    if isinstance(record, dict) and items[len(items) - len(record) :] == list(record.items()):
        return True
    return items[-1:] == [(name, record)]


def as_in_json(cell, value):
    """CSV leaves an Auto number as it was spelled."""
    is_respelled = (
        isinstance(value, Number) and re.match(r"\+|-?\.|.*\.$", cell) and float(cell) == float(value)
    )
    return value if is_respelled else cell


def check_rows(case, document, record):
    def convert(output):
        case.sections["args"] = f"--select {record}{' --raw-cells' * (output == 'csv')}".encode()
        return case.convert(output)

    rows = read_jsonl(output_of(convert("jsonl")))
    records = values_in(document)
    for row in rows:  # each ends with the members of a record, and these come in the document's order
        assert any(ends_with(row, own, re.sub(r".*/|#.*", "", record)) for own in records)

    done = convert("csv")
    if b"has no field that CSV can hold" in done.stderr:
        return
    left_out = {name.decode() for name in re.findall(rb'"(\w+)" is left out', done.stderr)}
    _, table = read_csv(output_of(done))
    assert len(table) == len(rows)
    for numbered, row in zip(table, rows):
        cells = {re.sub(r"#\d+", "", name): cell for name, cell in numbered.items()}
        plain = {re.sub(r"#\d+", "", key): value for key, value in row.items()}
        expected = {
            k: v for k, v in cells_of("", plain, cells) if k in cells or not left_out & {*k.split(".")}
        }
        assert {name: as_in_json(cell, expected.get(name)) for name, cell in cells.items()} == expected


@pytest.mark.parametrize("case", [case for case in REAL if case.conforms], ids=lambda case: case.name)
def test_rows_have_the_values_of_the_document(case):
    output_of(case.compile())
    document = load(output_of(case.convert("json")))
    refusal = run("belvm", "fmt.bbc", "--to", "jsonl", "--select", "?").stderr.decode()
    choices = re.search("takes one of: (.*)", refusal)[1].split(", ")
    for record in choices[:: max(1, len(choices) // 3)]:
        if record != "...":
            check_rows(case, document, record)


LARGE = """
format f
  each part end=EOF
    title::Text
    each r end='.'
      if next("A")
        "A" a b rest...
      else
        "B" b a
      fi
    chae
  chae
tamrof
"""


def long_text(seed, length):
    return "".join(f'{seed}{number},"<' for number in range(length // 8))


@pytest.fixture
def large():
    """Writes rows and titles that are longer than any buffer, between short ones. Gives the rows."""
    compile_source(LARGE)
    lines, rows = [], []
    for part, size in enumerate([16, 500_000, 16, 150_000], 1):
        title = long_text("t", size)
        lines.append(title)
        for kind, length in [("A", 16), ("B", 400_000), ("A", 300_000), ("B", 16)]:
            a, b = long_text("a", length), long_text("b", length)
            lines.append(f"A {a} {b}" if kind == "A" else f"B {b} {a}")
            rows.append({"part": str(part), "part.title": title, "a": a, "b": b})
        lines.append(".")
    Path("data.txt").write_text("\n".join(lines))
    return rows


def read_rows(output, text):
    if output == "csv":
        return read_csv(text)[1]
    return [{key: value for key, value in row.items() if value} for row in read_jsonl(text)]


@pytest.mark.parametrize("output", ["jsonl", "csv"])
def test_long_rows_wait_in_a_spool_that_leaves_nothing(large, output):
    os.mkdir("spool")
    done = run("belvm", "fmt.bbc", "data.txt", "--to", output, env={**os.environ, "TMPDIR": "spool"})
    assert read_rows(output, output_of(done)) == large
    assert os.listdir("spool") == []


@pytest.mark.parametrize("output", ["jsonl", "csv"])
def test_rows_end_whole_when_there_is_no_spool(large, output):
    done = run("belvm", "fmt.bbc", "data.txt", "--to", output, env={**os.environ, "TMPDIR": "absent"})
    assert done.returncode == 2
    assert done.stderr == b"absent: error: cannot use a temporary file: No such file or directory\n"
    assert read_rows(output, done.stdout) == large[:1]


@pytest.mark.parametrize("output", ["jsonl", "csv"])
def test_a_long_row_that_fails_is_dropped(output):
    compile_source("format f\n each r end=EOF\n  v::Integer...\n chae\ntamrof\n")
    done = run("belvm", "fmt.bbc", "--to", output, input="1\n" + "22 " * 200_000 + "x\n")
    assert done.returncode == 1
    assert done.stdout == {"jsonl": b'{"v":[1]}\n', "csv": b'v\r\n"[1]"\r\n'}[output]


def test_a_file_name_stays_text():
    compile_source("format f\n file\ntamrof\n")
    names = ['=a,"b', os.fsdecode(b"\xff")]
    for name in names:
        Path(name).write_text("x\n")
    as_csv = output_of(run("belvm", "fmt.bbc", "--to", "csv", *names))
    assert as_csv == b'file#2,file\r\n"\'=a,""b",x\r\n\\xFF,x\r\n'
    rows = read_jsonl(output_of(run("belvm", "fmt.bbc", "--to", "jsonl", *names)))
    assert [row["file#2"] for row in rows] == ['=a,"b', "\\xFF"]


def test_indentation_stops_at_100_levels():
    compile_source("format f\n g(v)\n if v == 'more'\n  <f>\n fi\ntamrof\n")

    def element(level, deepest):
        yield level, "<f>"
        yield level + 1, "<g>"
        yield level + 2, f"<v>{'more' if level < deepest else 'stop'}</v>"
        yield level + 1, "</g>"
        if level < deepest:
            yield from element(level + 1, deepest)
        yield level, "</f>"

    expected = "".join(f"{'  ' * min(level, 100)}{tag}\n" for level, tag in element(0, 120))
    assert output_of(run("belvm", "fmt.bbc", input="more\n" * 120 + "stop\n")).decode() == expected


def test_more_fields_than_the_cache_of_joints_holds():
    names = [f"v{number}" for number in range(20_000)]
    compile_source("format f\n each r end=EOF\n" + "\n".join(names) + "\n chae\ntamrof\n")
    data = "\n".join(names * 2)
    row = dict(zip(names, names))
    assert load(output_of(run("belvm", "fmt.bbc", "--to", "json", input=data))) == {"rs": [row, row]}
    assert read_csv(output_of(run("belvm", "fmt.bbc", "--to", "csv", input=data))) == (names, [row, row])
    xml = output_of(run("belvm", "fmt.bbc", input=data)).decode()
    assert re.findall(r"^      <(\w+)>\1</\1>$", xml, flags=re.M) == names * 2


def test_calls_that_unfold_without_bound_are_refused():
    formats = [f"format f{level}\n <f{level + 1}>\n <f{level + 1}>\ntamrof\n" for level in range(60)]
    compile_source("".join(formats) + "format f60\n v\ntamrof\n")
    done = run("belvm", "fmt.bbc", "--to", "jsonl")
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"the format is too large for rows" in done.stderr


@pytest.mark.parametrize(
    ("output", "expected"),
    [("xml", b"<v>1</v>\n"), ("json", b'{"v":"1"'), ("jsonl", b'{"v":"1"}\n'), ("csv", b"1\r\n")],
)
def test_output_does_not_wait_for_slow_input(output, expected):
    compile_source("format f\n each r end=EOF\n  v\n chae\ntamrof\n")
    with subprocess.Popen(["belvm", "fmt.bbc", "--to", output], stdin=PIPE, stdout=PIPE, bufsize=0) as belvm:
        belvm.stdin.write(b"1\n2\n3\n")
        received = b""
        while (
            expected not in received and belvm.poll() is None and select.select([belvm.stdout], [], [], 60)[0]
        ):
            received += belvm.stdout.read(4096)
        belvm.communicate()
    assert expected in received
