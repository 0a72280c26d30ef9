"""belc and bellowsc as commands: their options, their files, and the syntax trees that they print."""

import json
import os
import pty
import re
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from cases import read_case
from helpers import BIN, ROOT, SAMPLES, as_bytes, compile_source, run

SMALL = "format f\n  a::Integer\ntamrof\n"
SMALL_XML = b"<f>\n  <a>1</a>\n</f>\n"
BROKEN = "format f\n  a{\ntamrof\n"
EXAMPLE = """\
format mytimefile
  'Version 42'
  title
  numitems
  each item num=numitems
    begintime endtime moreflag
    if moreflag == 1
      more1 more2 more3 more4
    fi
  chae
  lastupdatedby
tamrof

type
  numitems  Integer
  moreflag  NumBool
  more1     Float
epyt
"""


def write(name, text=SMALL):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(as_bytes(text))
    return name


def outcome(*argv, **options):
    done = run(*argv, **options)
    return done.returncode, done.stderr.decode()


def bytecode(source, *flags):
    done = run("belc", *flags, "-", input=source)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout


def files():
    return sorted(str(path) for path in Path().rglob("*") if path.is_file())


# ---- Where the result goes ----


@pytest.mark.parametrize(
    ("source", "flags", "result"),
    [
        ("sub/fmt.bel", [], "sub/fmt.bbc"),
        ("v1.2/fmt", [], "v1.2/fmt.bbc"),
        ("a.b.bel", ["-x"], "a.b"),
        ("fmt.bel", ["-o", "other"], "other"),
        ("-fmt.bel", ["--"], "-fmt.bbc"),
    ],
)
def test_the_name_of_the_result(source, flags, result):
    assert outcome("belc", *flags, write(source)) == (0, "")
    assert files() == sorted([source, result])
    assert run("belvm", "--", result, input="1\n").stdout == SMALL_XML


def test_an_error_leaves_the_older_result():
    write("fmt.bbc", "older")
    assert run("belc", write("fmt.bel", BROKEN)).returncode == 1
    assert files() == ["fmt.bbc", "fmt.bel"]
    assert Path("fmt.bbc").read_text() == "older"


def test_check_writes_nothing():
    done = run("belc", write("good.bel"), "--check")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert run("bellowsc", "--check", write("bad.bel", BROKEN)).returncode == 1
    assert files() == ["bad.bel", "good.bel"]


def test_each_source_is_compiled_and_the_worst_status_counts():
    assert run("belc", write("bad.bel", BROKEN), "missing.bel", write("good.bel")).returncode == 2
    assert files() == ["bad.bel", "good.bbc", "good.bel"]


@pytest.mark.parametrize("flags", [["-x"], ["-o", "fmt"], ["-o", "link"], ["--emit", "xml", "-o", "./fmt"]])
def test_the_source_is_never_overwritten(flags):
    Path("link").symlink_to(write("fmt"))
    message = "fmt: error: the output would overwrite the description\n  hint: name another file with -o\n"
    assert outcome("belc", "fmt", *flags) == (2, message)
    assert Path("fmt").read_text() == SMALL


def test_bytecode_is_not_sent_to_a_terminal():
    ends = pty.openpty()
    status, message = outcome("belc", write("fmt.bel"), "-o", "-", stdout=ends[1])
    for end in ends:
        os.close(end)
    assert (status, message.splitlines()[0]) == (2, "fmt.bel: error: bytecode is not written to a terminal")


# ---- Executables ----


@pytest.mark.parametrize("command", [["belc", "-x"], ["bellowsc"]])
def test_an_executable_converts_a_file(command):
    assert outcome(*command, write("fmt.bel")) == (0, "")
    assert Path("fmt").read_bytes().startswith(b"#!/usr/bin/env belvm\n")
    assert run("./fmt", write("data.txt", "1\n")).stdout == SMALL_XML
    assert run("./fmt", "--to", "json", input="1\n").stdout == b'{"a":1}\n'


@pytest.mark.skipif(" " in str(BIN) or len(str(BIN)) > 100, reason="the path does not fit a #! line")
def test_an_executable_runs_from_a_build_that_is_not_on_the_path():
    bare = {**os.environ, "PATH": "/nowhere"}
    assert outcome(BIN / "bellowsc", write("fmt.bel"), env=bare) == (0, "")
    assert run("./fmt", input="1\n", env=bare).stdout == SMALL_XML


def test_an_executable_with_no_belvm_in_sight_gets_a_notice():
    shutil.copy(BIN / "bellowsc", ".")
    status, message = outcome("./bellowsc", write("fmt.bel"), env={**os.environ, "PATH": "/nowhere"})
    assert (status, message) == (0, "fmt: notice: it runs only where belvm is on PATH\n")


# ---- The bytes ----


def test_the_example_is_compact():
    assert len(bytecode(EXAMPLE, "--strip")) <= 300


