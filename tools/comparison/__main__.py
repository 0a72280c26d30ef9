"""Prints each file that belvm refuses or reads otherwise than another reader, and a line for each format."""

from __future__ import annotations

import argparse
import importlib
import subprocess
import sys
import warnings
from collections import Counter
from pathlib import Path

from .tables import Reader, differences

FAULTS = ("refused", "differs")


def newest_editions(belvm: Path) -> dict[str, str]:
    listing = subprocess.run([belvm, "--list-formats"], capture_output=True, text=True, check=True).stdout
    editions = [line.split()[0] for line in listing.splitlines() if line]
    return {edition.partition("@")[0]: edition for edition in editions}


def judge(command: list[str], path: Path, reader: Reader) -> tuple[str, str]:
    """A verdict, and the reason for it."""
    checked = subprocess.run([*command, "--check"], capture_output=True, check=False)
    refusal = checked.stderr.decode().splitlines()[0] if checked.returncode else ""
    if not reader.read:
        return ("refused", refusal) if refusal else ("accepted", "")
    try:
        tables = reader.read(path)
    except Exception as error:  # readers fail in every way
        return "both refuse" if refusal else "only Bellows reads", f"{reader.name}: {error!r:.120}"
    if refusal:
        return "refused", refusal
    found = "; ".join(differences(command, tables, reader.tolerance))
    return "differs" if found else "agrees", found


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/compare")
    parser.add_argument("bin", type=Path)
    parser.add_argument("files", type=Path)
    parser.add_argument("field")
    parser.add_argument("formats", nargs="*")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    belvm = arguments.bin / "belvm"
    editions = newest_editions(belvm)
    readers: dict[str, Reader] = importlib.import_module(f"comparison.fields.{arguments.field}").READERS
    failed = False
    for name in arguments.formats or readers:
        verdicts: Counter[str] = Counter()
        for path in sorted(arguments.files.glob(f"{name}/*")):
            verdict, reason = judge([str(belvm), "--from", editions[name], str(path)], path, readers[name])
            verdicts[verdict] += 1
            if reason:
                print(f"  {path.name}: {verdict}: {reason}")
        summary = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
        print(f"{editions[name]}, beside {readers[name].name}: {summary or 'no files'}")
        failed |= not verdicts or any(verdicts[fault] for fault in FAULTS)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
