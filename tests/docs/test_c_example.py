"""The example of docs/c.md, built as the page says against the installed library, and run under valgrind."""

import gzip
import re
import shutil
from pathlib import Path

import pytest
from helpers import BIN, ROOT, compile_source, output_of, run

PAGE = (ROOT / "docs/c.md").read_text()

pytestmark = [
    pytest.mark.skipif(
        not all(map(shutil.which, ("pkg-config", "valgrind"))), reason="a tool is not installed"
    ),
    pytest.mark.skipif(
        "-fsanitize" in (BIN.parent / "CMakeCache.txt").read_text(), reason="built with sanitizers"
    ),
]


@pytest.fixture(autouse=True)
def _installed(_in_empty_folder, monkeypatch):
    prefix = Path("prefix").resolve()
    output_of(run("cmake", "--install", BIN.parent, "--prefix", prefix))
    libraries = next(prefix.rglob("libbellows.a")).parent
    monkeypatch.setenv("PKG_CONFIG_PATH", str(libraries / "pkgconfig"))
    monkeypatch.setenv("CMAKE_PREFIX_PATH", str(prefix))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(libraries))
    monkeypatch.setenv("CFLAGS", "-Wall -Wextra -pedantic -Werror")
    for name, text in re.findall(r"^```\w+ file=(\S+)\n(.*?)^```", PAGE, re.M | re.S):
        Path(name).write_text(text)
    compile_source("format f\n  x::Float...\ntamrof\n")
    Path("good.gz").write_bytes(gzip.compress(b"1 2 4.5\n"))
    Path("bad.txt").write_text("1 two\n")


def valgrind(*command):
    leaks = ["--leak-check=full", "--errors-for-leak-kinds=all"]
    return run("valgrind", "--quiet", "--error-exitcode=99", *leaks, *command)


def test_by_pkg_config():
    (command,) = re.findall(r"^cc .*", PAGE, re.M)
    output_of(run("sh", "-c", command))
    assert output_of(valgrind("./mean", "fmt.bbc", "good.gz", "x")) == b"3 values, mean 2.5\n"


def test_by_find_package():
    output_of(run("cmake", "-B", "build"))
    output_of(run("cmake", "--build", "build"))
    for bytecode, start in (
        ("fmt.bbc", b"bad.txt:1:3: error: expected Float"),
        ("bad.txt", b"bad.txt: error"),
    ):
        done = valgrind("build/mean", bytecode, "bad.txt", "x")
        assert done.returncode == 1 and done.stderr.startswith(start), done.stderr.decode()
