"""Each allocation, read and write of a command fails in turn; and a data file shrinks while it is read."""

import gzip
import itertools
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import BIN, compile_source, run

FAULTY = BIN.parent / "tests" / "faults"
# The numbers of tests/faults/faults.h, and what the message must say.
FAULTS = {
    "allocation": (1, b"memory"),
    "read": (3, b"Input/output error"),
    "write": (4, b"No space left on device"),
}
DESCRIPTION = "format f\n  title\n  each row end=EOF\n    id::Integer name\n  chae\n"
COMMANDS = {
    "compile": "belc fmt.bel -o out/result",
    "convert": "belvm fmt.bbc data.txt -o out/result",
    "unpack": "belvm fmt.bbc data.gz --to csv -o out/result",
    "two threads": "belvm fmt.bbc large.txt --to json -o out/result",
    "hold-back": "belvm fmt.bbc data.txt --all-or-nothing",
    "join": "belvm fmt.bbc data.txt data.gz --to jsonl -j 2 -o out/result",
    "folder": "belvm fmt.bbc data.txt --output-dir out",
    "table": "belvm fmt.bbc data.txt data.gz --to table -o out/result",
    "tables": "belvm fmt.bbc --tables -o out/result",
    "view": "belvm fmt.bbc --describe -o out/result",
}
OLDER = {"result": b"older"}


def write_data(rows):
    data = b"title\n" + b"".join(b"%d name\n" % row for row in range(rows))
    Path("data.txt").write_bytes(data)
    return data


def run_with_fault(command, fault, turn):
    shutil.rmtree("out", ignore_errors=True)
    Path("out").mkdir()
    Path("out/result").write_bytes(OLDER["result"])
    name, *arguments = command.split()
    environment = {**os.environ, "FAULT": f"{fault} {turn}", "TMPDIR": "out"}
    done = run(FAULTY / f"faulty_{name}", *arguments, env=environment)
    return done, {path.name: path.read_bytes() for path in Path("out").iterdir()}


@pytest.mark.skipif(not (FAULTY / "faulty_belvm").exists(), reason="needs glibc")
@pytest.mark.parametrize("kind", FAULTS)
@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_a_failing_call_gives_an_error_and_no_half_file(command, kind):
    compile_source(DESCRIPTION)
    Path("large.txt").write_bytes(b"title\n" + (b"1" + b" " * 100 + b"name\n") * 6000)
    Path("data.gz").write_bytes(gzip.compress(write_data(2000)))
    fault, reason = FAULTS[kind]
    whole, whole_files = run_with_fault(command, 0, 0)
    assert (whole.returncode, whole.stderr) == (0, b"")

    failures = 0
    for turn in itertools.count(1):
        done, files = run_with_fault(command, fault, turn)
        struck = done.stderr.endswith(b"struck\n")
        if done.returncode == 0:  # some allocations can be done without
            assert (done.stdout, files) == (whole.stdout, whole_files), turn
            assert kind == "allocation" or not struck, turn
        else:
            assert (done.returncode, files) == (2, OLDER), (turn, done.stderr)
            assert reason in done.stderr, turn
            assert whole.stdout.startswith(done.stdout), turn
            failures += 1
        if not struck:
            break
    assert failures > 0


@pytest.mark.parametrize("kept", [0, 6, 2**20 + 3])
def test_a_file_that_shrinks_is_an_error(kept):
    compile_source("format f\n  each line end=EOF\n    text::Text\n  chae\n")
    write_data(400_000)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(["belvm", "fmt.bbc", "data.txt"], **pipes) as belvm:
        belvm.stdout.read(1)  # it has begun, and the pipe holds it up
        os.truncate("data.txt", kept)
        output, errors = belvm.communicate(timeout=60)
    assert belvm.returncode == 2
    assert errors.startswith(b"data.txt: error: the file shrank while it was read\n")
    assert b"</f>" not in output
