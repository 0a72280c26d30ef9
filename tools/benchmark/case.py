"""Bellows on one file, to one output."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from . import agreement
from .programs import Command, Programs
from .timing import Contender
from .workloads import Workload


@dataclass(frozen=True)
class Case:
    programs: Programs
    workload: Workload
    output: str
    size: int
    from_pipe: bool = False

    def data(self, divisor: int = 1) -> Path:
        return self.workload.file(self.programs.folder / "data", max(1, self.size // divisor))

    def sample(self) -> Path:
        """A twentieth of the size: for peers that are slow, and for comparing value by value."""
        return self.data(20)

    def belvm(self, output: str = "") -> Command:
        output = output or self.output
        options = ["--check"] if output == "check" else ["--to", output]
        if output in ("csv", "jsonl"):
            options += ["--select", self.workload.record]
        bytecode = self.programs.bytecode(self.workload.description)
        return [self.programs.bellows_bin / "belvm", bytecode, *options]

    def bellows(self) -> Contender:
        if self.output != "arrow":
            return Contender("Bellows", self.belvm(), self.data(), self.from_pipe)
        bytecode = self.programs.bytecode(self.workload.description)
        reader = [*self.programs.arrow_reader, bytecode, self.workload.record]
        self.require_values([*reader, "--values"], agreement.json_lines)
        return Contender("Bellows", reader, self.data(), times_itself=True)

    def require_bytes(self, command: Command) -> None:
        data = self.sample() if self.from_pipe else self.data()
        agreement.same_bytes([*self.belvm(), data], [*command, data])

    def require_values(self, command: Command, rows: agreement.Rows) -> None:
        agreement.same_values([*self.belvm("jsonl"), self.sample()], [*command, self.sample()], rows)

    def require_refusal(self, command: Command) -> None:
        spoiled = self.workload.spoiled_file(self.programs.folder / "data")
        agreement.refuses([*self.belvm(), spoiled])
        agreement.refuses([*command, spoiled])
