"""Long runs of blank lines: dropped where nothing can read them, and otherwise kept, up to a limit."""

import json

import pytest
from helpers import compile_source, run

PAST_THE_LIMIT = 17 << 20
BLANK = b" " * 1023 + b"\n"


def read(body, data, *flags, head="", more=""):
    compile_source(f"format f {head}\n{body}\ntamrof\n{more}")
    return run("belvm", "fmt.bbc", "--to", "json", "--max-line", "2000", *flags, input=data)


@pytest.mark.parametrize(
    ("head", "body", "more"),
    [
        ("", "each r end=EOF\n n::Integer\n t::Text\n chae", ""),
        ("", "each r end='END' sep='--'\n n::Integer\n t::Text\n chae", ""),
        ("", 'each r until=next("END")\n if next(Float)\n n::Float\n else\n n::Integer\n fi\n t\n chae', ""),
        ("", "each r end=EOF\n <g>\n chae", "format g\n n::Integer\n t\ntamrof\n"),
        ("wrap=on", "each r end=EOF\n n::Integer t\n chae", ""),
        ("wrap=on", "n::Integer 't' v::Integer...", ""),
    ],
)
def test_blank_lines_that_nothing_can_read_are_not_kept(head, body, more):
    lines = PAST_THE_LIMIT // len(BLANK)
    done = read(body, b"1\nt\n" + BLANK * lines + b" x\n", head=head, more=more)
    assert done.stderr.startswith(f"<stdin>:{lines + 3}:2: error: expected Integer".encode())


@pytest.mark.parametrize(
    "body",
    [
        "each r end=EOF\n t::Text\n chae",
        "each r end=EOF\n each s end=''\n t\n chae\n chae",
    ],
)
def test_blank_lines_that_may_be_read_are_kept(body):
    done = read(body, b"\n" * 200_000 + b"x\n")
    assert len(json.loads(done.stdout)["rs"]) == 200_001

    done = read(body, BLANK * (2 * PAST_THE_LIMIT // len(BLANK)) + b"x\n")
    assert done.returncode == 1
    assert b"1:1: error: a comment, a quote or a run of blank lines from here on is longer" in done.stderr


def test_comments_of_an_inner_layout_are_kept_for_the_outer_one():
    body = "each r while=next(Integer) comment='#'\n n\n chae\n each s end=EOF\n t\n chae"
    done = read(body, b"1\n" + b"#\n" * 100_000 + b"x\n")
    assert len(json.loads(done.stdout)["ss"]) == 100_001


def test_a_joined_line_without_end_is_named_as_a_cause():
    compile_source("format f join='+'\n each r end=EOF\n t\n chae\ntamrof\n")
    data = (b"x" * 999 + b"+\n") * (2 * PAST_THE_LIMIT // 1000)
    done = run("belvm", "fmt.bbc", "--check", "--max-line", str(1 << 24), input=data)
    assert done.returncode == 1
    assert b"joined line" in done.stderr
