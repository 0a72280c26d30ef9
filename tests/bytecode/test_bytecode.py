"""The .bbc file: what released files give, and how a damaged or foreign one is refused."""

import os
from pathlib import Path

import pytest
from bbc import MAGIC, OPCODES, assemble, assemble_sections, in_root, pack
from cases import read_case
from helpers import ROOT, compile_source, run

RELEASED = sorted((ROOT / "tests" / "bytecode").glob("v*/*/*.bbc"))
EXAMPLE = read_case(ROOT / "tests" / "cases" / "original" / "report-typed.case")
# Numbers of the first touch columns that it passes over, and the second reads a line in its fallback.
WITH_A_MESSAGE = ("ach", "fallback")
SMALLEST = assemble(in_root(""))


@pytest.fixture
def example():
    compile_source(EXAMPLE.sections["fmt.bel"], "--strip")
    return Path("fmt.bbc").read_bytes()


def load(file, *arguments):
    Path("fmt.bbc").write_bytes(file)
    return run("belvm", "fmt.bbc", *arguments)


@pytest.mark.parametrize("file", RELEASED, ids=lambda file: f"{file.parts[-3]}/{file.stem}")
def test_a_released_file_gives_what_it_gave(file):
    for output in ("xml", "json"):
        done = run("belvm", file, file.with_name("data.txt"), "--to", output)
        assert done.returncode == 0, done.stderr.decode()
        assert bool(done.stderr) == (file.stem in WITH_A_MESSAGE)
        assert done.stdout == file.with_name(f"result.{output}").read_bytes()


def test_the_released_files_use_every_instruction():
    listings = b"".join(
        run("belvm", file, "--disassemble").stdout.partition(b"\ncode\n")[2] for file in RELEASED
    )
    assert {line.split()[1].decode() for line in listings.splitlines()} == set(OPCODES)


def test_the_example_is_compact(example):
    assert len(example) <= 300
    assert run("belvm", "fmt.bbc", input=EXAMPLE.data).stdout == EXAMPLE.sections["xml"]


# unit/test_damage.c tries every length, and every value of every byte.
def test_a_cut_or_changed_example_exits_3(example):
    for at in [*range(14), *range(14, len(example), 16), len(example) - 1]:
        for damaged in example[:at], example[:at] + bytes([example[at] ^ 1]) + example[at + 1 :]:
            done = load(damaged)
            assert (done.returncode, done.stdout) == (3, b""), at


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (b"", "the file is empty, so it is not bytecode"),
        (SMALLEST[:5], "the bytecode is cut short"),
        (SMALLEST[:-1], "the bytecode is damaged or cut short: its checksum is wrong"),
        (SMALLEST.replace(b"\r\n", b"\n"), "the bytecode was damaged by a transfer in text mode"),
        (SMALLEST.decode("latin-1").encode(), "the bytecode was damaged by a transfer in text mode"),
        (b"format f\r\n  x\r\ntamrof\r\n", "this is a description, not bytecode"),
        (b"f::Name\nx", "this is a description, not bytecode"),
        (b"1 2 3\n", "this is not Bellows bytecode"),
        (b"#!/bin/sh", "this is not Bellows bytecode"),
        (pack({}, version=0), "the bytecode is damaged: there is no format version 0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_message_says_what_the_file_is(file, message):
    done = load(file)
    assert done.returncode == 3
    assert done.stderr.decode().splitlines()[0] == f"fmt.bbc: error: {message}"


@pytest.mark.parametrize("version", [3, 256])
def test_a_newer_version_is_named_whatever_follows_it(version):
    done = load(MAGIC + version.to_bytes(2, "little") + b"anything")
    assert done.returncode == 3
    assert done.stderr.decode() == (
        f"fmt.bbc: error: the bytecode is from a newer release: it has format version {version}, "
        "and this release reads up to 2\n"
        "  hint: install a newer Bellows, or compile the description with this one\n"
    )


def test_an_interpreter_line_and_unknown_sections_are_passed_over():
    sections = {**assemble_sections(in_root("")), 67: b"\xff", 2**32 - 1: b"later"}
    assert load(b"#!/usr/bin/env belvm\n" + pack(sections)).stdout == b"<f>\n</f>\n"


def test_the_bytes_do_not_depend_on_the_folder_or_the_locale():
    Path("deep").mkdir()
    Path("deep/fmt.bel").write_bytes(EXAMPLE.sections["fmt.bel"])
    run("belc", Path("deep/fmt.bel").resolve(), env={**os.environ, "LC_ALL": "C", "TZ": "Asia/Tokyo"})
    compile_source(EXAMPLE.sections["fmt.bel"])
    assert Path("deep/fmt.bbc").read_bytes() == Path("fmt.bbc").read_bytes()


def test_the_disassembly_shows_every_table():
    file = assemble(
        r""".encoding b'UTF-8'; .name b'a\x1b.bel'; .lists 3 w'a b' p',' n'1'; .lists 1 w'NA'
        .layouts 7 7 0 ';' 1 '"' 2 '^' 3 '&' 4 '()' 5 '/*' 6 '*/'
        format format:f 1 1
          line 1; field Float:x,key=y,nulls=2 1 1; match 0 p'\x07' 0; take R0 3
          check 'why'; compare 3 r0 k'1.5'; end
          if; call call:f,format=0,hidden; else; move 0 s'z'; end
        end"""
    )
    assert load(file, "--disassemble").stdout.decode() == (
        r"""bytecode version 1
source a\x1B.bel
encoding UTF-8

lists
    1  'a b' "," 1
    2  'NA'

layouts
    1  delim=';' quote='"' escape='^' join='&' punct='()' comment='/*' comment_end='*/' """
        r"""wrap=on case=ignore decimal=','

shape
    0  format  f
    1  Float   x parent=0 key=y optional nulls=2
    2  call    f parent=0 format=0 hidden

code
    0  format 0:f, 1, 1
    1    line any
    2    field 1:x, r0, list 1
    3    match -, "\x07", -
    4    take root.r0, end|punctuation
    5    check 'why'
    6      compare <=, r0, 1.5
    7    end
    8    if
    9      call 2:f
   10    else
   11      move r0, 'z'
   12    end
   13  end
"""
    )
