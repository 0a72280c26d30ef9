"""readers.py READER [ARGUMENT...] [--values] FILE: reads the file with a Python library, and prints how long
that took without the imports, or else the values as JSON Lines. It runs where the peers are installed."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, Callable, Protocol

HERE = Path(__file__).resolve().parent
NANOMETRE = 10
CSV_COLUMNS = ["order", "day", "city", "product", "quantity", "price"]
Row = dict[str, Any]


class Reader(Protocol):
    def read(self, path: str) -> Iterable[Any]:
        """Gives the file in the library's own form, in one piece or several. This is what is timed."""

    def rows(self, piece: Any) -> Iterable[Row]: ...


class TextFsm:
    def __init__(self) -> None:
        with (HERE / "2007.textfsm").open() as template:
            self.parser = import_module("textfsm").TextFSM(template)

    def read(self, path: str) -> Iterator[Any]:
        yield self.parser.ParseText(Path(path).read_text())

    def rows(self, piece: Any) -> Iterator[Row]:
        for record in piece:
            yield {name: text for name, text in zip(self.parser.header, record) if text}


class Chemfiles:
    def __init__(self, format_name: str) -> None:
        self.chemfiles = import_module("chemfiles")
        self.format_name = format_name

    def read(self, path: str) -> Iterator[Any]:
        with self.chemfiles.Trajectory(path, "r", self.format_name) as trajectory:
            for _ in range(trajectory.nsteps):
                yield trajectory.read()

    def rows(self, piece: Any) -> Iterator[Row]:
        for i, (atom, position) in enumerate(zip(piece.atoms, piece.positions.tolist())):
            if self.format_name == "XYZ":
                yield {"element": atom.name, **dict(zip("xyz", rounded(position)))}
            else:
                velocity = rounded(piece.velocities[i].tolist(), NANOMETRE)
                yield {
                    "name": atom.name,
                    **dict(zip("xyz", rounded(position, NANOMETRE))),
                    "velocity": velocity,
                }


def rounded(angstroms: list[float], unit: float = 1) -> list[float]:
    """chemfiles does not round correctly: it reads 34.419223 as 34.419222999999995."""
    return [round(value / unit, 10) for value in angstroms]


class Ase:
    def __init__(self) -> None:
        self.ase_io = import_module("ase.io")
        import_module("ase.io.extxyz")

    def read(self, path: str) -> Iterator[Any]:
        # This is its default for .xyz. Its plain reader takes time that grows with the square of the size.
        yield from self.ase_io.iread(path, ":", format="extxyz", do_not_split_by_at_sign=True)

    def rows(self, piece: Any) -> Iterator[Row]:
        for element, position in zip(piece.get_chemical_symbols(), piece.positions.tolist()):
            yield {"element": element, **dict(zip("xyz", position))}


class FastMatrixMarket:
    def __init__(self) -> None:
        self.library = import_module("fast_matrix_market")
        import_module("numpy")

    def read(self, path: str) -> Iterator[Any]:
        yield self.library.read_coo(path)[0]

    def rows(self, piece: Any) -> Iterator[Row]:
        values, (rows, columns) = piece
        for row, column, value in zip(rows.tolist(), columns.tolist(), values.tolist()):
            yield {"row": row + 1, "column": column + 1, "value": value}


class Gemmi:
    def __init__(self) -> None:
        self.gemmi = import_module("gemmi")

    def read(self, path: str) -> Iterator[Any]:
        yield self.gemmi.read_pdb(path)

    def rows(self, piece: Any) -> Iterator[Row]:
        for place in (place for model in piece for place in model.all()):
            position = dict(zip("xyz", place.atom.pos.tolist()))
            yield {"name": place.atom.name, "resid": place.residue.seqid.num, **position}


class TinyObj:
    def __init__(self) -> None:
        self.library = import_module("tinyobjloader")

    def read(self, path: str) -> Iterator[Any]:
        reader = self.library.ObjReader()
        reader.ParseFromFile(path)
        yield reader

    def rows(self, piece: Any) -> Iterator[Row]:
        for shape in piece.GetShapes():
            corners = [{"v": i.vertex_index + 1, "vn": i.normal_index + 1} for i in shape.mesh.indices]
            yield from ({"corner": corners[at : at + 3]} for at in range(0, len(corners), 3))


class Needletail:
    def __init__(self) -> None:
        self.library = import_module("needletail")

    def read(self, path: str) -> Iterator[Any]:
        titles, sequences, qualities = [], [], []
        for record in self.library.parse_fastx_file(path):
            titles.append(record.id)
            sequences.append(record.seq)
            qualities.append(record.qual)
        yield titles, sequences, qualities

    def rows(self, piece: Any) -> Iterator[Row]:
        for title, sequence, quality in zip(*piece):
            yield {"id": title.split()[0], "sequence": sequence, "quality": quality}


class ArrowReader:
    """A library that gives an Arrow table, or what turns into one."""

    def __init__(self, read_table: Callable[[str], Any]) -> None:
        self.pyarrow = import_module("pyarrow")
        self.read_table = read_table

    def read(self, path: str) -> Iterator[Any]:
        yield self.read_table(path)

    def rows(self, piece: Any) -> Iterator[Row]:
        yield from self.pyarrow.table(piece).to_pylist()


def bellows(bytecode: str, record: str) -> ArrowReader:
    program = import_module("belvm").load(bytecode)
    return ArrowReader(lambda path: program.table(path, select=record).to_arrow())


def pyarrow_csv() -> ArrowReader:
    csv = import_module("pyarrow.csv")
    types = ["int64", "string", "string", "string", "int64", "double"]
    options = csv.ConvertOptions(column_types=dict(zip(CSV_COLUMNS, types)))
    return ArrowReader(partial(csv.read_csv, convert_options=options))


def polars_csv() -> ArrowReader:
    polars = import_module("polars")
    types = [polars.Int64, polars.String, polars.String, polars.String, polars.Int64, polars.Float64]
    return ArrowReader(partial(polars.read_csv, schema=dict(zip(CSV_COLUMNS, types))))


def duckdb_csv() -> ArrowReader:
    connection = import_module("duckdb").connect()
    return ArrowReader(lambda path: connection.read_csv(path, sample_size=-1).to_arrow_table())


READERS: dict[str, Callable[..., Reader]] = {
    "textfsm": TextFsm,
    "chemfiles-xyz": partial(Chemfiles, "XYZ"),
    "chemfiles-gro": partial(Chemfiles, "GRO"),
    "ase": Ase,
    "fast_matrix_market": FastMatrixMarket,
    "gemmi": Gemmi,
    "tinyobjloader": TinyObj,
    "needletail": Needletail,
    "pyarrow": pyarrow_csv,
    "polars": polars_csv,
    "duckdb": duckdb_csv,
    "belvm": bellows,
}


def main() -> None:
    name, *options, path = sys.argv[1:]
    reader = READERS[name](*(option for option in options if option != "--values"))
    start = time.perf_counter()
    for piece in reader.read(path):
        if "--values" in options:
            sys.stdout.writelines(json.dumps(row, default=str) + "\n" for row in reader.rows(piece))
    if "--values" not in options:
        print(json.dumps({"seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
