"""A Dask DataFrame over many files. A task is a pure function of one file, so a lost one can be run again."""

import glob
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import dask.base
import dask.dataframe
import fsspec  # type: ignore[import-untyped]
import pandas
import pyarrow  # type: ignore[import-untyped]

from ._files import SharedFile
from ._input import Input, bytes_input
from ._program import Program
from ._reading import Reading, merged
from ._table import Table, pandas_frame

Files: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


@dataclass(frozen=True)
class Partition:
    """What is sent to a worker."""

    program: Program
    options: Mapping[str, object]
    file: fsspec.core.OpenFile
    name: str
    survey: bytes | None = None
    token: uuid.UUID = field(default_factory=uuid.uuid4)

    def __dask_tokenize__(self) -> str:
        """Dask takes equal tasks for one, but the file may have changed since an earlier call."""
        return self.token.hex


@contextmanager
def reading_of(partition: Partition) -> Iterator[Reading]:
    with partition.file.fs.open(partition.file.path, "rb") as opened:
        data = Input(partition.name, SharedFile(opened).new_pass)
        yield Reading(partition.program._handle, data, partition.options, partition.survey)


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


def survey_of_all(partitions: list[Partition]) -> bytes:
    tasks = [dask.delayed(survey_partition)(dask.delayed(each, traverse=False)) for each in partitions]  # type: ignore[attr-defined]
    return merged(list(dask.base.compute(*tasks)))  # type: ignore[no-untyped-call]


def dask_frame(
    program: Program, files: Files, options: Mapping[str, object], storage_options: Mapping[str, Any]
) -> dask.dataframe.DataFrame:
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
        no_data = no_data._replace(survey=survey_of_all(partitions))
        partitions = [replace(partition, survey=no_data.survey) for partition in partitions]
    no_rows = pandas_frame(pyarrow.schema(Table(no_data)).empty_table())
    frame: dask.dataframe.DataFrame = dask.dataframe.from_map(  # type: ignore[no-untyped-call]
        read_partition, partitions, meta=no_rows, label="read-bellows"
    )
    return frame
