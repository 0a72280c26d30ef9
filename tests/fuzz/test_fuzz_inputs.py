"""The fuzz targets' promises hold for their seeds, and for every input that once broke one."""

from pathlib import Path

import pytest
from fuzz_seeds import TARGETS, write_seeds
from helpers import BIN, run

FUZZ = BIN.parent / "tests" / "fuzz"


@pytest.mark.skipif(not (FUZZ / "fuzz_data").exists(), reason="needs expat")
@pytest.mark.parametrize("target", TARGETS)
def test_the_promises_hold(target):
    write_seeds(target, Path("seeds"))
    seeds = sorted(Path("seeds").iterdir())
    assert seeds
    done = run(FUZZ / f"fuzz_{target}", *seeds)
    assert done.returncode == 0, done.stderr.decode(errors="replace")[-5000:]
