"""From a file to its result in one step: finding its format, or writing a description for it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._errors import SEVERITY_ERROR, DataError, DataWarning, exception_for, text_of
from ._input import Data, Input, input_of
from ._loading import compile, gallery, load, newest_editions
from ._program import Program
from ._reading import Options
from ._rejects import Rejects
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Unpack

Format: TypeAlias = str | os.PathLike[str] | Program


@cache
def candidates() -> dict[str, Program]:
    return {name: gallery(name) for name in newest_editions()}


def places_beside(path: Path) -> Iterator[Path]:
    yield path.with_name(path.name + ".bbc")
    while path.suffix:
        yield path.with_suffix(".bbc")
        path = path.with_suffix("")
    yield path.with_name("format.bbc")


def no_fit(name: str, message: str, hint: str) -> DataError:
    error = DataError(f"{name}: error: {message}\n  hint: {hint}")
    error.file, error.message, error.hint = name, message, hint
    return error


def find_format(data: Input, encoding: str | None) -> str:
    """The path of bytecode beside the data, or a name in the gallery."""
    shipped = next(filter(Path.is_file, places_beside(Path(data.name))), None) if data.is_path else None
    if shipped:
        return str(shipped)
    names, handles = list(candidates()), [program._handle for program in candidates().values()]
    best, nearest, failure = _native.detect(handles, names, data.open(True), os.fsencode(data.name), encoding)
    if len(best) == 1:
        return names[best[0]]
    if best:
        fitting = ", ".join(names[index] for index in best)
        raise no_fit(data.name, f"several formats fit equally: {fitting}", "choose one with format=")
    if failure:
        remark = f"no format fits the file; this is from {names[nearest]}, which came nearest"
        raise exception_for(failure | {"text": f"{text_of(failure)}\n  note: {remark}"})
    raise no_fit(
        data.name, "no format of the gallery fits this file", "give format=, or draft one with belvm.infer()"
    )


def program_for(data: Input, format: Format | None, encoding: str | None) -> Program:
    if isinstance(format, Program):
        return format
    name = find_format(data, encoding) if format is None or format == "auto" else os.fspath(format)
    if name.endswith(".bel"):
        return compile(Path(name))
    return load(name) if name.endswith(".bbc") or isinstance(format, os.PathLike) else gallery(name)


def detect(data: Data, *, encoding: str | None = None) -> str | None:
    """What `read` would take for the data's `format`, or None if not just one fits."""
    try:
        return find_format(input_of(data), encoding)
    except DataError:
        return None


def read(data: Data, format: Format | None = None, **options: Unpack[Options]) -> Any:
    """The whole file as dicts and lists. `format` is a gallery name, a .bbc or .bel file, or a `Program`."""
    source = input_of(data)
    return program_for(source, format, options.get("encoding")).read(source, **options)


def read_table(
    data: Data,
    format: Format | None = None,
    select: str | None = None,
    columns: Sequence[str] | None = None,
    *,
    batch_rows: int | None = None,
    rejects: Rejects | None = None,
    **options: Unpack[Options],
) -> Table:
    """The file's table. Without `format`, it is found as the command finds it."""
    source = input_of(data)
    program = program_for(source, format, options.get("encoding"))
    return program.table(source, select, columns=columns, batch_rows=batch_rows, rejects=rejects, **options)


def infer(data: Data, *more: Data, encoding: str | None = None) -> str:
    """The text of one description that reads all the examples. Its comments mark what was guessed."""
    inputs = [input_of(example) for example in (data, *more)]
    pieces: list[bytes] = []
    reports: list[dict[str, Any]] = []
    _native.infer([(each.open(False), os.fsencode(each.name)) for each in inputs], encoding, pieces, reports)
    for report in reports:
        if report["severity"] == SEVERITY_ERROR:
            raise exception_for(report)
        warnings.warn(text_of(report), DataWarning, stacklevel=2)
    return b"".join(pieces).decode()
