"""The options of tools/bench, and its run."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Callable

from .plan import IN_MEAN, MEAN_TARGET, Comparison, comparisons
from .programs import BUILDS, HERE, BenchError, NotInstalled, Programs, say
from .report import PAGE, Report, Row
from .rivals import name_of
from .sweep import sweep
from .timing import Contender, race

EXAMPLES = """examples:
  tools/bench --install-peers --update-docs           everything
  tools/bench -w 2007 -t xml -p mawk,tuned-c -s 0.2   one comparison, in seconds
"""


def positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < kind(text) < float("inf"):
            raise ValueError(text)
        return kind(text)

    return positive_number


def add_filter(parser: argparse.ArgumentParser, flag: str, choices: Iterable[str]) -> None:
    known = list(dict.fromkeys(choices))

    def names(text: str) -> list[str]:
        for name in text.split(","):
            if name not in known:
                raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(known)}")
        return text.split(",")

    parser.add_argument(flag[1:3], flag, type=names, default=known, metavar="A,B", help=", ".join(known))


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/bench",
        description="Measures Bellows beside its peers, once their results agree.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    plan = comparisons(Programs(BUILDS, None), 1)
    add_filter(parser, "--workloads", [*(comparison.name for comparison in plan), "gallery"])
    add_filter(parser, "--to", (comparison.case.output for comparison in plan))
    add_filter(parser, "--peers", (name_of(rival) for comparison in plan for rival in comparison.targets))
    add = parser.add_argument
    add("-s", "--scale", type=positive(float), default=1.0, help="multiplies the sizes of the data (1)")
    add("-r", "--rounds", type=positive(int), default=5, help="the best of this many runs counts (5)")
    add("--bin", type=Path, metavar="DIR", help="use belc and belvm from here, and do not build them")
    add("--cache", type=Path, metavar="DIR", default=BUILDS, help="data and peers (build/bench)")
    add("--real-files", type=Path, metavar="DIR", help="grow the gallery's long files from DIR/FORMAT/*")
    add("--install-peers", action="store_true", help="first install those that pip, cargo and mvn have")
    add("--update-docs", action="store_true", help="put the main rows in docs/performance.md")
    return parser.parse_args()


def measure(comparison: Comparison, options: argparse.Namespace, left_out: set[str]) -> Iterator[Row]:
    case = comparison.case
    entries: list[tuple[Contender, float | None]] = []
    for rival, target in comparison.targets.items():
        try:
            if name_of(rival) in options.peers:
                entries.append((rival(case), target))
        except NotInstalled as missing:
            left_out.add(f"{name_of(rival)} ({missing})")
    if not entries:
        return
    stopwatch = case.programs.c_program(HERE / "stopwatch.c")
    contenders = [case.bellows(), *(contender for contender, _ in entries)]
    ours, *others = race(stopwatch, contenders, options.rounds * comparison.turns_in_round)
    for theirs, (_, target) in zip(others, entries):
        yield Row(comparison.table, comparison.name, case.output, ours, theirs, target, comparison.memory)


def run(options: argparse.Namespace) -> None:
    programs = Programs(options.cache.resolve(), options.bin and options.bin.resolve())
    if options.install_peers:
        programs.install_peers()
    report = Report(options.scale, options.rounds)
    left_out: set[str] = set()
    for comparison in comparisons(programs, options.scale):
        if comparison.name in options.workloads and comparison.case.output in options.to:
            for row in measure(comparison, options, left_out):
                report.add(row)
    report.close(sorted(left_out))
    report.add_mean(IN_MEAN, MEAN_TARGET)
    if "gallery" in options.workloads and "check" in options.to:
        report.add_paragraph(sweep(programs, options.scale, options.rounds, options.real_files))
    elif not report.rows:
        raise BenchError("no installed peer takes part in these workloads and outputs; try --install-peers")
    if options.update_docs:
        report.update(PAGE)


def main() -> int:
    try:
        run(parse_options())
    except (BenchError, OSError) as error:
        say(f"tools/bench: {error}")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
