"""belvm --describe and --source."""

from helpers import compile_source, output_of, run

SOURCE = """format log encoding='latin1'
  'Log 2' title::Text
  #n::Integer _ x::Float? x::Float?{3}
  each entry num=#n as=entries
    kind at(hour::Integer minute::Integer)...
    if kind == 'more'
      <note>
    fi
  chae
tamrof
format note
\ttext::Raw
tamrof
"""


def view(option):
    return output_of(run("belvm", option, "fmt.bbc")).decode()


def test_outline_has_a_line_for_all_that_is_output():
    compile_source(SOURCE)
    assert view("--describe").splitlines() == [
        "log                         format",
        "  literal                   'Log 2'",
        "  title                     Text",
        "  x                         Float, may be missing",
        '  x                         Float, repeat of 3, may be missing, "x_2" in JSON',
        "  entries                   list",
        "    entry                   record",
        "      kind                  untyped",
        "      at                    group, repeated",
        "        hour                Integer",
        "        minute              Integer",
        "      note                  <note>, conditional",
        "",
        "note                        format",
        "  text                      Raw",
        "",
        "The data's encoding is ISO-8859-1.",
    ]


def test_source_comes_back_as_written():
    compile_source(SOURCE)
    assert view("--source") == SOURCE


def test_stripped_bytecode_says_that_it_has_no_source():
    compile_source(SOURCE, "--strip")
    done = run("belvm", "--source", "fmt.bbc")
    assert (done.returncode, done.stdout) == (2, b"")
    assert b"error: this bytecode holds no source\n  hint: it was compiled with --strip" in done.stderr


def test_no_view_can_steer_a_terminal():
    compile_source("format f // \x1b[2J\u202e\n  'a\x9bb'\ntamrof\n")
    assert view("--source") == "format f // \\x1B[2J\\u202E\n  'a\\u009Bb'\ntamrof\n"
    for option in ("--describe", "--schema=xsd", "--schema=json", "--disassemble"):
        assert view(option).isascii()
