"""Grows a small file of any format into a long one that its description still accepts.

A recipe repeats a stretch of lines, and may multiply a count above it. Recipes are tried on belvm, those that
repeat most of the file first, so the long file has the mix of lines that the small one had.
"""

from __future__ import annotations

import itertools
import re
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

MOST_STARTS = 40
MOST_ENDS = 6
MOST_COUNTS = 24


@dataclass(frozen=True)
class Recipe:
    head: bytes
    body: bytes
    tail: bytes
    count: tuple[int, int] | None = None
    """Where in the head a number stands that grows with the body."""

    def text(self, copies: int) -> bytes:
        head = self.head
        if self.count:
            start, end = self.count
            head = head[:start] + b"%*d" % (end - start, int(head[start:end]) * copies) + head[end:]
        return head + self.body * copies + self.tail


def run(command: Sequence[str], text: bytes, *flags: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([*command, "--check", *flags], input=text, capture_output=True, check=False)


def readers_of_lines(command: Sequence[str], text: bytes) -> dict[int, bytes]:
    """For each line of the file, from 0, the line of the description that read it first."""
    traced = run(command, text, "--trace")
    found = re.findall(rb"(?m)^ *(\d+) \| .*? (\d+) \| ", traced.stdout + traced.stderr)
    return {int(line) - 1: reader for line, reader in reversed(found)}


def stretches(readers: dict[int, bytes], line_count: int) -> list[tuple[int, int]]:
    """Those that may be whole records, the longest first: they start and end where a line of the description
    is used for the first or the last time."""
    numbers = sorted(readers)
    firsts = {readers[number]: number for number in reversed(numbers)}
    lasts = {readers[number]: number + 1 for number in numbers}
    starts = sorted({0, *firsts.values()})[:MOST_STARTS]
    ends = sorted({line_count, *lasts.values(), *firsts.values()})
    pairs = {(start, end) for start in starts for end in [e for e in ends if e > start][-MOST_ENDS:]}
    pairs |= {(firsts[reader], lasts[reader]) for reader in firsts}
    return sorted(pairs, key=lambda pair: (pair[0] - pair[1], pair))


def recipes(command: Sequence[str], text: bytes) -> Iterator[Recipe]:
    lines = (text if text.endswith((b"\n", b"\r")) else text + b"\n").splitlines(keepends=True)
    yield Recipe(b"", b"".join(lines), b"")
    for start, end in stretches(readers_of_lines(command, text), len(lines)):
        head, body, tail = (b"".join(part) for part in (lines[:start], lines[start:end], lines[end:]))
        yield Recipe(head, body, tail)
        yield Recipe(head, body + b"\n", tail)
        numbers = re.finditer(rb"(?<![\w.+-]) *\b([1-9]\d*)(?![\w.])", head)
        counts = (number.span(1) for number in numbers if int(number[1]) > 1)
        for count in itertools.islice(counts, MOST_COUNTS):
            yield Recipe(head, body, tail, count)


def repeats_records(command: Sequence[str], recipe: Recipe) -> bool:
    """Copies that are only passed over, as after an end mark, would measure nothing."""
    sizes = []
    for copies in (2, 3):
        result = subprocess.run(
            [*command, "--to", "json"], input=recipe.text(copies), capture_output=True, check=False
        )
        if result.returncode != 0:
            return False
        sizes.append(len(result.stdout))
    return sizes[1] - sizes[0] > len(recipe.body) // 4


def grow(command: Sequence[str], text: bytes, size: int) -> bytes | None:
    """About `size` bytes, or None if no recipe works. `command` is belvm with its description."""
    for recipe in recipes(command, text):
        if repeats_records(command, recipe):
            grown = recipe.text(max(1, size // len(recipe.body)))
            if run(command, grown).returncode == 0:
                return grown
    return None
