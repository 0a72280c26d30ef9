"""What another reader found in a file, and how that differs from what belvm gives."""

from __future__ import annotations

import csv
import io
import math
import subprocess
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import NamedTuple

# The values of some columns of some records, under Bellows' names. None is a missing value.
Tables = Mapping[str, Mapping[str, Iterable[object]]]


class Reader(NamedTuple):
    """With no `read`, no other reader installs, and the file need only be accepted."""

    name: str = "none"
    read: Callable[[Path], Tables] | None = None
    tolerance: float = 1e-9  # relative; more for a reader that keeps single precision


def same(cell: str, value: object, tolerance: float) -> bool:
    if value is None:
        return cell == ""
    if isinstance(value, bool):
        return cell == str(value).lower()
    if not isinstance(value, Real):
        return cell == str(value)
    if math.isnan(value):
        return cell in ("", "NaN")
    try:
        if isinstance(value, Integral) and cell.lstrip("-").isdigit():
            return int(cell) == int(value)
        return math.isclose(float(cell), value, rel_tol=tolerance, abs_tol=tolerance**2)
    except ValueError:
        return False


def column_differences(
    rows: list[dict[str, str]], name: str, values: list[object], tolerance: float
) -> Iterator[str]:
    if len(rows) != len(values):
        yield f"{len(rows)} rows, not {len(values)}"
    elif rows and name not in rows[0]:
        yield "no such column"
    else:
        for number, (row, value) in enumerate(zip(rows, values), 1):
            if not same(row[name], value, tolerance):
                yield f"row {number} has {row[name][:60]!r}, not {value!r:.60}"
                return


def differences(command: list[str], tables: Tables, tolerance: float) -> Iterator[str]:
    """`command` is belvm with its format and its file."""
    csv.field_size_limit(2**31 - 1)
    for record, columns in tables.items():
        options = ["--to", "csv", "--raw-cells", "--select", record]
        done = subprocess.run([*command, *options], capture_output=True, check=False)
        if done.returncode:
            yield f"{record}: {done.stderr.decode().splitlines()[0]}"
            continue
        rows = list(csv.DictReader(io.StringIO(done.stdout.decode(), newline="")))
        for name, values in columns.items():
            for difference in column_differences(rows, name, list(values), tolerance):
                yield f"{record}.{name}: {difference}"
