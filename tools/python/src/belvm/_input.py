"""The data that a program reads. A table is read anew by each consumer, so an input can be opened again."""

import io
import os
import stat
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeAlias

from ._files import Pipe, Read, SharedFile


class BinaryFile(Protocol):
    def read(self, size: int, /) -> bytes: ...


class Input(NamedTuple):
    name: str
    # Gives what _native.open takes, at the start of the data. Its argument says if another pass follows.
    open: Callable[[bool], int | bytes | Read | tuple[Callable[[int, int], bytes], int]]
    state: Callable[[], object] = tuple  # changes when the data does, as far as that can be told
    is_path: bool = False


Data: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryFile | Input


def bytes_input(name: str, content: bytes) -> Input:
    return Input(name, lambda _again: content)


def input_of(data: Data) -> Input:
    if isinstance(data, Input):
        return data
    if isinstance(data, str | os.PathLike):
        return path_input(os.fsdecode(data))
    if isinstance(data, bytes | bytearray | memoryview):
        return bytes_input("<bytes>", bytes(data))
    if isinstance(data, io.TextIOBase):
        raise TypeError('Bellows decodes the data itself: open the file with "rb", or give bytes')
    if not hasattr(data, "read"):
        raise TypeError(f"data must be a path, bytes or a binary file, not {type(data).__name__}")
    name = getattr(data, "name", None)
    return Input(name if name and isinstance(name, str) else "<file>", SharedFile(data).new_pass)


def path_input(path: str) -> Input:
    if "\n" in path and not os.path.exists(path):
        raise ValueError("a str is taken for a path; to read the text itself, give text.encode()")
    mode = os.stat(path).st_mode  # a missing file fails now, not in a table's consumer
    absolute = path if os.path.isabs(path) else os.path.join(os.getcwd(), path)
    if stat.S_ISFIFO(mode) or stat.S_ISCHR(mode):
        return Input(path, SharedFile(Pipe(absolute)).new_pass)
    return Input(path, lambda _again: os.open(absolute, os.O_RDONLY), lambda: state_of(absolute), True)


def state_of(path: str) -> object:
    facts = os.stat(path)
    return facts.st_ino, facts.st_size, facts.st_mtime_ns
