"""A program, an input and options: all that it takes to open a reader."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

from . import _native
from ._input import Input, bytes_input
from ._rejects import Rejects, ignore, receiver_for

GUESSING_SIZE = 1 << 20


class Options(TypedDict, total=False):
    """The keyword arguments that every way of reading takes."""

    encoding: str | None
    max_depth: int | None
    max_line: int | None
    threads: int | None


def count_processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def checked(options: Options) -> dict[str, object]:
    for name in options:
        if name not in Options.__annotations__:
            raise TypeError(f"there is no option {name!r}; there are {', '.join(Options.__annotations__)}")
    return dict(options)


def column_list(columns: Sequence[str] | None) -> str | None:
    """As the library takes it: a line of CSV."""
    if isinstance(columns, str):
        raise TypeError(f"columns is a list of names, such as [{columns!r}]")
    return None if columns is None else ",".join('"' + name.replace('"', '""') + '"' for name in columns)


def merged(surveys: list[bytes]) -> bytes:
    pieces: list[bytes] = []
    _native.merge_surveys(surveys, pieces)
    return b"".join(pieces)


class Part(NamedTuple):
    """The rows that begin between two offsets, and the leaps that lead there."""

    start: int
    end: int
    leaps: bytes = b""


class Reading(NamedTuple):
    program: _native.Program
    input: Input
    options: Mapping[str, object]  # those of bellows_set, with _ for -
    survey: bytes | None = None  # of the columns, where the data decides them
    looks_ahead: bool = False  # another pass will follow, which gives the warnings
    part: Part | None = None
    rejects: Rejects | None = None

    def open(self) -> _native.Reader:
        """The file closes with the reader. Keep it in no variable that a traceback would keep alive."""
        reader = _native.open(self.program, self.input.open(self.looks_ahead), os.fsencode(self.input.name))
        try:
            _native.set(reader, "threads", str(count_processors()))
            for name, value in self.options.items():
                if value is not None:
                    _native.set(reader, name.replace("_", "-"), str(value))
            if self.survey:
                _native.use_survey(reader, self.survey)
            if self.rejects is not None:
                _native.set_aside(reader, ignore if self.looks_ahead else receiver_for(self.rejects))
            if self.part:
                _native.use_part(reader, *self.part)
            if not self.looks_ahead:
                _native.warn(reader)
            return reader
        finally:
            del reader

    def open_stream(self) -> _native.Stream:
        return _native.arrow_stream(self.open())

    def without_data(self) -> Reading:
        return self._replace(input=bytes_input(self.input.name, b""), looks_ahead=True)

    def needs_survey(self) -> bool:
        return self.survey is None and _native.needs_survey(self.without_data().open())

    def take_survey(self) -> bytes:
        pieces: list[bytes] = []
        _native.take_survey(self._replace(looks_ahead=True).open(), pieces)
        return b"".join(pieces)

    def guessed(self) -> Reading:
        """With the survey of the data's start. A later row that it does not fit fails the read."""
        start = self._replace(options={**self.options, "survey_size": GUESSING_SIZE})
        return self._replace(survey=start.take_survey())

    def surveyed(self) -> Reading:
        return self._replace(survey=self.take_survey()) if self.needs_survey() else self


def rows_of(stream: _native.Stream) -> Iterator[dict[str, Any]]:
    try:
        while (rows := _native.next_rows(stream)) is not None:
            yield from rows
    finally:
        del stream  # see Reading.open
