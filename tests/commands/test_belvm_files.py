"""belvm with several data files."""

import gzip
import json
import os
import signal
from pathlib import Path

import pytest
from belvm_helpers import (
    GOOD,
    JSON,
    MISMATCH,
    XML,
    belvm,
    environment,
    read,
    start_belvm,
    temporary_files,
    wait_until,
    write,
)
from belvm_helpers import stock as stock
from helpers import run

JOBS = pytest.mark.parametrize("jobs", ["-j1", "--jobs=3"])
MISSING = "nope: error: cannot open: No such file or directory\n"


@JOBS
def test_check_gives_a_verdict_for_each_and_a_total(jobs):
    verdicts = "good.txt: ok\nbad.txt: failed\n<stdin>: ok\n3 files: 2 ok, 1 failed\n"
    assert belvm(jobs, "--check", "good.txt", "bad.txt", "-", input=GOOD) == (1, verdicts, MISMATCH)
    assert belvm(jobs, "--check", "good.txt", "good.txt")[0] == 0
    assert belvm(jobs, "--check", "nope", "bad.txt")[::2] == (2, MISSING + MISMATCH)


def test_a_verdict_cannot_steer_the_terminal():
    write("a\x1b[2J\n", GOOD)
    assert belvm("--check", "a\x1b[2J\n", "good.txt")[1].startswith("a\\x1B[2J\\n: ok\n")


@JOBS
def test_rows_are_joined_under_one_header(jobs):
    table = "file,name,amount\r\nbad.txt,nut,1\r\ngood.txt,nut,1\r\ngood.txt,bolt,2\r\n"
    assert belvm(jobs, "--to=csv", "nope", "bad.txt", "good.txt") == (2, table, MISSING + MISMATCH)
    rows = belvm(jobs, "--to=jsonl", "good.txt", "-", input="pin 3\n")[1].splitlines()
    assert json.loads(rows[2]) == {"file": "<stdin>", "name": "pin", "amount": 3}


@JOBS
def test_one_bad_file_holds_back_a_joined_result(jobs):
    assert belvm(jobs, "--to=csv", "--all-or-nothing", "bad.txt", "good.txt") == (1, "", MISMATCH)
    assert belvm(jobs, "-o", "out.csv", "bad.txt", "good.txt") == (1, "", MISMATCH)
    assert not Path("out.csv").exists()


@JOBS
def test_what_holds_for_all_files_is_said_once(jobs):
    write("a", "=a 1\n")
    write("b", "=b 1\n")
    assert belvm(jobs, "--to=csv", "a", "b", "a")[2].count("notice:") == 1
    assert belvm(jobs, "--to=csv", "--select=nope", "a", "b")[2].count("error:") == 1
    assert belvm(jobs, "--to=csv", "-o/dev/full", "a", "b")[2].count("error:") == 1


def test_jobs_change_nothing_but_the_time():
    names = [f"{number}.txt" for number in range(100)]
    for number, name in enumerate(names):
        write(name, GOOD * (8000 if number % 25 < 2 else number) + "bolt two\n" * (number % 7 == 0))
    options = ["--to=csv", "--keep-going", *names]
    assert belvm("-j8", *options, env=environment(TMPDIR=".")) == belvm(*options)
    assert belvm("-j3", "--check", "--trace", *names[2:9]) == belvm("--check", "--trace", *names[2:9])
    assert temporary_files() == []


def test_a_later_file_is_read_while_an_earlier_one_waits():
    os.mkfifo("first")
    os.mkfifo("second")
    with start_belvm("-j2", "--to=csv", "first", "second") as process:
        write("second", "b 2\n")
        write("first", "a 1\n")
        assert process.communicate() == (b"file,name,amount\r\nfirst,a,1\r\nsecond,b,2\r\n", b"")


@JOBS
def test_output_dir_has_a_result_for_each_good_file(jobs):
    write("in/packed.v2.txt.gz", gzip.compress(GOOD.encode()))
    write("in/bare", GOOD)
    done = belvm(jobs, "--output-dir", "out/new", "good.txt", "bad.txt", "in/packed.v2.txt.gz", "in/bare")
    assert done == (1, "", MISMATCH)
    results = {path.name: read(path) for path in Path("out/new").iterdir()}
    assert results == {"good.xml": XML, "packed.v2.xml": XML, "bare.xml": XML}
    assert belvm("--output-dir", "out/", "--to=json", "good.txt") == (0, "", "")
    assert read("out/good.json") == JSON


def test_two_inputs_with_one_result_are_refused():
    write("in/good.dat", GOOD)
    message = "out/good.xml: error: both good.txt and in/good.dat would be written to this file\n"
    assert belvm("--output-dir", "out", "good.txt", "bad.txt", "in/good.dat") == (2, "", message)
    assert not Path("out").exists()


@pytest.mark.parametrize("exists", [True, False])
def test_two_results_that_are_linked_are_refused(exists):
    write("out/good.xml" if exists else "out/other", "")
    os.symlink("../out/good.xml", "out/bad.xml")
    message = "out/bad.xml: error: both good.txt and bad.txt would be written to this file\n"
    assert belvm("--output-dir", "out", "good.txt", "bad.txt") == (2, "", message)


@pytest.mark.parametrize("folder", [".", "new/.."])
def test_a_result_that_is_an_input_is_refused(folder):
    write("data.csv", GOOD)
    message = f"{folder}/data.csv: error: the output would overwrite the input data.csv\n"
    assert belvm("--output-dir", folder, "--to=csv", "data.csv") == (2, "", message)
    assert read("data.csv") == GOOD


def test_an_output_dir_that_cannot_be_made():
    message = "bad.txt/out: error: cannot make the folder: Not a directory\n"
    assert belvm("--output-dir", "bad.txt/out", "good.txt") == (2, "", message)


def test_an_interrupt_leaves_no_temporary_file_of_any_job():
    os.mkfifo("a")
    os.mkfifo("b")
    with start_belvm("-j2", "--output-dir", "out", "a", "b") as process, open("a", "wb"), open("b", "wb"):
        wait_until(lambda: len(temporary_files()) == 2)
        process.terminate()
        assert process.wait() == -signal.SIGTERM
    assert list(Path("out").iterdir()) == []


def test_an_error_comes_before_the_warnings_of_its_file():
    write("cut.bel", b"format cut\neach row end=EOF\nid::Integer@1-2 v::Integer@6\nchae\ntamrof\n")
    write("cut.txt", b"11 987\n11   x\n")
    assert run("belc", "cut.bel", "-o", "cut.bbc").returncode == 0
    lines = run("belvm", "cut.bbc", "cut.txt", "--check", "--errors", "json").stderr.splitlines()
    assert [json.loads(line)["severity"] for line in lines] == ["error", "warning"]