def test_only_the_base_name_is_stored_and_not_even_that_when_stripped():
    def compiled(path, *flags):
        return run("belc", write(path, EXAMPLE), "-o", "-", *flags).stdout

    assert compiled("one/fmt.bel") == compiled(Path("two/fmt.bel").resolve()) != compiled("other.bel")
    assert (
        compiled("one/fmt.bel", "--strip") == compiled("other.bel", "--strip") == bytecode(EXAMPLE, "--strip")
    )


def test_a_name_that_is_not_utf8_still_gives_valid_bytecode():
    assert outcome("belc", write(os.fsdecode(b"caf\xe9.bel")), "-o", "fmt.bbc") == (0, "")
    assert run("belvm", "fmt.bbc", input="1\n").stdout == SMALL_XML


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_form_of_the_source_changes_nothing(encoding, line_end):
    source = "// Zoë\nformat f\n  'é𝄞' a\ntamrof\n"
    assert bytecode(("\ufeff" + source.replace("\n", line_end)).encode(encoding)) == bytecode(source)


def test_the_two_spellings_give_the_same_code():
    earlier = "f::Name\n#r::Integer\neach r\n  a::Float\nchae"
    later = "type\n#r Integer\na Float\nepyt\nformat f\n#r\neach r num=#r\na\nchae\ntamrof\n"
    assert bytecode(earlier, "--strip") == bytecode(later, "--strip")


@pytest.mark.parametrize(
    ("body", "mnemonics"),
    [
        ("a b::Float", "line field field end_line"),
        ("a{2 * 3}", "line repeat field end end_line"),
        ("each r num=1 case=exact\na\nchae", "repeat record line field end_line end end"),
    ],
)
def test_a_line_pays_for_nothing_that_it_does_not_use(body, mnemonics):
    compile_source(f"format f\n{body}\ntamrof\n", "--strip")
    listing = run("belvm", "--disassemble", "fmt.bbc").stdout.decode()
    assert re.findall(r"^ *\d+ +([a-z_]+)\b", listing[listing.rindex("\ncode") :], re.M) == [
        "format",
        *mnemonics.split(),
        "end",
    ]


# ---- Files that cannot be used ----


@pytest.mark.parametrize(
    ("contents", "first_line"),
    [
        (b"", "fmt.bel:1:1: error: the description has no format"),
        (b"\x7fELF\x02\x01\x01\x00\x00", "fmt.bel:1:8: error: this is not a text file: it has a NUL byte"),
        (SMALL.encode("utf-16-le"), "fmt.bel:1:2: error: this is not a text file: it has a NUL byte"),
        (b"format f\n  'caf\xe9'\n", "fmt.bel:2:7: error: this is not valid UTF-8"),
        (b"\xff\xfef\x00\x00\xd8", "fmt.bel:1:2: error: this is not valid UTF-16"),
        (b"\xfe\xff\x00f\x00", "fmt.bel:1:2: error: this is not valid UTF-16"),
        (b"#!/usr/bin/env belvm\n\x89BBC\r\n\x1a\n", "fmt.bel: error: this is bytecode, not a description"),
    ],
)
def test_a_source_that_is_no_description(contents, first_line):
    status, message = outcome("belc", write("fmt.bel", contents))
    assert (status, message.splitlines()[0], message.count("error:")) == (1, first_line, 1)
    assert re.search(r"^  hint: ", message, re.M)
    assert re.fullmatch(r"[^\x00-\x09\x0b-\x1f\x7f]*", message)
    assert files() == ["fmt.bel"]


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        (["missing.bel"], "missing.bel: error: cannot open: No such file or directory"),
        (["sub"], "sub: error: this is a folder, not a file\n  hint: name the files in it"),
        (["sub/f.bel", "-o", "sub"], "sub: error: cannot write: Is a directory"),
        (["sub/f.bel", "-o", "no/f.bbc"], "no/f.bbc: error: cannot write: No such file or directory"),
        (["sub/f.bel", "-o", "/dev/full"], "/dev/full: error: cannot write: No space left on device"),
    ],
)
def test_a_file_that_cannot_be_read_or_written(argv, message):
    write("sub/f.bel")
    assert outcome("belc", *argv) == (2, message + "\n")


@pytest.mark.skipif(os.geteuid() == 0, reason="root reads any file")
def test_an_unreadable_source():
    Path(write("fmt.bel")).chmod(0)
    assert outcome("belc", "fmt.bel") == (2, "fmt.bel: error: cannot open: Permission denied\n")


@pytest.mark.parametrize("flags", [["--emit", "xml"], ["--help"]])
def test_a_full_standard_output(flags):
    with Path("/dev/full").open("wb") as full:
        result = outcome("belc", write("fmt.bel"), *flags, stdout=full)
    assert result == (2, "<stdout>: error: cannot write: No space left on device\n")


# ---- Options ----


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("", "no description to compile"),
        ("a.bel --frob", "unknown or ambiguous option --frob"),
        ("a.bel -q", "unknown option -q"),
        ("a.bel -o", "-o needs a value"),
        ("a.bel --output=", "-o needs a value"),
        ("a.bel --strip=yes", "--strip takes no value"),
        ("a.bel --emit json", '--emit takes xml or sexp, not "json"'),
        ("a.bel --errors xml", '--errors takes text or json, not "xml"'),
        ("a.bel --check -o b", "--check cannot be used with -o"),
        ("a.bel --emit xml -x", "--emit cannot be used with -x"),
        ("a.bel b.bel -o c", "-o takes one description, not 2"),
    ],
)
def test_wrong_use(argv, message):
    assert outcome("belc", *argv.split()) == (2, f"belc: error: {message}\n  hint: try 'belc --help'\n")


