"""Files that people load into a table, read with the gallery's newest editions."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator

from .workloads import Records, Workload, by_name, fastq_file, row

MATRIX_SIZE = 1_000_000
ATOMS_IN_MODEL = 50_000
RESIDUE = ["N", "CA", "C", "O", "CB", "CG", "CD1", "CD2"]


def matrix_entry(rng: random.Random) -> str:
    return f"{rng.randint(1, MATRIX_SIZE)} {rng.randint(1, MATRIX_SIZE)} {rng.uniform(-1, 1)!r}\n"


def mtx_file(size: int) -> Iterator[str]:
    entries = Records(matrix_entry, size)
    yield f"%%MatrixMarket matrix coordinate real general\n{MATRIX_SIZE} {MATRIX_SIZE} {entries.count}\n"
    yield from entries.draw(entries.count)


def pdb_position(rng: random.Random) -> str:
    return "".join(f"{rng.uniform(-99, 99):8.3f}" for _ in range(3)) + f"  1.00{rng.uniform(5, 90):6.2f}\n"


def pdb_file(size: int) -> Iterator[str]:
    positions = Records(pdb_position, size * 37 // 81)  # a line has 81 bytes, and these are 37
    for model, count in enumerate(positions.groups(ATOMS_IN_MODEL), 1):
        yield f"MODEL     {model:4}\n"
        for i, position in enumerate("".join(positions.draw(count)).splitlines()):
            name = RESIDUE[i % len(RESIDUE)]
            yield f"ATOM  {i + 1:5}  {name:3} LEU A{i // len(RESIDUE) + 1:4}    {position}{name[0]:>12}  \n"
        yield "ENDMDL\n"
    yield "END\n"


def obj_file(size: int) -> Iterator[str]:
    """As in a closed mesh, there are two faces for each vertex."""
    count = max(3, size // 150)

    def point(keyword: str, digits: int) -> Records:
        return Records(
            lambda rng: keyword + "".join(f" {rng.uniform(-1, 1):.{digits}f}" for _ in "xyz") + "\n", size
        )

    def face(rng: random.Random) -> str:
        return "f" + "".join(f" {i}//{i}" for i in rng.sample(range(1, count + 1), 3)) + "\n"

    return itertools.chain(
        point("v", 6).draw(count), point("vn", 4).draw(count), Records(face, size).draw(2 * count)
    )


def quoted_row(rng: random.Random) -> str:
    order, day, city, rest = row(rng).split(",", 3)
    return f'{order},{day},"{city}, {rng.choice(["north", "south"])}",{rest}'


def quoted_file(size: int) -> Iterator[str]:
    rows = Records(quoted_row, size)
    return itertools.chain(["order,day,city,product,quantity,price\n"], rows.draw(rows.count))


def protein(rng: random.Random) -> str:
    residues = "".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=rng.randint(80, 700)))
    lines = "".join(residues[at : at + 60] + "\n" for at in range(0, len(residues), 60))
    return f">P{rng.randrange(10**6):06} a made-up protein\n{lines}"


def fasta_file(size: int) -> Iterator[str]:
    proteins = Records(protein, size)
    return proteins.draw(proteins.count)


TABLES = by_name(
    Workload("mtx", "mtx@2", 100_000_000, mtx_file, "entry"),
    Workload("pdb", "pdb@2", 81_000_000, pdb_file, "atom"),
    Workload("obj", "obj@2", 60_000_000, obj_file, "face"),
    Workload("typed-csv", "rows", 60_000_000, quoted_file, "row"),
    Workload("fasta", "fasta@2", 100_000_000, fasta_file, "entry"),
    Workload("reads", "fastq@2", 100_000_000, fastq_file, "read"),
    Workload("any-csv", "csv@2", 60_000_000, quoted_file, "row"),
)
