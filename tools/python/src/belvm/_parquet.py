"""belvm-parquet, which belvm runs for `--to parquet`: an Arrow IPC stream comes in, and Parquet goes out."""

import sys
from typing import BinaryIO

from ._extras import require


def write_batches(stream: object, target: BinaryIO) -> None:
    """`stream` has __arrow_c_stream__."""
    from pyarrow import RecordBatchReader, parquet  # type: ignore[import-untyped]

    with (
        RecordBatchReader.from_stream(stream) as batches,
        parquet.ParquetWriter(target, batches.schema) as writer,
    ):
        for batch in batches:
            writer.write_batch(batch)


def convert(source: BinaryIO, target: BinaryIO) -> None:
    require("arrow")
    from pyarrow import ipc

    write_batches(ipc.open_stream(source), target)


def main() -> int:
    try:
        convert(sys.stdin.buffer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    except Exception as error:  # belvm shows it as its own, and a traceback would not help
        print(f"cannot write Parquet: {error}", file=sys.stderr)
        return 2
    return 0
