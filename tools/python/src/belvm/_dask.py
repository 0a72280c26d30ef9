"""A Dask DataFrame over many files. A task is a pure function of a file, so a lost one can be run again."""

import glob
import os
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import dask.base
import dask.dataframe
import dask.utils
import fsspec  # type: ignore[import-untyped]
import pandas
import pyarrow  # type: ignore[import-untyped]

from . import _native
from ._files import SharedFile
from ._input import Input, bytes_input
from ._program import Program
from ._reading import Part, Reading, merged
from ._table import Table, pandas_frame

END_OF_FILE = 2**64 - 1
LARGEST_PIECE = 256 << 10
LARGEST_MARGIN = 4 << 20

Files: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


@dataclass(frozen=True)
class Partition:
    """What is sent to a worker."""

    program: Program
    options: Mapping[str, object]
    file: fsspec.core.OpenFile
    name: str
    survey: bytes | None = None
    size: int = 0  # of the file, if this is a part of it
    part: Part | None = None
    token: uuid.UUID = field(default_factory=uuid.uuid4)

    def __dask_tokenize__(self) -> str:
        """Dask takes equal tasks for one, but the file may have changed since an earlier call."""
        return self.token.hex


@contextmanager
def reading_of(partition: Partition) -> Iterator[Reading]:
    with partition.file.fs.open(partition.file.path, "rb") as opened:

        def read_at(offset: int, size: int) -> bytes:
            opened.seek(offset)
            return bytes(opened.read(size))

        if partition.part:
            data = Input(partition.name, lambda _again: (read_at, partition.size))
        else:
            data = Input(partition.name, SharedFile(opened).new_pass)
        yield Reading(
            partition.program._handle, data, partition.options, partition.survey, part=partition.part
        )


def scout_partition(partition: Partition) -> bytes:
    assert partition.part
    pieces: list[bytes] = []
    with reading_of(partition) as reading:
        _native.scout(reading._replace(part=None, looks_ahead=True).open(), *partition.part[:2], pieces)
    return b"".join(pieces)


def survey_partition(partition: Partition) -> bytes:
    with reading_of(partition) as reading:
        return reading.take_survey()


def read_partition(partition: Partition) -> pandas.DataFrame:
    with reading_of(partition) as reading:
        return Table(reading).to_pandas()


def matching_files(pattern: str, storage_options: Mapping[str, Any]) -> list[fsspec.core.OpenFile]:
    """fsspec expands only a pattern with a star. Any other may also be a file's very name."""
    system, path = fsspec.core.url_to_fs(pattern, **storage_options)
    if "*" not in path and glob.has_magic(path) and not system.exists(path):
        files = [
            fsspec.core.OpenFile(system, name) for name in sorted(system.glob(path)) if system.isfile(name)
        ]
    else:
        files = list(fsspec.open_files(pattern, "rb", **storage_options))
    if not files:
        raise FileNotFoundError(f"no file matches {pattern!r}")
    return files


def name_of(file: fsspec.core.OpenFile, pattern: str) -> str:
    """The member of an archive is named with its archive."""
    _, mark, around = pattern.partition("::")
    name: str = file.full_name.removeprefix("file://")
    return name + mark + around if mark and not around.endswith(file.path) and "*" not in around else name


def run_all(task: Callable[[Partition], bytes], partitions: list[Partition]) -> list[bytes]:
    tasks = [dask.delayed(task)(dask.delayed(each, traverse=False)) for each in partitions]  # type: ignore[attr-defined]
    return list(dask.base.compute(*tasks))  # type: ignore[no-untyped-call]


def with_part(whole: Partition, part: Part) -> Partition:
    return replace(whole, part=part, token=uuid.uuid4())


def scouts_of(whole: Partition, blocksize: int) -> list[Partition]:
    """Each ends a little before the next part starts, so that its leap passes none of that part's rows."""
    margin = min(blocksize // 4, LARGEST_MARGIN)
    options = {**whole.options, "piece_size": max(1, min(blocksize // 8, LARGEST_PIECE))}
    return [
        with_part(replace(whole, options=options), Part(max(0, end - blocksize - margin), end - margin))
        for end in range(blocksize, whole.size, blocksize)
    ]


def parts_of(scouts: list[Partition], leaps: list[bytes], blocksize: int) -> list[Partition]:
    starts = [number * blocksize for number in range(len(scouts) + 1)]
    return [
        with_part(scouts[0], Part(start, end, b"".join(leaps[:number])))
        for number, (start, end) in enumerate(zip(starts, [*starts[1:], END_OF_FILE], strict=True))
    ]


def in_blocks(files: list[Partition], blocksize: int) -> list[Partition]:
    """A file with no leap stays whole, for each part would have to read all that is before it."""
    scouts = [
        scouts_of(replace(each, size=each.file.fs.size(each.file.path) or 0), blocksize) for each in files
    ]
    found = iter(run_all(scout_partition, [scout for group in scouts for scout in group]))
    partitions = []
    for whole, group in zip(files, scouts, strict=True):
        leaps = [next(found) for _ in group]
        partitions += parts_of(group, leaps, blocksize) if any(leaps) else [whole]
    return partitions


def dask_frame(
    program: Program,
    files: Files,
    options: Mapping[str, object],
    storage_options: Mapping[str, Any],
    blocksize: int | str | None,
) -> dask.dataframe.DataFrame:
    block = None if blocksize is None else dask.utils.parse_bytes(blocksize)
    if block is not None and block < 1:
        raise ValueError(f"blocksize is a number of bytes from 1, not {blocksize!r}")
    no_data = Reading(program._handle, bytes_input("", b""), options)
    Table(no_data)  # a wrong option fails before any file is looked for
    patterns = [files] if isinstance(files, str | os.PathLike) else files
    partitions = [
        Partition(program, options, file, name_of(file, os.fspath(pattern)))
        for pattern in patterns
        for file in matching_files(os.fspath(pattern), storage_options)
    ]
    if not partitions:
        raise ValueError("the list of files is empty")
    if no_data.needs_survey():
        no_data = no_data._replace(survey=merged(run_all(survey_partition, partitions)))
        partitions = [replace(partition, survey=no_data.survey) for partition in partitions]
    if block:
        partitions = in_blocks(partitions, block)
    no_rows = pandas_frame(pyarrow.schema(Table(no_data)).empty_table())
    frame: dask.dataframe.DataFrame = dask.dataframe.from_map(  # type: ignore[no-untyped-call]
        read_partition, partitions, meta=no_rows, label="read-bellows"
    )
    return frame
