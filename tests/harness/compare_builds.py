"""Checks that another build gives what this one gives, for every case and sample: see tools/test-portable.

It takes that build's folder of commands, then the command that runs them.
"""

import gzip
import os
import shlex
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cases import OUTPUTS, all_cases
from helpers import BIN, SAMPLES, run

OTHER = Path(sys.argv[1])
EMULATOR = sys.argv[2:]


def compare(folder, name, *arguments):
    """Returns what both builds wrote to standard output."""
    ours = run(BIN / name, *arguments, cwd=folder)
    theirs = run(*EMULATOR, OTHER / name, *arguments, cwd=folder)
    for part in ("stderr", "returncode", "stdout"):
        expected, found = getattr(ours, part), getattr(theirs, part)
        assert expected == found, f"{name} {arguments}: {part} is {found!r:.300}, not {expected!r:.300}"
    return ours.stdout


def compare_case(folder, case):
    (folder / "fmt.bel").write_bytes(case.sections["fmt.bel"])
    bytecode = compare(folder, "belc", "fmt.bel", "-o", "-")
    if not bytecode or case.data is None:
        return
    (folder / "fmt.bbc").write_bytes(bytecode)
    (folder / "data.txt").write_bytes(case.data)
    arguments = shlex.split(case.sections.get("args", b"").decode())
    if "encoding" in case.sections:
        arguments += ["--encoding", case.sections["encoding"].decode().strip()]
    # Starting the emulator is what takes time, so only a sample is read in more than one way.
    wanted = [["--to", output] for output in OUTPUTS if output in case.sections] or [[]]
    for output in wanted if case.name.startswith("samples/") else wanted[-1:]:
        compare(folder, "belvm", *arguments, *output, "fmt.bbc", "data.txt")


def compare_forms(folder, sample):
    run(BIN / "belc", sample / f"{sample.name}.bel", "-o", folder / "fmt.bbc")
    text = (sample / "data.txt").read_text()
    forms = {name: ("\ufeff" + text).encode(name) for name in ("utf-16-le", "utf-16-be", "utf-32-be")}
    for name, data in {**forms, "gzip": gzip.compress(text.encode())}.items():
        (folder / name).write_bytes(data)
        assert compare(folder, "belvm", "fmt.bbc", name) == (sample / "result.xml").read_bytes()


def check(job):
    name, comparison, subject = job
    with tempfile.TemporaryDirectory() as folder:
        try:
            comparison(Path(folder), subject)
        except AssertionError as difference:
            print(f"{name}: {difference}")
            return False
    return True


def main():
    jobs = [(case.name, compare_case, case) for case in all_cases()]
    jobs.append(("forms", compare_forms, SAMPLES / "xyz"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(check, jobs))
    print(f"{OTHER.parent.name}: {verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
