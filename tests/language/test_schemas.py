"""The exported schemas accept what belvm writes and refuse a spoiled document, by real validators."""

import json
import random
from pathlib import Path

import pytest
from cases import all_cases, corpus_cases
from helpers import compile_source, output_of, run

jsonschema = pytest.importorskip("jsonschema")

XMLLINT_INVALID = 3


class Schemas:
    """Those of fmt.bbc."""

    def __init__(self):
        Path("fmt.xsd").write_bytes(output_of(run("belvm", "--schema", "xsd", "fmt.bbc")))
        schema = json.loads(output_of(run("belvm", "--schema", "json", "fmt.bbc")))
        self.json = jsonschema.validators.validator_for(schema, default=None)(schema)

    def accepts_xml(self, document):
        done = run("xmllint", "--huge", "--noout", "--schema", "fmt.xsd", "-", input=document)
        assert done.returncode in (0, XMLLINT_INVALID), done.stderr.decode()
        return done.returncode == 0

    def check(self, xml, json_text):
        assert self.accepts_xml(xml)
        assert not self.accepts_xml(xml.replace(b">\n", b">\n<not-a-field/>", 1))
        document = json.loads(json_text)
        self.json.validate(document)
        assert not self.json.is_valid(
            {"not-a-field": [[[{}]]], **(document if isinstance(document, dict) else {})}
        )


def check_description(source, data):
    compile_source(source)
    schemas = Schemas()
    xml, json_text = (output_of(run("belvm", "--to", to, "fmt.bbc", input=data)) for to in ("xml", "json"))
    schemas.check(xml, json_text)
    return schemas, xml.decode(), json_text.decode()


CASES = [case for case in [*all_cases(), *corpus_cases()] if case.conforms and "args" not in case.sections]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_output_is_valid(case):
    output_of(case.compile())
    xml = case.convert("xml")
    if xml.returncode != 0 and "xml" not in case.sections and b"XML" in xml.stderr:
        pytest.skip("the case is about a character that XML forbids")
    Schemas().check(output_of(xml), output_of(case.convert("json")))


TYPED = """format f null='-'
  'V 1' n::Integer x::Float ok::NumBool
  v::Integer?{3} w::Float?
  each r num=n
    g(a b::Integer) [c]
  chae
tamrof
"""


@pytest.mark.parametrize(
    ("xml_edit", "json_edit"),
    [
        (("V 1", "V 2"), ("V 1", "V 2")),
        (("<n>1<", "<n>1.5<"), ('"n":1', '"n":1.5')),
        (("<n>1</n>", "<n/>"), ('"n":1', '"n":null')),
        (("<n>1</n>", ""), ('"n":1,', "")),
        (("2.5", "2,5"), ("2.5", '"2.5"')),
        (("<ok>1", "<ok>true"), ("true", "1")),
        (("<v/>", ""), ("7,null", "7")),
        (("<v/>", "<v/><v/>"), ("7,null", "7,null,null")),
        (("<v/>", "<v>a</v>"), ("7,null", '7,"a"')),
        (("<b>4", "<b>four"), ('"b":4', '"b":"4"')),
        (("<a>p</a>", "<a>p</a><c/>"), ('"a":"p"', '"a":"p","c":""')),
    ],
)
def test_schemas_are_tight(xml_edit, json_edit):
    schemas, xml, json_text = check_description(TYPED, "V 1 1 2.5 1\n7 - 9\np 4\n")
    assert not schemas.accepts_xml(xml.replace(*xml_edit))
    assert not schemas.json.is_valid(json.loads(json_text.replace(*json_edit)))


@pytest.mark.parametrize(
    ("body", "data"),
    [
        ("n::Integer m::Integer?{2}", f"{'9' * 80} -{'1' * 80}"),
        ("x::Float...", "1D3 1.5-103 nan -inf +Infinity .5 1. 1e999"),
        ("x::Float?{2} b::NumBool?{2}", "1"),
        ("x? x", "a b"),
        ("x{2} x{3} x", "1 2 3 4 5 6"),
        ("x::Integer x::Float x::NumBool x", "1 1.5 0 a"),
        ("x(a::Integer) x(b a) x", "1 b a c"),
        ("f(f) f", "a b"),
        ("xs\neach x num=1\na\nchae", "a\nb"),
        ("g(_) x{0} h(_)...", "a b c"),
        ("each r num=0\na\nchae\nb", "b"),
        ("k\nif k == 1\nv::Integer\nelse\nv(a b)\nfi", "2\na b"),
        ("k\nif k == 1\nv::Integer\nelse\nv::Float...\nfi", "2\n1.5 2"),
        ("'a&b' '<\"\\>' 'é\u0085' 'a\tb'", 'a&b <"\\> é\u0085 a b'),
        ("x{6000}", "a " * 6000),
    ],
    ids=lambda text: text[:30],
)
def test_schemas_widen_where_they_must(body, data):
    schemas, _, _ = check_description(f"format f\n{body}\ntamrof\n", data)
    schemas.json.check_schema(schemas.json.schema)


