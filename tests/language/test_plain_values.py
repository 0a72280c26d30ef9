"""A value that the quick tier takes for plain is copied with no second look, so it must not be mistaken."""

import csv
import io
import itertools
import json
import random
import re
import string
from xml.etree import ElementTree

import pytest
from helpers import compile_source, output_of, run


def texts_in(output, data):
    """The word, the repeat and the text of each record, as another program would read them."""
    flags = ["--raw-cells"] if output == "csv" else []
    text = output_of(run("belvm", "fmt.bbc", "--to", output, *flags, input=data)).decode()
    if output == "xml":
        return [[field.text for field in record] for record in ElementTree.fromstring(text).iter("r")]
    if output == "csv":
        csv.field_size_limit(len(text))
        rows = list(csv.reader(io.StringIO(text, newline="")))[1:]
        return [[word, *json.loads(more), rest] for word, more, rest in rows]
    records = json.loads(text)["rs"] if output == "json" else map(json.loads, text.splitlines())
    return [[record["word"], *record["more"], record["rest"]] for record in records]


def expect_texts(output, values, head="", line_end=""):
    compile_source(f"format f {head}\n each r end=EOF\n word more...\n rest::Text\n chae\ntamrof\n")
    data = "".join(f"{value} {value} {line_end}\n{value}\n" for value in values)
    assert texts_in(output, data) == [[value] * 3 for value in values]


OUTPUTS = pytest.mark.parametrize("output", ["xml", "json", "jsonl", "csv"])


@OUTPUTS
def test_each_sign_stays_text_at_any_place(output):
    places = [0, 1, 7, 8, 15, 16, 31, 32, 55, 56, 63, 64, 130]
    signs = string.punctuation + "é"
    expect_texts(
        output, ["x" * at + sign + "y" * after for sign in signs for at in places for after in (0, 9)]
    )


@OUTPUTS
def test_long_values_fill_the_output_buffer_to_any_level(output):
    chance = random.Random(5)
    expect_texts(
        output, [chance.choice("abc") * chance.randint(1, 1 << chance.randint(1, 18)) for _ in range(200)]
    )


@OUTPUTS
@pytest.mark.parametrize("sign", "#~")
def test_more_signs_of_comments_than_the_scanner_has_room_for(output, sign):
    head = " ".join(f"comment='{start}'" for start in "#!%;|^~")
    expect_texts(output, ["plain", "a&<b", 'a"b', "a\\b", "a,b"], head, f"{sign}note")


PLAIN = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")
NEAR_NUMBERS = [
    "".join(word) for length in range(1, 6) for word in itertools.product("01.-+eE", repeat=length)
]


@pytest.mark.parametrize("kind", ["Float", "Integer"])
@pytest.mark.parametrize(
    ("head", "items", "line"),
    [("", "x::{} _", "{} 1"), ("delim=','", "x::{} _", "{},1"), ("", "x::{}%5 _%2", "{:>5}+1")],
)
def test_both_tiers_judge_and_spell_a_number_alike(kind, head, items, line):
    compile_source(f"format f {head}\n each r end=EOF\n {items.format(kind)}\n chae\ntamrof\n")
    data = "".join(line.format(word) + "\n" for word in NEAR_NUMBERS)
    command = ["belvm", "fmt.bbc", "--to=jsonl", "--keep-going", f"--max-errors={len(NEAR_NUMBERS)}"]
    rows = run(*command, input=data).stdout.decode()
    assert rows == run(*command, "--trace", input=data).stdout.decode()  # a trace needs the general tier
    for word, row in zip(NEAR_NUMBERS, rows.splitlines(), strict=True):
        spelling = row.removeprefix('{"x":').removesuffix("}")
        assert spelling == "null" or PLAIN.fullmatch(spelling)
        assert (spelling == word) == bool(
            PLAIN.fullmatch(word) and (kind == "Float" or word.lstrip("-").isdigit())
        )
