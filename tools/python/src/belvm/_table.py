"""The selected records, for whatever takes an Arrow stream."""

from __future__ import annotations

import atexit
import os
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from ._extras import require
from ._notebook import SHOWN_ROWS, html_of
from ._reading import Reading, rows_of

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow  # type: ignore[import-untyped]

atexit.register(_native.prepare_exit)

Result = TypeVar("Result")


@dataclass
class OpenStream:
    capsule: _native.Stream

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.capsule


class Table:
    """From `read_table` or `Program.table`. It holds no rows: each consumer reads the data anew."""

    __module__ = "belvm"

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._surveyed: tuple[object, Reading] | None = None
        if not reading.needs_survey():
            self.__arrow_c_schema__()  # a wrong `select` or option fails now

    def __repr__(self) -> str:
        return f"<belvm.Table of {self._reading.input.name!r}>"

    def _repr_html_(self) -> str:
        rows: list[dict[str, Any]] = []
        try:
            reading = self._current()
            reading = reading._replace(
                options={**reading.options, "batch_rows": SHOWN_ROWS + 1}, looks_ahead=True
            )
            rows.extend(islice(rows_of(reading.open_stream()), SHOWN_ROWS + 1))
        except (ValueError, OSError) as failure:
            return html_of(self._reading.input.name, rows, failure)
        return html_of(self._reading.input.name, rows, None)

    def __arrow_c_schema__(self) -> object:
        return _native.arrow_schema(self._current().without_data().open_stream())

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """As the protocol allows, it leaves a cast to `requested_schema` to the consumer."""
        return self._current().open_stream()

    def to_arrow(self) -> pyarrow.Table:
        """Like `pyarrow.table(self)`, but a failure keeps its own exception, such as `DataError`."""
        require("arrow")
        import pyarrow

        return self._load(lambda stream: pyarrow.RecordBatchReader.from_stream(stream).read_all())

    def to_pandas(self) -> pandas.DataFrame:
        """The columns have Arrow dtypes: nothing is copied, and a missing value leaves integers exact."""
        require("pandas")
        return pandas_frame(self.to_arrow())

    def to_polars(self) -> polars.DataFrame:
        require("polars")
        import polars

        return self._load(polars.DataFrame)

    def to_parquet(self, path: str | os.PathLike[str]) -> None:
        """Writes one batch at a time. The file appears only if all of the data conforms."""
        require("arrow")
        from ._parquet import write_batches

        target = Path(path).resolve()
        partial = target.with_name(f".{target.name}.{uuid.uuid4().hex}")
        try:
            with open(partial, "xb") as file:
                if target.exists():
                    os.fchmod(file.fileno(), target.stat().st_mode & 0o777)
                feed(self._current(), lambda stream: write_batches(stream, file))
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)

    def _current(self) -> Reading:
        """With its survey, which is kept while it holds: a consumer may ask for the schema several times."""
        if not self._reading.needs_survey():
            return self._reading
        state = self._reading.input.state()
        if not self._surveyed or self._surveyed[0] != state:
            self._surveyed = state, self._reading.surveyed()
        return self._surveyed[1]

    def _load(self, consume: Callable[[OpenStream], Result]) -> Result:
        """A table in memory can be thrown away, so one pass is tried first. Most data's start tells all."""
        reading = self._reading
        if (
            reading.input.is_path
            and reading.rejects is None
            and not self._surveyed
            and reading.needs_survey()
        ):
            with suppress(OSError, ValueError):
                return feed(reading.guessed(), consume)
        return feed(self._current(), consume)


def feed(reading: Reading, consume: Callable[[OpenStream], Result]) -> Result:
    """Raises the reader's own exception, where the consumer would make one of its text."""
    reader = reading.open()
    try:
        try:
            return consume(OpenStream(_native.arrow_stream(reader)))
        except Exception as error:
            failure = error
        _native.raise_failure(reader)
        raise failure
    finally:
        del reader


def pandas_frame(table: pyarrow.Table) -> pandas.DataFrame:
    import pandas

    frame: pandas.DataFrame = table.to_pandas(types_mapper=pandas.ArrowDtype)
    return frame
