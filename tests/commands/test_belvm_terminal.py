"""belvm on a terminal: colour, control characters and the progress bar."""

import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from belvm_helpers import GOOD, MISMATCH, belvm, environment, start_belvm, write
from belvm_helpers import stock as stock
from terminal import Terminal


@pytest.mark.parametrize(
    ("variables", "colored"),
    [({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)],
)
def test_colour(variables, colored):
    env = environment(**{"TERM": "xterm", "NO_COLOR": "", **variables})
    with Terminal() as terminal:
        belvm("bad.txt", stderr=terminal.fd, env=env)
    assert (b"\x1b" in terminal.shown) == colored
    assert re.sub(r"\x1b\[[\d;]*m", "", terminal.shown.decode()) == MISMATCH
    with Terminal() as terminal:
        assert belvm("bad.txt", stdout=terminal.fd, env=env)[2] == MISMATCH


def test_data_cannot_steer_the_terminal():
    data = "é\x1b[2J\x9b 1\n"
    assert belvm("--to=csv", input=data)[1] == "name,amount\r\né\x1b[2J\x9b,1\r\n"
    with Terminal() as terminal:
        belvm("--to=csv", input=data, stdout=terminal.fd)
    assert terminal.shown.decode() == "name,amount\r\né\\x1B[2J\\u009B,1\r\n"


def test_characters_stay_whole_on_a_terminal():
    write("long.txt", "€" * 200_000 + " 1\n")
    with Terminal() as terminal, start_belvm("--to=csv", "--all-or-nothing", "long.txt", stdout=terminal.fd):
        assert terminal.wait_for(b",1\r\n").decode() == "name,amount\r\n" + "€" * 200_000


def run_slowly(*arguments, ending=GOOD, output_too=False, columns=80):
    """Returns what the terminal shows of a run on a pipe that takes over a second."""
    with Terminal(columns) as terminal:
        streams = {"stdout": terminal.fd if output_too else subprocess.DEVNULL, "stderr": terminal.fd}
        with start_belvm(*arguments, env=environment(NO_COLOR="1"), **streams) as process:
            # More than a pipe holds, so the run has begun when this returns.
            process.stdin.write(b"\n" * 200_000)
            time.sleep(1.1)
            process.stdin.write(ending.encode())
    return terminal.shown.decode()


def test_progress_of_a_pipe_is_shown_only_where_it_disturbs_nothing():
    with ThreadPoolExecutor(8) as pool:
        plain = pool.submit(run_slowly)
        narrow = pool.submit(run_slowly, columns=10)
        failing = pool.submit(run_slowly, ending="bolt two\n")
        silent = [
            pool.submit(run_slowly, output_too=True),
            pool.submit(run_slowly, "--errors=json"),
        ]
    assert re.fullmatch(r"(\r[\d.]+ kB, [\d.]+ kB/s, 0:\d\d so far *)+\r +\r", plain.result())
    assert max(map(len, narrow.result().split("\r"))) == 9
    assert re.search(r"so far *\r +\r<stdin>:200001:6: error", failing.result())
    assert not any("/s" in re.sub("</s.*", "", shown.result()) for shown in silent)


def test_progress_of_a_file_has_a_bar_and_the_time_left():
    write("long.txt", GOOD * 200_000)
    with Terminal() as terminal, start_belvm("long.txt", stderr=terminal.fd) as process:
        process.stdout.read(1)
        time.sleep(1.1)
        process.communicate()
    bar = r"\r *\d+% \[[#-]{24}\] [\d.]+ [kM]B, [\d.]+ [kM]?B/s, \d+:\d\d left *"
    assert re.fullmatch(f"({bar})+\r +\r", terminal.shown.decode())
