"""A file that is split into tiny pieces gives exactly what one thread gives."""

import os
import random
from pathlib import Path

import pytest
from cases import all_cases
from helpers import SAMPLES, compile_source, run
from random_formats import make_case

OUTPUTS = [["--check"], *(["--to", name] for name in ("xml", "json", "jsonl", "csv"))]
ROUNDS = int(os.environ.get("BELLOWS_SPLIT_ROUNDS", "1"))


@pytest.fixture(autouse=True)
def _in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def compare(arguments, data, rng):
    Path("data.txt").write_bytes(data)
    arguments = [*arguments, *rng.choice(OUTPUTS), "data.txt"]
    size = 1 + len(data) // rng.randint(12, 60)
    one = run("belvm", "--threads", "1", *arguments)
    many = run("belvm", "--threads", "3", *arguments, env=os.environ | {"BELLOWS_PIECE_SIZE": str(size)})
    assert (many.returncode, many.stderr, many.stdout) == (one.returncode, one.stderr, one.stdout), size


def lengthened(data, rng):
    """All of it or some of its lines, many times over. It may or may not conform."""
    lines = data.splitlines(keepends=True) or [b""]
    start = rng.choice([0, rng.randrange(len(lines))])
    end = rng.choice([len(lines), rng.randint(start + 1, len(lines))])
    return b"".join(lines[:start] + lines[start:end] * 30 + lines[end:])


@pytest.mark.parametrize("name", sorted(folder.name for folder in SAMPLES.iterdir() if folder.is_dir()))
def test_samples(name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        compare(["--from", name], lengthened((SAMPLES / name / "data.txt").read_bytes(), rng), rng)


def test_cases():
    rng = random.Random(0)
    cases = [case for case in all_cases() if case.data and "compile-error" not in case.sections]
    for case in rng.sample(cases, min(len(cases), 30 * ROUNDS)):
        case.compile()
        compare(["fmt.bbc"], lengthened(case.data, rng), rng)


@pytest.mark.parametrize("seed", range(-10 * ROUNDS, 10 * ROUNDS))
def test_random_descriptions(seed):
    rng = random.Random(seed)
    case = make_case(seed)
    compile_source(case.saved_source)
    compare(["fmt.bbc"], rng.choice([case.data, lengthened(case.data, rng)]), rng)


def test_a_wrong_number_of_threads():
    done = run("belvm", "--from", "xyz", "--threads", "0")
    assert (done.returncode, b'--threads takes a whole number from 1, not "0"' in done.stderr) == (2, True)
