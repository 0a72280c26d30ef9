"""What Bellows is timed beside. Each function raises NotInstalled, or checks that the peer's results agree
with Bellows' and says how to run it."""

from __future__ import annotations

import platform
from pathlib import Path
from typing import Callable

from . import agreement
from .case import Case
from .programs import PEERS, Command, NotInstalled, find, processor_info
from .timing import Contender

Rival = Callable[[Case], Contender]


def name_of(rival: Rival) -> str:
    return rival.__name__.replace("_", "-")


def _converter(case: Case, name: str, command: Command, validates: bool = True) -> Contender:
    """It must write the very bytes that Bellows does."""
    case.require_bytes(command)
    if validates:
        case.require_refusal(command)
    return Contender(name, command, case.data(), case.from_pipe)


def _library(case: Case, name: str, reader: str, data: Path) -> Contender:
    command = case.programs.python_reader(reader)
    case.require_values([*command, "--values"], agreement.json_lines)
    return Contender(name, command, data, times_itself=True)


def _kernel(case: Case, name: str) -> Contender:
    return _converter(case, f"Bellows, {name} kernel", [find("env"), f"BELLOWS_KERNEL={name}", *case.belvm()])


def _require_sse2() -> None:
    if platform.machine() != "x86_64":
        raise NotInstalled("it needs an x86-64 processor")


def mawk(case: Case) -> Contender:
    script = PEERS / f"awk/{case.workload.name}-{case.output}.awk"
    command: Command = [find("mawk"), "-f", PEERS / "awk/common.awk", "-f", script]
    return _converter(case, "mawk", command, validates=case.output == "check")


def plain_c(case: Case) -> Contender:
    return _converter(case, "plain C", [case.programs.c_program(PEERS / "plain.c")])


def tuned_c(case: Case) -> Contender:
    _require_sse2()
    return _converter(case, "tuned C", [case.programs.c_program(PEERS / "tuned.c")])


def textfsm(case: Case) -> Contender:
    return _library(case, "TextFSM", "textfsm", case.sample())


def chemfiles(case: Case) -> Contender:
    return _library(case, "chemfiles", f"chemfiles-{case.workload.name}", case.data())


def ase(case: Case) -> Contender:
    return _library(case, "ASE", "ase", case.data())


def fast_matrix_market(case: Case) -> Contender:
    return _library(case, "fast_matrix_market", "fast_matrix_market", case.data())


def gemmi(case: Case) -> Contender:
    return _library(case, "gemmi", "gemmi", case.data())


def tinyobjloader(case: Case) -> Contender:
    return _library(case, "tinyobjloader", "tinyobjloader", case.data())


def pyarrow(case: Case) -> Contender:
    return _library(case, "pyarrow", "pyarrow", case.data())


def polars(case: Case) -> Contender:
    return _library(case, "polars", "polars", case.data())


def duckdb(case: Case) -> Contender:
    return _library(case, "DuckDB", "duckdb", case.data())


def needletail_lists(case: Case) -> Contender:
    return _library(case, "needletail, into lists", "needletail", case.data())


def daffodil(case: Case) -> Contender:
    command = case.programs.daffodil()
    case.require_values([*command, "--values"], agreement.xml_items)
    return Contender("Daffodil", command, case.sample(), times_itself=True)


def needletail(case: Case) -> Contender:
    command = case.programs.needletail()
    case.require_values([*command, "--values"], agreement.json_lines)
    case.require_refusal(command)
    return Contender("needletail", command, case.data())


def miller(case: Case) -> Contender:
    command = [find("mlr"), "--icsv", f"--o{case.output}", "cat"]
    case.require_values(command, agreement.csv_rows if case.output == "csv" else agreement.json_array)
    return Contender("Miller", command, case.data())


def one_core(case: Case) -> Contender:
    command = [*case.programs.one_core(), *case.belvm()]
    return _converter(case, "Bellows on one core", command)


def sse2(case: Case) -> Contender:
    _require_sse2()
    return _kernel(case, "sse2")


def avx2(case: Case) -> Contender:
    if not {"avx2", "bmi2"} <= set(processor_info().split()):
        raise NotInstalled("it needs a processor with AVX2")
    return _kernel(case, "avx2")


def portable(case: Case) -> Contender:
    return _kernel(case, "portable")


def cat(case: Case) -> Contender:
    return Contender("cat", [find("cat")], case.data())


def tenth(case: Case) -> Contender:
    return Contender("a tenth of it", case.belvm(), case.data(10))
