"""What the tests of the gallery's formats share."""

import csv
import io
import json
import re

from helpers import ROOT, SAMPLES, output_of, run

FAULTS = ROOT / "tests" / "gallery" / "faults"


def fault(name):
    """A small input that was once refused or misread."""
    return (FAULTS / f"{name}.txt").read_bytes()


def sample(edition, pattern="^", replacement=""):
    """A sample's data, with one replacement."""
    text = (SAMPLES / edition / "data.txt").read_bytes().decode()
    data, changes = re.subn(pattern, replacement, text, count=1)
    assert changes == 1
    return data


def tree(edition, data):
    return json.loads(output_of(run("belvm", "--from", edition, "--to", "json", input=data)))


def table(edition, data, select=None):
    """The cells of each column, by its name."""
    options = ["--to", "csv", "--raw-cells", *(["--select", select] if select else [])]
    text = output_of(run("belvm", "--from", edition, *options, input=data)).decode()
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    return {name: [row[index] for row in rows] for index, name in enumerate(header)}


def refusal(edition, data):
    """The message for data that must not conform."""
    done = run("belvm", "--from", edition, "--check", input=data)
    assert done.returncode == 1, done.stderr.decode()
    return done.stderr.decode()
