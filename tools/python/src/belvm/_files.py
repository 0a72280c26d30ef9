"""File objects and pipes, which several passes may have to read."""

import io
import os
import select
import stat
import tempfile
import threading
import weakref
from collections.abc import Callable
from typing import Any, TypeAlias

Read: TypeAlias = Callable[[int], bytes]

MOST_KEPT_IN_MEMORY = 2**20


class Pipe:
    """Opened once, for a second opening would give only what the first has left."""

    def __init__(self, path: str) -> None:
        self._descriptor = os.open(path, os.O_RDONLY)
        weakref.finalize(self, os.close, self._descriptor)

    def read(self, size: int) -> bytes:
        return os.read(self._descriptor, size)


def stored_size(file: Any) -> int:
    """Of the regular file behind a file object, or else 0."""
    try:
        facts = os.fstat(file.fileno())
    except (AttributeError, OSError, ValueError):
        return 0
    return facts.st_size if stat.S_ISREG(facts.st_mode) else 0


def can_seek(file: Any) -> bool:
    try:
        return bool(file.seekable())
    except (AttributeError, OSError):
        return False


def wait_for_data(file: Any) -> None:
    waiting = select.poll()
    waiting.register(file, select.POLLIN)
    waiting.poll()


def read_at_once(file: Any, size: int) -> object:
    """None if a file that does not block has nothing yet."""
    try:
        if not isinstance(file, io.BufferedReader):
            return file.read(size)
        # read1 gives what a pipe has now, where read would wait for the full size. But it gives b"" both for
        # the end and for "nothing yet", which the raw file tells apart. A terminal gives its end only once.
        piece = file.read1(size)
        return piece if piece or blocks(file) else file.raw.read(size)
    except BlockingIOError:
        return None


def blocks(file: Any) -> bool:
    try:
        return os.get_blocking(file.fileno())
    except (AttributeError, OSError):
        return True


def read_some(file: Any, size: int) -> bytes:
    while (piece := read_at_once(file, size)) is None and not blocks(file):
        wait_for_data(file)
    if not isinstance(piece, bytes):
        raise TypeError(f"the file's read() must return bytes, not {type(piece).__name__}")
    return piece


class SharedFile:
    """Gives each pass over a file the same bytes, or else an error: never what another pass has left."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._position = 0  # from where the file stood at first
        self._lock = threading.Lock()
        self._start = tempfile.SpooledTemporaryFile(MOST_KEPT_IN_MEMORY)  # noqa: SIM115
        self._start_size = 0
        weakref.finalize(self, self._start.close)

    def new_pass(self, keep: bool = False) -> Read:
        """With `keep`, what this pass reads from a file that cannot seek is kept for the next."""
        position, size_at_start = 0, stored_size(self._file)
        keep = keep and not can_seek(self._file)

        def read(size: int) -> bytes:
            nonlocal position
            with self._lock:
                piece = self._read_at(position, size, keep)
                if not piece and stored_size(self._file) < size_at_start:
                    raise OSError("the file shrank while it was read")
                position += len(piece)
            return piece

        return read

    def _read_at(self, position: int, size: int, keep: bool) -> bytes:
        if position < self._start_size:
            self._start.seek(position)
            return self._start.read(size)
        self._move_to(position)
        piece = read_some(self._file, size)
        self._position += len(piece)
        if keep and position == self._start_size:
            self._start.seek(position)
            self._start_size += self._start.write(piece)
        return piece

    def _move_to(self, position: int) -> None:
        if position == self._position:
            return
        try:
            self._file.seek(self._file.tell() + position - self._position)
        except (AttributeError, OSError) as error:
            raise ValueError(
                "the file has been read already and cannot seek: keep the first result"
            ) from error
        self._position = position
