"""belvm's command line, and what each option that is about one file does."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from belvm_helpers import BAD, CSV, GOOD, JSON, JSONL, MISMATCH, XML, belvm, environment, outcome, read, write
from belvm_helpers import stock as stock
from helpers import BIN, SAMPLES, compile_source, run
from terminal import Terminal


@pytest.mark.parametrize(
    "arguments",
    [
        "fmt.bbc good.txt --to json",
        "--to json fmt.bbc good.txt",
        "fmt.bbc --to=json good.txt",
        "--to xml --to JSON fmt.bbc good.txt",
        "--to json -- fmt.bbc --check",
        "--to json fmt.bbc -",
        "--to json fmt.bbc",
    ],
)
def test_options_stand_anywhere(arguments):
    write("--check", GOOD)
    done = run("belvm", *arguments.split(), input=GOOD, env=environment(POSIXLY_CORRECT="1"))
    assert outcome(done) == (0, JSON, "")


def test_bytecode_may_come_from_standard_input():
    assert outcome(run("belvm", "-", "good.txt", input=Path("fmt.bbc").read_bytes())) == (0, XML, "")


def test_help_and_version():
    status, text, messages = belvm("--help")
    assert (status, messages) == (0, "")
    assert text.startswith("Usage: belvm") and "Examples:" in text
    assert max(map(len, text.splitlines())) <= 80
    assert belvm("-h") == (0, text, "")
    assert re.fullmatch(r"belvm \(Bellows\) \d+\.\d+\.\d+\n", belvm("--version")[1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "name a data file, a .bbc file, or a format with --from"),
        ("fmt.bbc --nope", "unknown or ambiguous option --nope"),
        ("fmt.bbc --max", "unknown or ambiguous option --max"),
        ("fmt.bbc -z", "unknown option -z"),
        ("fmt.bbc --\x1b[2J", "unknown or ambiguous option --\\x1B[2J"),
        ("fmt.bbc --to", "--to needs a value"),
        ("fmt.bbc --output=", "--output needs a value"),
        ("fmt.bbc --check=yes", "--check takes no value"),
        ("fmt.bbc --to yaml", '--to takes xml, json, jsonl, csv, arrow, parquet or table, not "yaml"'),
        ("fmt.bbc --schema dtd", '--schema takes xsd or json, not "dtd"'),
        ("fmt.bbc --errors xml", '--errors takes text or json, not "xml"'),
        ("fmt.bbc -j 0", '--jobs takes a whole number from 1, not "0"'),
        ("fmt.bbc --max-depth 0", '--max-depth takes a whole number from 1 to 2147483647, not "0"'),
        ("fmt.bbc --max-line 1k", '--max-line takes a whole number from 1 to 2147483647, not "1k"'),
        ("fmt.bbc --max-errors 3", "--max-errors needs --keep-going"),
        ("fmt.bbc --select item", "--select needs --to jsonl, csv, arrow, parquet or table"),
        ("fmt.bbc --raw-cells", "--raw-cells needs --to csv"),
        ("fmt.bbc --check -o out", "--check cannot be used with --output"),
        ("fmt.bbc -o a --output-dir b", "--output cannot be used with --output-dir"),
        ("fmt.bbc --describe --source", "--describe cannot be used with --source"),
        ("fmt.bbc --describe good.txt", 'no data is read with these options, so "good.txt" is too much'),
        (
            "fmt.bbc -o a.xml.gz",
            "belvm does not compress; for a .gz file, pipe the output through a compressor",
        ),
        ("fmt.bbc --check - -", "standard input can be read only once"),
        ("-", "standard input can be read only once"),
        (
            "fmt.bbc good.txt bad.txt",
            "several files need --check, --output-dir, or --to jsonl, csv, arrow, parquet or table",
        ),
        (
            "fmt.bbc --output-dir out",
            "--output-dir names each result after its file, so it cannot read standard input",
        ),
    ],
)
def test_wrong_use(arguments, message):
    expected = f"belvm: error: {message}\n  hint: try 'belvm --help'\n"
    assert outcome(run("belvm", *arguments.split())) == (2, "", expected)


@pytest.mark.parametrize(("name", "result"), [("xml", XML), ("json", JSON), ("jsonl", JSONL), ("csv", CSV)])
def test_format_is_chosen_by_option_or_extension(name, result):
    assert belvm("good.txt", "--to", name) == (0, result, "")
    assert belvm("good.txt", "-o", f"out.{name.upper()}") == (0, "", "")
    assert read(f"out.{name.upper()}") == result
    belvm("good.txt", "-o", "out.csv", "--to", name)
    assert read("out.csv") == result


def test_a_mismatch_leaves_what_matched():
    assert belvm("bad.txt") == (1, XML[: XML.index("      <amount>2")], MISMATCH)
    assert belvm("bad.txt", "--to", "csv") == (1, "name,amount\r\nnut,1\r\n", MISMATCH)


def test_a_message_starts_its_own_line_where_it_meets_the_output():
    output = belvm("bad.txt", "--to=json")[1]
    assert not output.endswith("\n")
    assert belvm("bad.txt", "--to=json", stderr=subprocess.STDOUT)[1] == f"{output}\n{MISMATCH}"
    assert belvm("bad.txt", "--to=json")[2] == MISMATCH


def test_an_extension_of_another_format_gets_a_notice():
    notice = "a.xlsx: notice: this file gets XML, in spite of its name\n"
    notice += "  hint: 'belvm --list-outputs' lists what --to takes\n"
    assert belvm("good.txt", "-o", "a.xlsx") == (0, "", notice)
    assert belvm("good.txt", "-o", "a.xlsx", "--to=csv") == belvm("good.txt", "-o", "a.out") == (0, "", "")


def test_check_gives_the_verdict_of_xml():
    assert belvm("--check", "good.txt") == (0, "", "")
    assert belvm("--check", "bad.txt") == (1, "", MISMATCH)
    assert belvm("--to", "json", input="a\x01 1\n")[0] == 0
    assert belvm("--check", input="a\x01 1\n")[::2] == belvm(input="a\x01 1\n")[::2] != (0, "")


def test_select_chooses_the_row():
    compile_source("format f\n  each a end=''\n    x\n  chae\n  each b end=EOF\n    y\n  chae\ntamrof\n")
    assert belvm("--to", "jsonl", "--select", "b", input="1\n\n2\n") == (0, '{"y":"2"}\n', "")
    status, output, messages = belvm("--to", "jsonl", "--select", "c", input="1\n\n2\n")
    assert (status, output) == (2, "") and '"c"' in messages


def test_raw_cells():
    status, output, messages = belvm("--to", "csv", input="=A1 1\n")
    assert (status, output) == (0, "name,amount\r\n'=A1,1\r\n") and "--raw-cells" in messages
    assert belvm("--to", "csv", "--raw-cells", input="=A1 1\n") == (0, "name,amount\r\n=A1,1\r\n", "")


def test_keep_going_reports_up_to_max_errors():
    status, output, messages = belvm("--keep-going", "--max-errors", "2", "--to", "jsonl", input=BAD * 5)
    assert status == 1
    assert output == '{"name":"nut","amount":1}\n{"name":"bolt","amount":null}\n' * 5
    assert re.findall(r"^<stdin>:(\d+):6: error", messages, re.M) == ["2", "4"]
    assert re.search(r"^<stdin>: error: .*\b5\b", messages, re.M)
    assert belvm("--keep-going", "good.txt") == (0, XML, "")


def test_errors_as_json():
    status, _, messages = belvm("--errors", "json", "bad.txt")
    error = json.loads(messages)
    assert (status, error["file"], error["line"], error["column"]) == (1, "bad.txt", 2, 6)
    assert (error["field"], error["expected"], error["found"]) == ("amount", "Integer", "two")
    assert belvm("--errors", "text", "bad.txt")[2] == MISMATCH


@pytest.mark.parametrize(
    "arguments",
    ["--nope", "missing.txt", "good.txt -o /dev/full", "--check --keep-going -j2 bad.txt bad.txt"],
)
def test_every_kind_of_error_can_be_json(arguments):
    messages = belvm(*arguments.split(), "--errors=json")[2]
    assert {json.loads(line)["severity"] for line in messages.splitlines()} == {"error"}


def test_trace_goes_to_standard_error():
    status, output, trace = belvm("--trace", "good.txt")
    assert (status, output) == (0, XML)
    assert "bolt 2" in trace and "name amount::Integer" in trace


def test_max_line():
    assert belvm("--check", "--max-line", "6", "good.txt") == (0, "", "")
    status, _, messages = belvm("--check", "--max-line", "5", "good.txt")
    assert status == 1 and messages.startswith("good.txt:2:") and "--max-line" in messages


def test_max_depth():
    compile_source("format f\n  <g>\ntamrof\nformat g\n  x::Integer\n  if x == 1\n    <g>\n  fi\ntamrof\n")
    assert belvm("--check", "--max-depth", "3", input="1\n1\n0\n") == (0, "", "")
    status, _, messages = belvm("--check", "--max-depth", "2", input="1\n1\n0\n")
    assert status == 1 and "--max-depth" in messages


def test_read_size_changes_nothing():
    assert belvm("good.txt", env=environment(BELLOWS_READ_SIZE="1")) == (0, XML, "")
    status, _, messages = belvm("good.txt", env=environment(BELLOWS_READ_SIZE="0"))
    assert status == 2 and messages.startswith("belvm: error: BELLOWS_READ_SIZE: read-size takes")


@pytest.mark.parametrize(
    ("option", "part"),
    [
        ("--schema=xsd", "<xs:schema"),
        ("--schema=json", '"$schema"'),
        ("--describe", "amount"),
        ("--source", "tamrof"),
        ("--disassemble", "end_line"),
    ],
)
def test_views_go_to_standard_output_or_a_file(option, part):
    status, view, messages = belvm(option)
    assert (status, messages) == (0, "") and part in view
    assert belvm(option, "-o", "view") == (0, "", "")
    assert read("view") == view


def test_source_is_exact_in_a_file_and_safe_elsewhere():
    source = "format f // \x1b[2J\n\tx\ntamrof\n"
    compile_source(source)
    assert belvm("--source") == (0, source.replace("\x1b", "\\x1B"), "")
    belvm("--source", "-o", "again.bel")
    assert read("again.bel") == source


def test_from_uses_the_gallery_by_any_way_to_belvm():
    Path("link").symlink_to(BIN / "belvm")
    for command in ("belvm", "./link"):
        done = run(command, "--from", "xyz", SAMPLES / "xyz/data.txt")
        assert outcome(done) == (0, read(SAMPLES / "xyz/result.xml"), "")


def test_a_mismatch_under_from_offers_the_description_once():
    notice = "belvm: notice: to adapt the format, get its description: belvm --from xyz --source > xyz.bel\n"
    status, _, messages = outcome(run("belvm", "--from", "xyz", "--check", "bad.txt", "good.txt"))
    assert (status, messages.count("notice:")) == (1, 1) and messages.endswith(notice)
    assert b"notice:" not in run("belvm", "--from", "xyz", "missing.txt").stderr


def test_list_formats_has_a_line_for_each_sample():
    listed = dict(line.split(None, 1) for line in run("belvm", "--list-formats").stdout.decode().splitlines())
    newest = {
        path.stem.partition("@")[0]: path for path in sorted(SAMPLES.glob("*/*.bel"), key=lambda p: p.stem)
    }
    assert listed == {path.stem: read(path).splitlines()[0][3:] for path in newest.values()}


@pytest.mark.parametrize("name", ["nope", "../formats/xyz"])
def test_an_unknown_format_is_refused(name):
    message = f"belvm: error: there is no format \"{name}\"; 'belvm --list-formats' lists those there are\n"
    assert outcome(run("belvm", "--from", name)) == (2, "", message)


def test_a_format_in_other_letters_is_suggested():
    assert (
        run("belvm", "--from", "XYZ").stderr == b'belvm: error: there is no format "XYZ"; did you mean xyz?\n'
    )


def test_list_formats_bears_a_stripped_and_a_damaged_file():
    Path("bin").mkdir()
    shutil.copy(BIN / "belvm", "bin")
    write("share/bellows/formats/junk.bbc", "junk")
    write("share/bellows/formats/notes.txt", "")
    run("belc", "--strip", "fmt.bel", "-o", "share/bellows/formats/bare.bbc")
    listing = "bare  \njunk  (this is not Bellows bytecode)\n"
    assert outcome(run("bin/belvm", "--list-formats")) == (0, listing, "")


def test_a_plain_name_is_the_first_edition_and_only_the_newest_is_offered():
    Path("bin").mkdir()
    shutil.copy(BIN / "belvm", "bin")
    for name, root in {"a": "first", "a@2": "second", "a@10": "tenth", "a4": "other"}.items():
        write(f"share/bellows/formats/{name}.bel", f"// The {root}.\nformat f\n  {root}\ntamrof\n")
        run("belc", f"share/bellows/formats/{name}.bel")
    assert outcome(run("bin/belvm", "--list-formats")) == (0, "a@10  The tenth.\na4    The other.\n", "")
    for name, root in {"a": "first", "a@1": "first", "a@2": "second", "a@10": "tenth"}.items():
        command = ["bin/belvm", "--from", name, "--to", "json"]
        assert outcome(run(*command, input="x")) == (0, f'{{"{root}":"x"}}\n', "")
        with Terminal() as terminal:
            run(*command, input="x", stderr=terminal.fd, env=environment(NO_COLOR="1"))
        notice = f"belvm: notice: {name} has a newer edition: --from a@10\n"
        assert terminal.shown.decode() == ("" if name == "a@10" else notice)
    assert run("bin/belvm", "--from", "a@3").returncode == 2


def test_a_missing_gallery_is_named():
    Path("bin").mkdir()
    shutil.copy(BIN / "belvm", "bin")
    for arguments in (["--list-formats"], ["--from", "xyz"]):
        status, _, messages = outcome(run("bin/belvm", *arguments))
        assert status == 2 and "share/bellows/formats/: error: cannot open the gallery: No such" in messages


@pytest.mark.parametrize("compiler", [["belc", "-x"], ["bellowsc"]])
def test_belvm_interprets_an_executable(compiler):
    assert run(*compiler, "fmt.bel").returncode == 0
    assert outcome(run("./fmt", "good.txt")) == (0, XML, "")
    assert outcome(run("./fmt", "--to", "json", input=GOOD)) == (0, JSON, "")
    assert outcome(run("./fmt", "--check", "bad.txt")) == (1, "", MISMATCH)
