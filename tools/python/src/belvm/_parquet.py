"""belvm-parquet, which belvm runs for `--to parquet`: an Arrow IPC stream comes in, and Parquet goes out."""

import sys
from typing import BinaryIO

from ._extras import require


def convert(source: BinaryIO, target: BinaryIO) -> None:
    require("arrow")
    from pyarrow import ipc, parquet  # type: ignore[import-untyped]

    with ipc.open_stream(source) as batches, parquet.ParquetWriter(target, batches.schema) as writer:
        for batch in batches:
            writer.write_batch(batch)


def main() -> int:
    try:
        convert(sys.stdin.buffer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    except Exception as error:  # belvm shows it as its own, and a traceback would not help
        print(f"cannot write Parquet: {error}", file=sys.stderr)
        return 2
    return 0
