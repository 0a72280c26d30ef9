"""What the tests of belinfer share."""

import csv
import io
from pathlib import Path

from helpers import as_bytes, compile_source, output_of, run


def infer(*examples):
    """Writes each example to a file, and returns the description of them all, which is compiled too."""
    names = [f"data{number}.txt" for number in range(len(examples))]
    for name, example in zip(names, examples):
        Path(name).write_bytes(as_bytes(example))
    description = output_of(run("belinfer", *names)).decode()
    assert not compile_source(description).stderr, "the description draws a warning"
    return description


def table(name="data0.txt"):
    """The header and the rows that the last description gives."""
    text = output_of(run("belvm", "fmt.bbc", name, "--to", "csv", "--raw-cells")).decode()
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    return header, rows
