"""Rows that do not conform, set aside for a function or in a file."""

import contextlib
import os
import warnings
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from ._errors import DataError, DataWarning, Error, text_of, with_members

Receiver: TypeAlias = Callable[[dict[str, Any], int, int, bytes, bytes], None]


@dataclass(frozen=True)
class Reject:
    """A record that was set aside. `data` is its lines without the last line end, invalid bytes and all."""

    __module__ = "belvm"

    error: Error
    first_line: int
    last_line: int
    data: bytes

    @property
    def text(self) -> str:
        """With U+FFFD for bytes that are no UTF-8."""
        return self.data.decode(errors="replace")


Rejects: TypeAlias = str | os.PathLike[str] | Callable[[Reject], object]


def checked_rejects(rejects: Rejects | None, input_name: str) -> Rejects | None:
    if rejects is None or callable(rejects):
        return rejects
    if not isinstance(rejects, str | os.PathLike):
        raise TypeError(f"rejects is a path or a function, not {type(rejects).__name__}")
    with contextlib.suppress(OSError):
        if os.path.samefile(rejects, input_name):
            raise ValueError(f"the rejects would overwrite the input {input_name}")
    return os.path.abspath(rejects)


def ignore(*_: object) -> None:
    """For a pass that only looks ahead."""


def receiver_for(rejects: Rejects) -> Receiver:
    """For one pass. The native module calls it."""
    if not callable(rejects):
        return file_receiver(os.fspath(rejects))

    def receive(members: dict[str, Any], first_line: int, last_line: int, data: bytes, _: bytes) -> None:
        rejects(Reject(with_members(DataError(text_of(members)), members), first_line, last_line, data))

    return receive


def file_receiver(path: str) -> Receiver:
    file = open(path, "wb")  # noqa: SIM115
    is_first = True

    def receive(members: dict[str, Any], _first: int, _last: int, _data: bytes, json: bytes) -> None:
        nonlocal is_first
        file.write(json)
        file.flush()  # a consumer may hold on to a stream that it has finished
        if is_first:
            is_first = False
            message = f"records that do not conform are set aside in {path}; the first:\n{text_of(members)}"
            warnings.warn(message, DataWarning, stacklevel=3)

    weakref.finalize(receive, file.close)
    return receive
