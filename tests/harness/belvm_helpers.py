"""The format and the data that the tests of belvm's options share."""

import os
import subprocess
import time
from pathlib import Path

import pytest
from helpers import as_bytes, compile_source, run

SOURCE = """\
format stock
  each item end=EOF
    name amount::Integer
  chae
tamrof
"""
GOOD = "nut 1\nbolt 2\n"
BAD = "nut 1\nbolt two\n"
XML = """\
<stock>
  <items>
    <item>
      <name>nut</name>
      <amount>1</amount>
    </item>
    <item>
      <name>bolt</name>
      <amount>2</amount>
    </item>
  </items>
</stock>
"""
JSON = '{"items":[{"name":"nut","amount":1},{"name":"bolt","amount":2}]}\n'
JSONL = '{"name":"nut","amount":1}\n{"name":"bolt","amount":2}\n'
CSV = "name,amount\r\nnut,1\r\nbolt,2\r\n"
MISMATCH = """\
bad.txt:2:6: error: expected Integer for amount, found "two"
    2 | bolt two
      |      ^~~
  in /stock/items/item[2]
  described at fmt.bel:3:10
"""


@pytest.fixture(autouse=True)
def stock(_in_empty_folder):
    """Importing this gives each test of a module fmt.bbc, good.txt and bad.txt."""
    compile_source(SOURCE)
    write("good.txt", GOOD)
    write("bad.txt", BAD)


def write(path, contents):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(as_bytes(contents))


def read(path):
    return Path(path).read_bytes().decode()


def outcome(done):
    return done.returncode, (done.stdout or b"").decode(), (done.stderr or b"").decode()


def belvm(*arguments, **options):
    """Runs fmt.bbc, and returns the exit status, the output and the messages."""
    return outcome(run("belvm", "fmt.bbc", *arguments, **options))


def start_belvm(*arguments, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(["belvm", "fmt.bbc", *arguments], **{**pipes, "bufsize": 0, **options})


def environment(**changes):
    return {**os.environ, **changes}


def temporary_files():
    return list(Path().rglob(".bellows-*"))


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
