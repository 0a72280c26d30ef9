"""Checks that a peer gives the results that Bellows does. Each function raises BenchError if it does not."""

from __future__ import annotations

import contextlib
import csv
import io
import json
import subprocess
import zlib
from collections.abc import Iterator
from typing import IO, Any, Callable, cast
from xml.etree import ElementTree

from .programs import BenchError, Command, output_of, spell

Row = dict[str, Any]
Rows = Callable[[str], Iterator[Row]]


def fingerprint(command: Command) -> tuple[int, int]:
    size = checksum = 0
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        while piece := cast(IO[bytes], process.stdout).read(1 << 16):
            size += len(piece)
            checksum = zlib.crc32(piece, checksum)
    if process.returncode != 0:
        raise BenchError(f"failed: {spell(command)}")
    return size, checksum


def same_bytes(ours: Command, theirs: Command) -> None:
    if fingerprint(ours) != fingerprint(theirs):
        raise BenchError(f"these write different bytes:\n  {spell(ours)}\n  {spell(theirs)}")


def refuses(command: Command) -> None:
    if subprocess.run(command, capture_output=True, check=False).returncode != 1:
        raise BenchError(f"this does not refuse a spoiled file: {spell(command)}")


def json_lines(text: str) -> Iterator[Row]:
    return map(json.loads, text.splitlines())


def csv_rows(text: str) -> Iterator[Row]:
    return csv.DictReader(io.StringIO(text))


def json_array(text: str) -> Iterator[Row]:
    yield from json.loads(text)


def xml_items(text: str) -> Iterator[Row]:
    return ({field.tag: field.text for field in item} for item in ElementTree.fromstring(text).iter("item"))


def equal(ours: object, theirs: object) -> bool:
    """A peer whose output has no types may give a number as text, and it may leave out members."""
    if isinstance(ours, (int, float)) and isinstance(theirs, str):
        with contextlib.suppress(ValueError):
            return ours == float(theirs)
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(equal, ours, theirs))
    if isinstance(ours, dict) and isinstance(theirs, dict):
        return bool(theirs) and all(equal(ours.get(name), value) for name, value in theirs.items())
    return ours == theirs


def same_values(ours: Command, theirs: Command, their_rows: Rows) -> None:
    """Ours writes JSON Lines. The peer must give every record, and each value that it gives must be equal."""
    expected = list(json_lines(output_of(ours)))
    found = list(their_rows(output_of(theirs)))
    if len(found) != len(expected):
        raise BenchError(f"{len(found)} records, where Bellows reads {len(expected)}: {spell(theirs)}")
    for our_row, their_row in zip(expected, found):
        if not equal(our_row, their_row):
            raise BenchError(f"{their_row}, where Bellows reads {our_row}: {spell(theirs)}")
