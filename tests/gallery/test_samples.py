"""Keeps the gallery in shape. test_cases.py checks the results further, and --rewrite here makes them."""

import re

import pytest
from cases import corpus_cases
from helpers import SAMPLES, run

each_sample = pytest.mark.parametrize(
    "name", sorted(path.name for path in SAMPLES.iterdir() if path.is_dir())
)


@each_sample
def test_sample_compiles_without_warnings_and_gives_its_results(name, pytestconfig):
    folder = SAMPLES / name
    compiled = run("belc", folder / f"{name}.bel", "-o", "fmt.bbc")
    assert (compiled.returncode, compiled.stderr.decode()) == (0, "")
    for output in ("xml", "json"):
        done = run("belvm", "--to", output, "fmt.bbc", folder / "data.txt")
        assert (done.returncode, done.stderr.decode()) == (0, "")
        if pytestconfig.getoption("rewrite"):
            (folder / f"result.{output}").write_bytes(done.stdout)
        assert done.stdout.decode() == (folder / f"result.{output}").read_bytes().decode()


@each_sample
def test_sample_opens_with_a_summary_and_its_scope(name):
    summary, scope = (SAMPLES / name / f"{name}.bel").read_text().splitlines()[:2]
    assert re.fullmatch(r"// \S.*\.", summary)
    assert scope.startswith("// ")


@pytest.mark.parametrize("case", list(corpus_cases()), ids=lambda case: case.name)
def test_sample_reads_real_files(case):
    name = case.path.parent.name
    encoding = ["--encoding", case.sections["encoding"].decode()] if "encoding" in case.sections else []
    done = run("belvm", "--check", "--from", name, *encoding, case.path)
    assert done.returncode == case.status, done.stderr.decode()