@pytest.mark.parametrize(("length", "is_exact"), [(256, True), (257, False)])
def test_a_long_literal_is_any_string(length, is_exact):
    text = "a" * length
    schemas, xml, _ = check_description(f"format f\n'{text}'\ntamrof\n", text)
    assert schemas.accepts_xml(xml.replace(text, "b")) != is_exact
    assert schemas.json.is_valid({"literal": "b"}) != is_exact
    assert (text.encode() in output_of(run("belvm", "--describe", "fmt.bbc"))) == is_exact


def random_line(rng):
    """A line of a description and data for it, from so few names that they keep meeting."""
    name = rng.choice("abc")
    kind, word = rng.choice([("Integer", "7"), ("Float", "1.5"), ("NumBool", "1"), ("String", "w")])
    field = f"{name}::{kind}"
    count = rng.randrange(3)
    return rng.choice(
        [
            (field, word),
            (f'"!" {field}?', "! " + rng.choice([word, ""])),
            (f'"!" [{field}]', "! " + rng.choice([word, ""])),
            (f'"!" {field}...', "! " + f"{word} " * count),
            (f'"!" {field}?{{2}}', "! " + f"{word} " * count),
            (f"{rng.choice('abc')}({field})", word),
            (f'"!" {rng.choice("abc")}({field})...', "! " + f"{word} " * count),
            ("<a>", "w"),
            ("'L'", "L"),
        ]
    )


def random_block(rng, depth):
    lines, data = [], []
    for _ in range(rng.randint(1, 6 - 2 * depth)):
        choice = rng.random() if depth < 2 else 1
        if choice < 0.25:
            (yes, yes_data), (no, no_data) = random_block(rng, depth + 1), random_block(rng, depth + 1)
            flag = rng.randrange(2)
            lines += ["#k::Integer", "if #k == 1", *yes, "else", *no, "fi"]
            data += [str(flag), *(yes_data if flag else no_data)]
        elif choice < 0.35:
            body, body_data = random_block(rng, depth + 1)
            count = rng.randrange(3)
            lines += [f"each r num={count} as={rng.choice('abc')}", *body, "chae"]
            data += body_data * count
        else:
            line, words = random_line(rng)
            lines.append(line)
            data.append(words)
    return lines, data


@pytest.mark.parametrize("seed", range(60))
def test_schemas_cover_names_that_meet(seed):
    lines, data = random_block(random.Random(seed), 0)
    check_description(
        "\n".join(["format f", *lines, "tamrof", "format a", "b", "tamrof", ""]), "\n".join(data)
    )


SHAPES = """format f null='-'
  #c...
  x::Integer?{by=#c} g::(lo::Float "/" hi)?{by=#c}
  each r by=#c
    #k [$::Date]
  chae
  t::Time at::DateTime? a::Auto p::(u "/" v)? q::(u "/" v)?{2} w("<" $::Integer ">")
  each l num=3 merge=last
    if next("i")
      "i" tag::Integer...
    else if next("s")
      "s" tag...
    else
      "m" 'M' m(n::Integer)
    fi
  chae
  <one>
  <many>
  <nothing>
  each e num=2
    if next("n")
      "n" $::Integer
    else
      $(a b)
    fi
  chae
tamrof
format one
  $::Float
tamrof
format many
  $::Integer...
tamrof
format nothing
  #k [$]
tamrof
"""
SHAPES_DATA = """A B
1 - 0.5/h -
k 2024-02-29
k
06:12:00.5 2024-03-05T06:12+15:00 1e3 - - 1/2 <4>
s x
i 7
s y
2.5
8 9
k
n 1
a b
"""


@pytest.mark.parametrize(
    ("xml_edit", "json_edit"),
    [
        (('"A">1<', '"A">one<'), ('"A":1', '"A":"one"')),
        (("<q/>", ""), ('"q":[null,', '"q":[')),
        (("2024-02-29", "29.2.2024"), ("2024-02-29", "29.2.2024")),
        (("06:12:00.5", "6:12"), ("06:12:00.5", "6:12")),
        (("05T06", "05 06"), ("05T06", "05 06")),
        (("<w>4<", "<w>four<"), ('"w":4', '"w":{"value":4}')),
        (("<one>2.5", "<one>x"), ('"one":2.5', '"one":"x"')),
        (("<value>8", "<value>x"), ("[8,9]", '["x",9]')),
        (("<lo>0.5", "<lo>x"), ('"lo":0.5', '"lo":"x"')),
    ],
)
def test_schemas_of_shapes_and_dates_are_tight(xml_edit, json_edit):
    schemas, xml, json_text = check_description(SHAPES, SHAPES_DATA)
    assert not schemas.accepts_xml(xml.replace(*xml_edit))
    assert not schemas.json.is_valid(json.loads(json_text.replace(*json_edit)))


def test_the_outline_shows_the_shapes():
    compile_source(SHAPES.replace("format f ", "format f table=e "))
    lines = [
        " ".join(line.split())
        for line in output_of(run("belvm", "--describe", "fmt.bbc")).decode().splitlines()
    ]
    assert "x Integer, repeated, named by the data, may be missing" in lines
    assert "tag Integer, repeated, merged" in lines
    assert "$ Float" in lines
    assert lines[-1].endswith("makes a row is e.")
