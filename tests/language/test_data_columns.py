"""Tables whose columns the data names, and the outputs of `$`, names and missing groups."""

import csv
import io
import json
import random
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from helpers import compile_source, output_of, run

PAIRS = """format f
  each row end=EOF
    $::(#key "=" $::Auto){by=#key}
  chae
tamrof
"""
HEADED = """format f delim=','
  #column...
  each row end=EOF
    $::Auto?{by=#column}
  chae
tamrof
"""
SECTIONS = """format f
  each part end=EOF
    note::(#key "=" $::Integer){by=#key}
    each row end='.'
      id::Integer tag::(#key "=" $::Integer){by=#key}
    chae
  chae
tamrof
"""


def convert(source, data, to, *flags):
    compile_source(source)
    return run("belvm", "fmt.bbc", "--to", to, *flags, input=data)


def text_of(source, data, to, *flags):
    return output_of(convert(source, data, to, *flags)).decode().replace("\r\n", "\n")


def test_csv_has_what_json_has():
    chance = random.Random(1)
    names = [f"k{i}" for i in range(20)] + [f"a_long_name_{i}" for i in range(20)]
    values = ["1", "-2", "0.5", "x", "a,b", "y" * 40]
    rows = [
        {name: chance.choice(values) for name in chance.sample(names[: 5 + i // 20], chance.randint(1, 5))}
        for i in range(2000)
    ]
    data = "".join(" ".join(f"{k}={v}" for k, v in row.items()) + "\n" for row in rows)
    Path("data.txt").write_text(data)
    piped = text_of(PAIRS, data, "csv")
    table = csv.DictReader(io.StringIO(piped))
    assert table.fieldnames == list({name: None for row in rows for name in row})
    assert [{k: v for k, v in row.items() if v} for row in table] == rows
    from_file = output_of(run("belvm", "fmt.bbc", "--to", "csv", "data.txt"))
    assert from_file.decode().replace("\r\n", "\n") == piped
    lines = text_of(PAIRS, data, "jsonl").splitlines()
    assert [json.loads(line, parse_int=str, parse_float=str) for line in lines] == rows


def test_names_count_only_in_whole_rows():
    done = convert(SECTIONS, "a=1\n1 x=1\n.\nrowless=2\n.\nb=3\n2 y=2\n3 z=3 w=bad\n", "csv")
    assert done.returncode == 1 and done.stderr.count(b"error:") == 1
    assert done.stdout.decode().split() == [
        "part,part.note.a,part.note.b,id,tag.x,tag.y",
        "1,1,,1,1,",
        "3,,3,2,,2",
    ]


def test_passed_errors_are_reported_once():
    done = convert(SECTIONS, "a=1\nbad x=1\n2 y=2\n.\n", "csv", "--keep-going")
    assert done.stderr.count(b'found "bad"') == 1


def test_names_inside_names():
    source = """format f
  #side...
  each row end=EOF
    g::(delim=';' $::(#key "=" $){by=#key}){by=#side}
  chae
tamrof
"""
    assert text_of(source, "l r\na=1;b=2 b=3\nc=4 b=5;a=6\n", "csv").split() == [
        "g.l.a,g.l.b,g.l.c,g.r.b,g.r.a",
        "1,2,,3,",
        ",,4,5,6",
    ]


def test_names_stay_text():
    names = ['<a b="c">&', "=SUM(A1)", "x,y", "tab\there", "line\nbreak", "back\\slash"]
    data = io.StringIO()
    csv.writer(data, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows([names, range(len(names))])
    document = ET.fromstring(text_of(HEADED, data.getvalue(), "xml"))
    assert [value.get("name") for value in document.iter("value")] == names
    assert list(json.loads(text_of(HEADED, data.getvalue(), "json"))["rows"][0]) == names
    assert list(json.loads(text_of(HEADED, data.getvalue(), "jsonl"))) == names
    header = next(csv.reader(io.StringIO(text_of(HEADED, data.getvalue(), "csv"))))
    assert header == [names[0], "'=SUM(A1)", *names[2:]]


def test_a_name_that_an_outer_column_has():
    source = HEADED.replace("  #column", "  title\n  #column")
    data = "T\nf.title,f.title#2\n1,2\n"
    assert text_of(source, data, "csv") == "f.title#3,f.title,f.title#2\nT,1,2\n"
    assert json.loads(text_of(source, data, "jsonl")) == {"f.title": "T", "f.title#2": 1, "f.title#2#2": 2}


def test_no_rows_give_no_header():
    assert text_of(HEADED, "a,b\n", "csv") == ""


def test_too_many_names_are_refused_but_stream_as_json():
    data = "".join(f"k{i}=1\n" for i in range(66000))
    done = convert(PAIRS, data, "csv")
    assert (done.returncode, done.stdout) == (2, b"") and b"over 65536 columns" in done.stderr
    assert text_of(PAIRS, data, "jsonl").endswith('{"k65999":1}\n')


@pytest.mark.parametrize(
    ("body", "data", "xml", "document", "lines", "table"),
    [
        ("$::Integer", "4\n", "<f>4</f>", "4", '{"f":4}', "f 4"),
        ("#a [$]", "4\n", "<f/>", "null", '{"f":null}', 'f ""'),
        ("$...", "a\n", "<f><value>a</value></f>", '["a"]', '{"f":["a"]}', 'f "[""a""]"'),
        (
            "$(a b)",
            "1 2\n",
            "<f><a>1</a><b>2</b></f>",
            '{"a":"1","b":"2"}',
            '{"f":{"a":"1","b":"2"}}',
            "f.a,f.b 1,2",
        ),
        ("n g(#a [$])", "1 2\n", "<f><n>1</n></f>", '{"n":"1","g":null}', '{"n":"1","g":null}', "n,g 1,"),
        (
            'g::(a "/" b)?{2}',
            "- 1/2\n",
            "<f><g/><g><a>1</a><b>2</b></g></f>",
            '{"g":[null,{"a":"1","b":"2"}]}',
            '{"g":[null,{"a":"1","b":"2"}]}',
            "g.1.a,g.1.b,g.2.a,g.2.b ,,1,2",
        ),
    ],
)
def test_values_of_records(body, data, xml, document, lines, table):
    source = f"format f null='-'\n  {body}\ntamrof\n"
    assert "".join(text_of(source, data, "xml").split()) == xml
    assert text_of(source, data, "json") == document + "\n"
    assert text_of(source, data, "jsonl") == lines + "\n"
    assert text_of(source, data, "csv").split() == table.split()


@pytest.mark.parametrize(("to", "parse"), [("xml", ET.fromstring), ("json", json.loads)])
def test_a_root_that_is_its_value_is_left_open_after_a_mismatch(to, parse):
    done = convert("format f\n  $::Integer\ntamrof\n", "4\nmore\n", to)
    assert done.returncode == 1 and b"4" in done.stdout
    with pytest.raises((ET.ParseError, ValueError)):
        parse(done.stdout)


def test_a_missing_group_makes_no_row():
    source = "format f null='-'\n  g::(a \"/\" b)?...\ntamrof\n"
    assert text_of(source, "1/2 - 3/4\n", "csv", "--select", "g") == "a,b\n1,2\n3,4\n"
    assert len(text_of(source, "1/2 - 3/4\n", "jsonl", "--select", "g").splitlines()) == 2


@pytest.mark.parametrize("to", ["csv", "jsonl"])
def test_an_empty_table_beside_other_records_gets_a_notice(to):
    done = convert(SECTIONS, "a=1\n.\n", to)
    assert done.returncode == 0
    assert b'has no "row"' in done.stderr and b"--select part" in done.stderr
    assert convert(SECTIONS, "", to).stderr == b""
    assert convert(SECTIONS, "a=1\n.\nb=2\n1 c=3\n.\n", to).stderr == b""


NESTED = """format f
  title
  each row end=EOF
    id::Integer at(x::Float y::Float) [note seen...]
  chae
tamrof
"""


def test_json_lines_take_picks():
    data = 'T\n1 2 3 "},\\ a [b\n4 5 6\n'
    assert text_of(NESTED, data, "jsonl", "--columns", "at.y,seen,note,f.title").splitlines() == [
        r'{"at.y":3,"seen":["a","[b"],"note":"\"},\\","f.title":"T"}',
        '{"at.y":6,"seen":null,"note":null,"f.title":"T"}',
    ]
    assert text_of(NESTED, "T\n1 2 3\n", "jsonl", "--columns", "at,id") == '{"at":{"x":2,"y":3},"id":1}\n'


def test_json_lines_pick_names_from_the_data():
    data = 'a,"q""\t\x01\\",b.c\n' + f"1,{'x' * 300_000},3\n" * 2
    rows = text_of(HEADED, data, "jsonl", "--columns", 'b.c,q"\t\x01\\').splitlines()
    assert [list(json.loads(row).items()) for row in rows] == [
        [("b.c", 3), ('q"\t\x01\\', "x" * 300_000)]
    ] * 2
    assert text_of(SECTIONS, "k=1\n7 t=2\n.\n", "jsonl", "--columns", "tag.t,part.note.k") == (
        '{"tag.t":2,"part.note.k":1}\n'
    )


@pytest.mark.parametrize(
    ("source", "data", "picks", "rows", "message"),
    [
        (NESTED, "T\n1 2 3\n", "at.z", b"", b"its columns are: f.title, id, at, at.x, at.y, note, seen"),
        (NESTED, "T\n1 2 3\n", "id,id", b"", b'"id" is picked twice'),
        (HEADED, "a,b\n1,2\n", "z", b'{"z":null}\n', b"its columns are: a, b"),
    ],
)
def test_json_lines_refuse_wrong_picks(source, data, picks, rows, message):
    done = convert(source, data, "jsonl", "--columns", picks)
    assert (done.returncode, done.stdout) == (2, rows)
    assert message in done.stderr


def test_json_lines_from_several_files_may_lack_a_pick():
    compile_source(HEADED)
    Path("one").write_text("a\n1\n")
    Path("two").write_text("b\n2\n")
    done = run("belvm", "fmt.bbc", "one", "two", "--to", "jsonl", "--columns", "b")
    assert (done.returncode, done.stdout) == (0, b'{"b":null}\n{"b":2}\n')
    assert b'one: notice: the table has no column "b"' in done.stderr


def test_a_lone_sign_is_no_formula():
    assert text_of(HEADED, "a,b,c,d\n+,-,=,-x\n", "csv") == "a,b,c,d\n+,-,'=,'-x\n"
    assert text_of("format f\n  a b\ntamrof\n", "+ -\n", "csv") == "a,b\n'+,'-\n"