@pytest.mark.parametrize("command", ["belc", "bellowsc"])
def test_help_and_version(command):
    assert b"Examples:\n  belc " in run(command, "--help").stdout
    assert re.fullmatch(rf"{command} \(Bellows\) \d+\.\d+\.\d+\n", run(command, "--version").stdout.decode())


def test_errors_as_json():
    write("a.bel", "format f\n  a::Flaot\ntamrof\ntype\n  b Float\nepyt\n")
    status, printed = outcome("belc", "--errors", "json", "a.bel")
    found = [json.loads(line) for line in printed.splitlines()]
    assert status == 1
    assert [(each["severity"], each["file"], each["line"], each["column"]) for each in found] == [
        ("error", "a.bel", 2, 6),
        ("warning", "a.bel", 5, 3),
    ]
    assert found[0]["hint"] == "did you mean `Float`?"


@pytest.mark.parametrize("argv", ["--no-such --errors json", "--errors json absent.bel"])
def test_other_failures_as_json(argv):
    status, printed = outcome("belc", *argv.split())
    assert (status, json.loads(printed)["severity"]) == (2, "error")


def test_emit_can_be_shortened_to_one_letter():
    assert bytecode(SMALL, "--e", "sexp").startswith(b"(description")


@pytest.mark.parametrize(
    ("line", "version"),
    [
        ('with skip htiw Date "a\\tb" a?%2', 1),
        ("check next(Auto a)", 1),
        ('a "\\x3B"', 2),
        ("a::Auto", 2),
        ("$", 2),
        ("a%(2)", 2),
        ("with wrap=on\na\nhtiw", 2),
        ("each r num=1 delim='||'\na\nchae", 2),
        ("each r num=1 quote='\"' quote='|'\na\nchae", 2),
        ("each r num=1 scale=''\na\nchae", 2),
    ],
)
def test_only_an_addition_needs_version_2(line, version):
    assert bytecode(f"format f\n{line}\n")[8] == version


@pytest.mark.parametrize(("encoding", "version"), [("latin1", 1), ("GBK", 2), ("CP949", 2), ("ASCII", 2)])
def test_an_encoding_needs_the_version_that_has_it(encoding, version):
    write("a.bbc", bytecode(f"format f encoding='{encoding}'\na\n"))
    assert Path("a.bbc").read_bytes()[8] == version
    assert run("belvm", "a.bbc", "--to", "json", input="x\n").stdout == b'{"a":"x"}\n'


# ---- Syntax trees ----


def read_sexp(text):
    """Builds the elements that the same tree has in XML."""
    stack = [ET.Element("top")]
    pattern = r'\((\w+)|:(\w+) (?:(\d+)|"((?:[^"\\]|\\.)*)")|\)'
    assert not re.sub(pattern, "", text).strip()
    for element, attribute, number, string in re.findall(pattern, text):
        if element:
            stack.append(ET.SubElement(stack[-1], element))
        elif attribute:
            plain = re.sub(r"\\x(\w+);|\\(.)", lambda m: m[2] or chr(int(m[1], 16)), string)
            stack[-1].set(attribute, number or plain)
        else:
            stack.pop()
    (top,) = stack
    return top[0]


def outline(element):
    return element.tag, element.attrib, [outline(child) for child in element]


@pytest.mark.parametrize("name", ["every-construct", "every-value-and-shape"])
def test_the_tree_has_every_construct(name):
    case = read_case(ROOT / f"tests/cases/compiler/{name}.case")
    expected = (ROOT / f"tests/cases/compiler/{name}.sexp").read_bytes()
    assert bytecode(case.sections["fmt.bel"], "--emit", "sexp") == expected


def test_both_notations_hold_the_same_tree():
    awkward = 'format f\n  \'<a b="&\\">\t\u0085é\' "\\t\\\\x"\ntamrof\n'
    for source in [awkward, *(path.read_bytes() for path in SAMPLES.glob("*/*.bel"))]:
        xml, sexp = (bytecode(source, "--emit", notation).decode() for notation in ("xml", "sexp"))
        assert outline(ET.fromstring(xml)) == outline(read_sexp(sexp))
    assert (
        ET.fromstring(bytecode(awkward, "--emit", "xml")).find(".//literal").get("text")
        == '<a b="&\\">\t\u0085é'
    )


@pytest.mark.parametrize("source", [BROKEN, "format f\n  a{n}\n", "format f\n  '\x1b'\n"])
def test_no_tree_is_printed_after_an_error(source):
    done = run("belc", "--emit", "xml", "-", input=source)
    assert (done.returncode, done.stdout) == (1, b"")
    assert done.stderr.startswith(b"<stdin>:2:")
