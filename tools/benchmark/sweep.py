"""Every format of the gallery under --check, as a share of XYZ's rate."""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from pathlib import Path

from .growth import grow
from .programs import HERE, ROOT, Command, Programs, say
from .report import in_bytes
from .timing import Contender, race
from .workloads import WORKLOADS

SIZE = 20_000_000
TARGET = 0.25
MOST_LISTED = 10
YARDSTICK = "xyz@2"


def newest_editions() -> list[str]:
    names = sorted(path.stem for path in ROOT.glob("samples/*/*.bel"))
    return list({name.partition("@")[0]: name for name in names}.values())


def seeds(edition: str, real_files: Path | None) -> Iterator[Path]:
    """A sample has every kind of line once, so a real file has the truer mix."""
    if real_files:
        found = [
            path
            for path in real_files.glob(f"{edition.partition('@')[0]}/*")
            if path.stat().st_size < 500_000
        ]
        yield from sorted(found, key=lambda path: -path.stat().st_size)[:3]
    yield ROOT / "samples" / edition / "data.txt"


def long_file(programs: Programs, edition: str, size: int, real_files: Path | None) -> Path | None:
    if edition == YARDSTICK:
        return WORKLOADS["xyz"].file(programs.folder / "data", size)
    command = [str(programs.bellows_bin / "belvm"), str(programs.bytecode(edition))]
    for seed in seeds(edition, real_files):
        if grown := grow(command, seed.read_bytes(), size):
            path = programs.folder / "data" / "grown.txt"
            path.write_bytes(grown)
            return path
    return None


def rate_of(programs: Programs, edition: str, data: Path, rounds: int) -> float:
    command: Command = [programs.bellows_bin / "belvm", programs.bytecode(edition), "--check"]
    on_one_core = Contender(edition, [*programs.one_core(), *command], data)
    return race(programs.c_program(HERE / "stopwatch.c"), [on_one_core], rounds)[0].rate


def sweep(programs: Programs, scale: float, rounds: int, real_files: Path | None) -> str:
    """A paragraph."""
    rates: dict[str, float] = {}
    left_out = []
    for edition in dict.fromkeys([YARDSTICK, *newest_editions()]):
        if data := long_file(programs, edition, round(SIZE * scale), real_files):
            rates[edition] = rate_of(programs, edition, data, rounds)
            say(f"{edition}: {in_bytes(rates[edition])}/s")
        else:
            left_out.append(edition)
    yardstick = rates.pop(YARDSTICK)
    slow = sorted((rate / yardstick, name) for name, rate in rates.items() if rate < TARGET * yardstick)
    median = statistics.median(rates.values())
    listed = ", ".join(f"{name} {share:.2f}" for share, name in slow[:MOST_LISTED])
    return (
        f"On one core, `--check` reads {YARDSTICK} at {in_bytes(yardstick)}/s, and the median of"
        f" {len(rates)} other formats at {in_bytes(median)}/s. Under the target of {TARGET:g} of its rate"
        f" are {len(slow)}{'; the slowest: ' * bool(slow)}{listed}."
        + (f" No long file could be made for {', '.join(left_out)}." if left_out else "")
    )
