"""A loaded program, and the ways to read data with it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._extras import require
from ._input import Data, input_of
from ._reading import Options, Reading, checked, column_list, rows_of
from ._rejects import Rejects, checked_rejects
from ._table import Table

if TYPE_CHECKING:
    import dask.dataframe
    from typing_extensions import Unpack

    from ._dask import Files

RECORDS_AT_A_TIME = 1024


class Program:
    """Verified bytecode. Any number of threads may read with it at once, and it pickles as its bytecode.

    `data` is a path, bytes or a binary file, perhaps compressed. `select` names the record
    that makes a row, and may be left out where there is an obvious one. `columns` picks and orders columns.
    `rejects` is a path or a function that gets the rows that do not conform, so that reading can go on.
    """

    __module__ = "belvm"

    def __init__(self, bytecode: bytes, *, name: str = "<bytecode>") -> None:
        """`name` is for the message of a `BytecodeError`."""
        self._bytecode = bytes(memoryview(bytecode))
        self._handle = _native.load(self._bytecode, os.fsencode(name))

    def __reduce__(self) -> tuple[type[Program], tuple[bytes]]:
        return Program, (self._bytecode,)

    def __repr__(self) -> str:
        return f"<belvm.Program of {len(self._bytecode)} bytes>"

    @property
    def bytecode(self) -> bytes:
        """The content of a .bbc file."""
        return self._bytecode

    def source(self) -> str:
        """The description. A stripped program raises `ValueError`."""
        return self._view("source")

    def describe(self) -> str:
        """An outline of the records and their fields, for people."""
        return self._view("outline")

    def check(self, data: Data, **options: Unpack[Options]) -> None:
        """Raises `DataError` unless all of the data conforms."""
        _native.check(self._reading(data, options).open())

    def read(self, data: Data, **options: Unpack[Options]) -> Any:
        """The whole file as dicts and lists, in the shape of the JSON output."""
        return _native.read(self._reading(data, options).open())

    def records(
        self,
        data: Data,
        select: str | None = None,
        *,
        columns: Sequence[str] | None = None,
        rejects: Rejects | None = None,
        **options: Unpack[Options],
    ) -> Iterator[dict[str, Any]]:
        """The rows of `table` as dicts, read lazily. All rows before a fault come before its error."""
        reading = self._reading(
            data, options, rejects, select=select, columns=column_list(columns), batch_rows=RECORDS_AT_A_TIME
        )
        return rows_of(reading.surveyed().open_stream())

    def table(
        self,
        data: Data,
        select: str | None = None,
        *,
        columns: Sequence[str] | None = None,
        batch_rows: int | None = None,
        rejects: Rejects | None = None,
        **options: Unpack[Options],
    ) -> Table:
        """The selected records, for pyarrow, polars, DuckDB or pandas. They are read when one takes them."""
        return Table(
            self._reading(
                data, options, rejects, select=select, columns=column_list(columns), batch_rows=batch_rows
            )
        )

    def to_dask(
        self,
        files: Files,
        select: str | None = None,
        *,
        columns: Sequence[str] | None = None,
        blocksize: int | str | None = None,
        storage_options: Mapping[str, Any] | None = None,
        **options: Unpack[Options],
    ) -> dask.dataframe.DataFrame:
        """A partition for each of `files` (paths, fsspec URLs or patterns), or for each block of one."""
        require("dask")
        from ._dask import dask_frame

        settings = checked(options) | {"select": select, "columns": column_list(columns), "file_column": "on"}
        settings["threads"] = settings.get("threads") or 1  # Dask has its own
        return dask_frame(self, files, settings, storage_options or {}, blocksize)

    def _reading(
        self, data: Data, options: Options, rejects: Rejects | None = None, **more: object
    ) -> Reading:
        source = input_of(data)
        return Reading(
            self._handle, source, checked(options) | more, rejects=checked_rejects(rejects, source.name)
        )

    def _view(self, name: str) -> str:
        pieces: list[bytes] = []
        _native.inspect(self._handle, name, pieces)
        return b"".join(pieces).decode()
