"""Makes inputs for the targets of tests/fuzz from the cases, the samples and random formats.

As a program, it takes a target and a folder, and writes them there.
"""

import sys
from pathlib import Path

from bbc import join_sections, unpack
from cases import Case, all_cases
from helpers import BIN, ROOT, run
from random_formats import make_case

PART_MARK = b"\xff\xfe\xfd"  # as in fuzz_bytecode.c


def for_compiler(case):
    return case.sections["fmt.bel"] + b"-- data.txt --\n" + (case.data or b"")


def for_bytecode(case):
    source = case.sections["fmt.bel"]
    strip = ["--strip"] if len(source) > 100 else []
    compiled = run(BIN / "belc", *strip, "-", "-o", "-", input=source)
    if compiled.returncode != 0:
        return None
    sections = unpack(compiled.stdout)
    payloads = [sections.get(section, b"") for section in range(1, 7)]
    return PART_MARK.join([case.data or b"", *payloads, join_sections(sections, first=7)])


def for_data(case):
    folder, name = case.name.split("/")
    return name.encode() + b"\n" + case.data if folder == "samples" else None


def for_infer(case):
    return case.data[:2000] if case.data and case.name.startswith(("samples/", "random/")) else None


TARGETS = {"bytecode": for_bytecode, "compiler": for_compiler, "data": for_data, "infer": for_infer}


def random_case(seed):
    made = make_case(seed)
    return Case(f"random/{seed}", {"fmt.bel": made.source.encode(), "data.txt": made.data}, None)


def write_seeds(target, folder):
    cases = all_cases() + [random_case(seed) for seed in range(-30, 30)]
    seeds = {case.name.replace("/", "-"): TARGETS[target](case) for case in cases}
    seeds |= {path.name: path.read_bytes() for path in ROOT.glob(f"tests/fuzz/found/{target}/*")}
    folder.mkdir(parents=True, exist_ok=True)
    for name, seed in seeds.items():
        if seed:
            (folder / name).write_bytes(seed)


if __name__ == "__main__":
    write_seeds(sys.argv[1], Path(sys.argv[2]))
