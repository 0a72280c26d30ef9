"""Every test runs in an empty folder of its own, with the built commands ($BELLOWS_BIN) first on PATH."""

import os

import pytest
from helpers import BIN

os.environ["PATH"] = f"{BIN}{os.pathsep}{os.environ['PATH']}"


def pytest_addoption(parser):
    parser.addoption(
        "--rewrite",
        action="store_true",
        help="set the stdout and stderr sections of cases to what is printed",
    )


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
