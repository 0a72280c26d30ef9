"""`newline`, `fallback`, `widths` and `fold` on random files, against a plain model of each."""

import json
import os
import random
import re
from pathlib import Path

import pytest
from helpers import compile_source, run

LINE_END = r"(?:\r\n|\r|\n)"


def describe(qualifiers, items="t::Raw"):
    compile_source(f"format f {qualifiers}\n  each r end=EOF\n    {items}\n  chae\ntamrof\n")


def read(data, *options):
    """The rows and the messages, which must depend neither on the size of a read nor on the tier."""
    Path("data.txt").write_bytes(data)
    command = ["belvm", "fmt.bbc", "data.txt", "--to=jsonl", *options]
    whole, *others = [
        run(*command, env={**os.environ, "BELLOWS_READ_SIZE": size}) for size in ("", "1", "77")
    ]
    for other in others:
        assert (other.stdout, other.stderr) == (whole.stdout, whole.stderr)
    assert run(*command, "--trace").stdout == whole.stdout
    return [json.loads(line) for line in whole.stdout.splitlines()], whole.stderr.decode()


def random_text(pieces, length=3000):
    return "".join(random.Random(1).choices(pieces, k=length)) + "z"


@pytest.mark.parametrize(
    ("written", "mark"), [("'~'", "~"), ("'~é~'", "~é~"), (r'"\n"', "\n"), (r'"\r\n"', "\r\n")]
)
def test_a_mark_ends_a_line(written, mark):
    text = random_text(["a", "word" * 7, " ", "é", "~", "\r", "\n", mark])
    describe(f"newline={written}")
    lines = re.split(mark + ("" if mark.endswith("\n") else LINE_END + "?"), text)
    assert read(text.encode()) == ([{"t": line} for line in lines], "")


def test_a_line_end_that_ends_no_line_is_part_of_a_word():
    lines = [["a" * length + "\n", "b\rc"] for length in range(1, 130)]
    for qualifiers, gap in [("", " "), ("delim='*'", "*")]:
        describe(f"newline='~' {qualifiers}", "a b")
        assert read("~".join(map(gap.join, lines)).encode()) == ([{"a": a, "b": b} for a, b in lines], "")


@pytest.mark.parametrize("length", [1, 7, 20])
def test_a_length_ends_a_line(length):
    text = random_text(["a", "word" * 3, " ", "é", "😀", "\t", "\r", "\n"])
    describe(f"newline={length}")
    lines = re.findall(f"(?s)(?=.)([^\r\n]{{0,{length}}}){LINE_END}?", text)
    assert read(text.encode()) == ([{"t": line} for line in lines], "")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("UTF-8", "é日😀a"),
        ("UTF-16LE", "é😀a"),
        ("UTF-16BE", "ab"),
        ("cp932", "日ｶﾞa"),
        ("EUC-JP", "日ｶ丂a"),
        ("GB18030", "中ß😀a"),
        ("cp037", "éa"),
    ],
)
def test_bytes_are_those_of_the_encoding(encoding, text):
    size, digit = len(text.encode(encoding)), len("1".encode(encoding))
    describe(
        f"widths=bytes newline={size + 3 * digit}",
        f"t%{size} n::Integer@{size + digit + 1}-{size + 3 * digit}",
    )
    data = (f"{text}x12" * 3).encode(encoding)
    assert read(data, "--encoding", encoding) == ([{"t": text, "n": 12}] * 3, "")


@pytest.mark.parametrize(("qualifiers", "end"), [("", b"\r\n"), ("newline='~'", b"~"), ("newline=6", b"")])
def test_each_line_falls_back_alone_with_one_notice(qualifiers, end):
    lines = [b"abcd12", "éé34".encode(), b"\xe9\x80cd56"] * 300
    describe(f"fallback='Windows-1252' widths=bytes {qualifiers}", "t%4 n::Integer%2")
    rows, messages = read(end.join(lines))
    assert rows == [{"t": "abcd", "n": 12}, {"t": "éé", "n": 34}, {"t": "é€cd", "n": 56}] * 300
    assert messages.startswith("data.txt:3:1: notice: ") and messages.count("notice") == 1


def test_a_late_fallback_in_a_long_file():
    describe("fallback='latin1'")
    Path("data.txt").write_bytes((b"plain\n" * 200_000 + b"\xe9\n") * 2)
    done = run("belvm", "fmt.bbc", "data.txt", "--to=csv")
    assert done.stdout == b"t\r\n" + (b"plain\r\n" * 200_000 + "é\r\n".encode()) * 2
    assert done.stderr.startswith(b"data.txt:200001:1: notice: ") and done.stderr.count(b"notice") == 1


def test_folds():
    text = "a" + random_text(["a", "é", " ", "+", "\n", "\n ", "\r\n+", "\n+&"])
    describe("fold=' ' fold='+' fold='+&'")
    lines = re.split(LINE_END, re.sub(LINE_END + r"(\+&|\+| )", "", text))
    assert read(text.encode()) == ([{"t": line} for line in lines], "")


@pytest.mark.parametrize("wrong", [1, 2, 63, 64, 65, 128, 199, 200])
def test_a_place_in_a_line_of_many_parts(wrong):
    parts = [
        ("+&" if number % 3 else "+") + " " * number + ("x" if number == wrong else "1")
        for number in range(1, 201)
    ]
    describe("fold='+' fold='+&' comment='*'", "n::Integer...")
    _, messages = read("\n* remark\n".join(["0", *parts]).encode())
    assert messages.startswith(f"data.txt:{2 * wrong + 1}:{len(parts[wrong - 1])}: error: ")


@pytest.mark.parametrize("wrong", [b"x" * 200, b"\xff", b"\xff" * 200], ids=len)
def test_an_unreadable_line_does_not_spoil_the_one_before(wrong):
    describe("fold=' '")
    rows, messages = read(b"a\n b\n" + wrong + b"\n", "--max-line=50")
    assert rows == [{"t": "ab"}] and messages.startswith("data.txt:3:1: error: ")
