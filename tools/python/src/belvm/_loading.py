"""The ways to get a program: from a description, from a .bbc file, or from the gallery."""

import errno
import os
import warnings
from pathlib import Path
from typing import Any

from . import _native
from ._errors import CompileWarning, compile_error, text_of
from ._program import Program

GALLERY = Path(__file__).with_name("formats")
# Well past the library's limit, so that it refuses an endless or huge file without our reading it all.
MOST_BYTES = 17 * 2**20


def compile(source: str | bytes | os.PathLike[str], *, name: str | None = None) -> Program:
    """Compiles the text of a description, or the file at a `pathlib.Path`. `name` is for messages."""
    if isinstance(source, os.PathLike):
        name, source = name or os.fsdecode(source), head_of(source)
    elif isinstance(source, str):
        if source.endswith(".bel") and "\n" not in source:
            raise ValueError(f"a str is taken for the description itself; for a file, give Path({source!r})")
        source = source.encode()
    pieces: list[bytes] = []
    reports: list[dict[str, Any]] = []
    if not _native.compile(source, os.fsencode(name or "<source>"), pieces, reports):
        raise compile_error(reports)
    for report in reports:
        warnings.warn(text_of(report), CompileWarning, stacklevel=2)
    return Program(b"".join(pieces))


def load(path: str | os.PathLike[str]) -> Program:
    """Loads and verifies a .bbc file."""
    name = os.fsdecode(path)
    if not os.path.exists(name) and name in gallery_files():
        raise FileNotFoundError(errno.ENOENT, "No such file; for the gallery's format, call gallery()", name)
    return Program(head_of(name), name=name)


def gallery(name: str) -> Program:
    """The format that `belvm --from NAME` reads."""
    files = gallery_files()
    if name not in files:
        raise ValueError(f"there is no format {name!r}; there are {', '.join(newest_editions())}")
    return load(files[name])


def list_formats() -> dict[str, str]:
    """The newest edition of each of the gallery's formats, with a line on it."""
    return {name: first_comment(gallery(name).source()) for name in newest_editions()}


def newest_editions() -> list[str]:
    def name_and_edition(name: str) -> tuple[str, int]:
        plain, _, edition = name.partition("@")
        return plain, int(edition or 1)

    ordered = sorted(gallery_files(), key=name_and_edition)
    return list({name_and_edition(name)[0]: name for name in ordered}.values())


def gallery_files() -> dict[str, Path]:
    return {file.stem: file for file in sorted(GALLERY.glob("*.bbc"))}


def first_comment(source: str) -> str:
    lines = map(str.strip, source.splitlines())
    return next((line[2:].strip() for line in lines if line.startswith("//")), "")


def head_of(path: str | os.PathLike[str]) -> bytes:
    with open(path, "rb") as file:
        return file.read(MOST_BYTES)
