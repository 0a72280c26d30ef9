"""Runs every case and every sample."""

import json
import os
import re
from pathlib import Path

import pytest
from cases import INPUTS, OUTPUTS, VERDICTS, all_cases


def json_tokens(text):
    """The order of keys and the digits of numbers count; the choice of string escapes does not."""
    return json.loads(text, parse_int=lambda s: (s,), parse_float=lambda s: (s,), object_pairs_hook=tuple)


def check_streams(case, printed, rewrite):
    printed = {name: text for name, text in printed.items() if name in case.sections}
    if rewrite and printed:
        # Every section ends with a line end, which the output of a failed run may lack.
        case.sections.update({name: with_line_end(text) for name, text in printed.items()})
        case.save()
    for name, text in printed.items():
        assert with_line_end(text).decode() == case.sections[name].decode(), name


def with_line_end(text):
    return text + b"\n" if text and not text.endswith(b"\n") else text


def check_compiler(case, done):
    assert done.returncode == case.status, done.stderr.decode()
    assert Path("fmt.bbc").exists() == (case.status == 0)
    if "compile-error" in case.sections:
        assert re.search(rb"fmt\.bel:%b:\d+: error: " % case.sections["compile-error"].strip(), done.stderr)


def check_run(case, output, done):
    assert done.returncode == case.status, done.stderr.decode()
    if "error" in case.sections:
        assert done.stderr.decode().startswith(f"data.txt:{case.sections['error'].decode().strip()}: error: ")
    if output == "json" and done.stdout != case.sections["json"]:
        assert json_tokens(done.stdout) == json_tokens(case.sections["json"])
    elif output == "csv":
        assert done.stdout.decode().replace("\r\n", "\n") == case.sections["csv"].decode()
    elif output:
        assert done.stdout.decode() == case.sections[output].decode()


@pytest.mark.parametrize("case", all_cases(), ids=lambda case: case.name)
def test_case(case, pytestconfig):
    assert set(case.sections) <= {*INPUTS, *OUTPUTS, *VERDICTS}, "a section has an unknown name"
    assert set(case.sections) - set(INPUTS), "the case expects nothing"
    rewrite = pytestconfig.getoption("rewrite")
    compiled = case.compile()
    if case.data is None or "compile-error" in case.sections:
        check_compiler(case, compiled)
        check_streams(case, {"stdout": compiled.stdout, "stderr": compiled.stderr}, rewrite)
        return
    assert compiled.returncode == 0, compiled.stderr.decode()

    outputs = [output for output in OUTPUTS if output in case.sections] or [None]
    runs = [case.convert(output) for output in outputs]
    for output, done in zip(outputs, runs):
        check_run(case, output, done)
    check_streams(case, {"stdout": runs[0].stdout, "stderr": compiled.stderr + runs[0].stderr}, rewrite)

    bytewise = case.convert(outputs[0], env={**os.environ, "BELLOWS_READ_SIZE": "1"})
    check_run(case, outputs[0], bytewise)
    if case.conforms:
        assert bytewise.stdout == runs[0].stdout
