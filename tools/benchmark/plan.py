"""What is compared with what, and the targets."""

from __future__ import annotations

from dataclasses import dataclass, replace

from . import rivals
from .case import Case
from .programs import Programs
from .report import RATES, TIMES, Memory, Table
from .rivals import Rival
from .table_workloads import TABLES
from .workloads import EXTREMES, WORKLOADS, Workload

SMALL_FILE = 1000
PIPED_FILE = 1_000_000_000
# Ten times the input would take 100 times as long if the time grew with its square.
PROPORTIONAL = 15

BESIDE_MAWK: dict[tuple[str, str], dict[Rival, float | None]] = {
    ("2007", "xml"): {
        rivals.mawk: 4,
        rivals.plain_c: 4,
        rivals.tuned_c: 1,
        rivals.textfsm: 50,
        rivals.daffodil: 50,
        rivals.one_core: None,
        rivals.avx2: None,
        rivals.sse2: None,
        rivals.portable: None,
    },
    ("xyz", "check"): {rivals.chemfiles: 3},
    ("gro", "check"): {rivals.chemfiles: 3},
    ("fastq", "check"): {rivals.needletail: 0.5, rivals.avx2: None, rivals.sse2: None, rivals.portable: None},
    ("rows", "json"): {rivals.miller: None},
    ("rows", "csv"): {rivals.miller: None},
}
BESIDE_TABLES: dict[str, dict[Rival, float | None]] = {
    "mtx": {rivals.fast_matrix_market: 1},
    "pdb": {rivals.gemmi: 1},
    "obj": {rivals.tinyobjloader: 1},
    "typed-csv": {rivals.pyarrow: 1, rivals.polars: 1},
    "fasta": {rivals.needletail_lists: 1},
    "reads": {rivals.needletail_lists: 1},
    "any-csv": {rivals.duckdb: 1},
}
IN_MEAN = ["mtx", "pdb", "obj", "typed-csv", "fasta", "reads"]
MEAN_TARGET = 2


@dataclass(frozen=True)
class Comparison:
    name: str
    case: Case
    targets: dict[Rival, float | None]
    table: Table = RATES
    memory: Memory = Memory.BOUNDED
    turns_in_round: int = 1


def comparisons(programs: Programs, scale: float) -> list[Comparison]:
    def case(workload: Workload, output: str = "xml", size: int = 0) -> Case:
        return Case(programs, workload, output, round((size or workload.size) * scale))

    items = WORKLOADS["2007"]
    return [
        *(
            Comparison(name, case(workload, output), {rivals.mawk: 3, **BESIDE_MAWK.get((name, output), {})})
            for name, workload in WORKLOADS.items()
            for output in ("xml", "json", "csv", "check")
        ),
        *(
            Comparison(name, case(workload, "arrow"), BESIDE_TABLES[name], memory=Memory.ANY)
            for name, workload in TABLES.items()
        ),
        Comparison(
            "xyz", case(WORKLOADS["xyz"], "arrow"), {rivals.chemfiles: 2, rivals.ase: 10}, memory=Memory.ANY
        ),
        Comparison("pipe", replace(case(items, size=PIPED_FILE), from_pipe=True), {rivals.mawk: None}),
        Comparison("small", replace(case(items), size=SMALL_FILE), {rivals.cat: 2}, TIMES, turns_in_round=60),
        Comparison("tenfold", case(items, size=10 * items.size), {rivals.tenth: 11}, TIMES, Memory.SAME),
        *(
            Comparison(name, case(workload), {rivals.tenth: PROPORTIONAL}, TIMES, Memory.ANY)
            for name, workload in EXTREMES.items()
        ),
    ]
