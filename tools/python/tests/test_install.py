"""pip install, outside the checkout. The builds are unoptimized and fetch only nanoarrow, to be quick."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
ENVIRONMENT |= {"SKBUILD_CMAKE_BUILD_TYPE": "None", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
PIP = [sys.executable, "-m", "pip"]
OFFLINE = ["--no-index", "--no-cache-dir", "--no-build-isolation"]
USE = """
import belvm, importlib.metadata, pathlib
assert pathlib.Path(belvm.__file__).with_name("py.typed").exists()
assert belvm.__version__ == importlib.metadata.version("bellows-vm")
print(belvm.load("pair.bbc").read(b"1 2"), len(list(belvm.gallery("xyz").records("water.xyz", "atom"))))
"""


def run(*argv, **options):
    done = subprocess.run(
        argv, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=ENVIRONMENT, **options
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, committed."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ["common", "compiler", "samples", "tools", "vm"]:
        shutil.copytree(ROOT / name, folder / name, symlinks=True)
    for name in [".gitignore", "CMakeLists.txt", "LICENSE"]:
        shutil.copy(ROOT / name, folder)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for arguments in [["init"], ["add", "."], [*author, "commit", "--no-verify", "-m", "Test"]]:
        run("git", *arguments, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def sdist(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "-o", folder, repository / "tools/python")
    (archive,) = folder.iterdir()
    return archive


@pytest.fixture
def bare_python():
    """An environment with no package at all."""
    venv.create("env", symlinks=True)
    return os.path.abspath("env/bin/python")


def install(source, python):
    run(*PIP, "wheel", *OFFLINE, source)
    (wheel,) = Path().glob("bellows_vm-*-cp310-abi3-*.whl")
    run(*PIP, "--python", python, "install", "--no-index", wheel)


def assert_module_and_commands_work(python):
    Path("pair.bel").write_text("format pair\n  a::Integer b\ntamrof\n")
    Path("water.xyz").write_text("2\nwater\nO 0 0 0\nH 1 0 0\n")
    run("env/bin/belc", "pair.bel")
    assert run("env/bin/belvm", "--from", "xyz", "water.xyz").count("<atom>") == 2
    run("env/bin/belvm", "--from", "xyz", "water.xyz", "-o", "water.arrow")
    with pytest.raises(AssertionError, match="Parquet: this needs pyarrow"):
        run("env/bin/belvm", "--from", "xyz", "water.xyz", "-o", "water.parquet")
    assert run(python, "-c", USE) == "{'a': 1, 'b': '2'} 2\n"


def test_from_an_sdist_by_way_of_a_wheel(sdist, bare_python):
    install(sdist, bare_python)
    assert_module_and_commands_work(bare_python)


def test_from_git(repository, bare_python):
    install(f"git+{repository.as_uri()}#subdirectory=tools/python", bare_python)
    assert_module_and_commands_work(bare_python)


def test_missing_generators_are_named(sdist):
    hidden = ["--config-settings", "cmake.define.RE2C=OFF", "--config-settings", "cmake.define.LEMON=OFF"]
    with pytest.raises(AssertionError, match="apt-get install re2c lemon"):
        run(*PIP, "wheel", *OFFLINE, *hidden, sdist)
