"""The results as Markdown tables, under a line that says where they were measured."""

from __future__ import annotations

import enum
import os
import platform
import re
import statistics
import textwrap
from dataclasses import dataclass
from pathlib import Path

from .programs import ROOT, BenchError, processor_info
from .timing import Result

PAGE = ROOT / "docs/performance.md"
BEGIN, END = "<!-- tools/bench writes from here -->", "<!-- to here -->"
MEMORY_LIMIT = 32e6
MEMORY_NOISE = 1e6


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}"


def in_bytes(size: float) -> str:
    return f"{figure(size / 1e3)} kB" if size < 1e5 else f"{figure(size / 1e6)} MB"


def in_seconds(seconds: float) -> str:
    return f"{figure(seconds * 1e3)} ms" if seconds < 1 else f"{figure(seconds)} s"


class Memory(enum.Enum):
    """What Bellows' peak must be."""

    ANY = enum.auto()
    BOUNDED = enum.auto()
    SAME = enum.auto()  # bounded, and no more than the other's

    def allows(self, ours: Result, theirs: Result) -> bool:
        if self is Memory.SAME and ours.peak_bytes > theirs.peak_bytes + MEMORY_NOISE:
            return False
        return self is Memory.ANY or ours.peak_bytes < MEMORY_LIMIT


@dataclass(frozen=True)
class Table:
    of_rates: bool
    """Otherwise it compares times, and a target is an upper limit."""
    titles: str

    @property
    def header(self) -> str:
        rule = "|---|--:|---|--:|--:|--:|---|--:|--:|--:|--:|---|"
        return f"| Workload | Input | To | {self.titles} | Met |\n{rule}"

    def measure(self, result: Result) -> str:
        return f"{in_bytes(result.rate)}/s" if self.of_rates else in_seconds(result.seconds)

    def ratio(self, ours: Result, theirs: Result) -> float:
        return ours.rate / theirs.rate if self.of_rates else ours.seconds / theirs.seconds

    def meets(self, ratio: float, target: float) -> bool:
        return ratio >= target if self.of_rates else ratio <= target


RATES = Table(True, "Rate | Cores | Peak | Peer | Its rate | Its peak | Times as fast | At least")
TIMES = Table(False, "Time | Cores | Peak | Beside | Its time | Its peak | Times as long | At most")


@dataclass(frozen=True)
class Row:
    table: Table
    workload: str
    output: str
    ours: Result
    theirs: Result
    target: float | None
    memory: Memory

    @property
    def ratio(self) -> float:
        return self.table.ratio(self.ours, self.theirs)

    @property
    def helps_to_choose(self) -> bool:
        """The page leaves out most rows beside awk and beside Bellows itself, but never a miss."""
        is_routine = self.theirs.name.startswith(("mawk", "Bellows,", "a tenth"))
        return (
            not is_routine or self.workload == "2007" and self.theirs.name == "mawk" or "no" in self.verdict()
        )

    def verdict(self) -> str:
        if self.target is not None and not self.table.meets(self.ratio, self.target):
            return "**no**"
        if not self.memory.allows(self.ours, self.theirs):
            return "**no** (memory)"
        return "" if self.target is None else "yes"

    def __str__(self) -> str:
        ours, theirs = self.ours, self.theirs
        start_up = "" if theirs.start_up is None else f", after {in_seconds(theirs.start_up)} of start-up"
        cells = [self.workload, in_bytes(ours.size), self.output]
        cells += [self.table.measure(ours), f"{ours.cores:.1f}", in_bytes(ours.peak_bytes)]
        cells += [theirs.name + start_up, self.table.measure(theirs), in_bytes(theirs.peak_bytes)]
        cells += [figure(self.ratio), "" if self.target is None else f"{self.target:g}", self.verdict()]
        return f"| {' | '.join(cells)} |"


def machine() -> str:
    text = processor_info()
    model = re.search(r"^model name\s*: (.*)", text, re.MULTILINE)
    traits = [("avx2", "AVX2"), ("avx512_vbmi2", "AVX-512"), ("hypervisor", "a virtual machine")]
    found = [trait for flag, trait in traits if flag in text.split()]
    system = f"{platform.system()} {platform.machine()}"
    return ", ".join(
        [model[1] if model else "an unknown processor", f"{os.cpu_count()} cores", *found, system]
    )


class Report:
    """Prints each line as it comes, since a run takes minutes."""

    def __init__(self, scale: float, rounds: int) -> None:
        self.rows: list[Row] = []
        self._lines: list[str] = []
        kernel = os.environ.get("BELLOWS_KERNEL")
        command = f"BELLOWS_KERNEL={kernel} tools/bench" if kernel else "tools/bench"
        self._write(f"`{command} --scale {scale:g} --rounds {rounds}` on {machine()}.")
        self._write(f"The load average at the start was {os.getloadavg()[0]:.1f}.")

    def _write(self, text: str) -> None:
        print(text, flush=True)
        self._lines.append(text)

    def add(self, row: Row) -> None:
        if not self.rows or self.rows[-1].table != row.table:
            self._write("\n" + row.table.header)
        self.rows.append(row)
        if row.helps_to_choose:
            self._write(str(row))
        else:
            print(row, flush=True)

    def add_paragraph(self, text: str) -> None:
        self._write("\n" + textwrap.fill(text, 120))

    def add_mean(self, workloads: list[str], target: float) -> None:
        """Each counts beside its fastest peer. It adds nothing unless all were run."""
        ratios = [[row.ratio for row in self.rows if row.workload == name] for name in workloads]
        if all(ratios):
            mean = statistics.geometric_mean(map(min, ratios))
            self.add_paragraph(
                f"Beside the fastest peer of each of {', '.join(workloads)}, Bellows is {figure(mean)}"
                f" times as fast in the geometric mean. The target is {target:g}."
            )

    def close(self, left_out: list[str]) -> None:
        verdicts = [row.verdict() for row in self.rows if row.verdict()]
        missing = f" Left out: {', '.join(left_out)}." if left_out else ""
        self._write(f"\nTargets met in the tables: {verdicts.count('yes')} of {len(verdicts)}.{missing}")

    def update(self, page: Path) -> None:
        before, begin, rest = page.read_text(encoding="utf-8").partition(BEGIN)
        _, end, after = rest.partition(END)
        if not end:
            raise BenchError(f"{page} lacks the markers {BEGIN} and {END}")
        page.write_text("\n".join([before + begin, *self._lines, "", end + after]), encoding="utf-8")
