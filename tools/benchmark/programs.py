"""Builds, installs and finds the programs that are run."""

from __future__ import annotations

import functools
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Union

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PEERS = HERE / "peers"
# A CMake build belongs to one source tree, while several trees can share a cache.
BUILDS = ROOT / "build/bench"

Command = Sequence[Union[str, Path]]


class BenchError(Exception):
    """Ends the benchmark with a message."""


class NotInstalled(BenchError):
    """Only leaves a peer out."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def spell(command: Command) -> str:
    return " ".join(map(str, command))


def output_of(command: Command) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise BenchError(f"failed: {spell(command)}\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def find(name: str | Path) -> str:
    path = shutil.which(name)
    if path is None:
        raise NotInstalled(f"no {Path(name).name}")
    return path


def processor_info() -> str:
    info = Path("/proc/cpuinfo")
    return info.read_text() if info.exists() else ""


class Programs:
    """The peers, and what is compiled for a run, go under one folder."""

    def __init__(self, folder: Path, bellows_bin: Path | None) -> None:
        self.folder = folder
        self._venv_python = folder / "venv/bin/python"
        self._jars = folder / "daffodil"
        self._given_bin = bellows_bin

    def _made(self, name: str) -> Path:
        (self.folder / "bin").mkdir(parents=True, exist_ok=True)
        return self.folder / "bin" / name

    @functools.cached_property
    def bellows_bin(self) -> Path:
        folder = self._given_bin or build_bellows(BUILDS / "release")
        if not all(shutil.which(folder / name) for name in ("belc", "belvm")):
            raise BenchError(f"{folder} does not have belc and belvm")
        return folder

    def bytecode(self, name: str) -> Path:
        """Of a description of the benchmark's own, or else of the gallery."""
        path, source = self._made(f"{name}.bbc"), HERE / "formats" / f"{name}.bel"
        source = source if source.exists() else ROOT / "samples" / name / f"{name}.bel"
        output_of([self.bellows_bin / "belc", source, "-o", path])
        return path

    def c_program(self, source: Path) -> Path:
        program = self._made(source.stem)
        newest = max(path.stat().st_mtime for path in [source, *source.parent.glob("*.h")])
        if not program.exists() or program.stat().st_mtime < newest:
            compiler = find(os.environ.get("CC", "cc"))
            output_of([compiler, "-O3", "-D_XOPEN_SOURCE=700", "-I", ROOT, source, "-o", program])
        return program

    def python_reader(self, name: str) -> Command:
        if not (self.folder / "venv/complete").exists():
            raise NotInstalled("not installed")
        return [self._venv_python, PEERS / "readers.py", name]

    @functools.cached_property
    def arrow_reader(self) -> Command:
        """The Python package is installed afresh, so that it is this tree's that is measured."""
        reader = self.python_reader("belvm")
        say("building the Python package")
        self._pip(
            "--force-reinstall",
            "--no-deps",
            f"--config-settings=build-dir={BUILDS}/python",
            ROOT / "tools/python",
        )
        return reader

    def one_core(self) -> Command:
        return [find("taskset"), "--cpu-list", str(min(os.sched_getaffinity(0)))]

    def needletail(self) -> Command:
        return [find(self.folder / "needletail/target/release/needletail-peer")]

    def daffodil(self) -> Command:
        if not (self._jars / "DaffodilPeer.class").exists():
            raise NotInstalled("not installed")
        classes = os.pathsep.join([str(self._jars), str(self._jars / "*")])
        return [find("java"), "-cp", classes, "DaffodilPeer", PEERS / "daffodil/2007.dfdl.xsd"]

    def install_peers(self) -> None:
        for peers, install in [
            ("the Python libraries", self._install_python_peers),
            ("needletail", self._install_needletail),
            ("Daffodil", self._install_daffodil),
        ]:
            say(f"installing {peers} in {self.folder}")
            try:
                install()
            except BenchError as error:
                say(f"could not install {peers}: {error}")

    def _pip(self, *arguments: str | Path) -> None:
        output_of([self._venv_python, "-m", "pip", "install", *arguments])

    def _install_python_peers(self) -> None:
        output_of([sys.executable, "-m", "venv", self.folder / "venv"])
        self._pip("-r", PEERS / "requirements.txt")
        (self.folder / "venv/complete").touch()

    def _install_needletail(self) -> None:
        # Cargo writes beside its manifest, so it gets a copy.
        copy = shutil.copytree(PEERS / "needletail", self.folder / "needletail", dirs_exist_ok=True)
        output_of([find("cargo"), "build", "--release", "--manifest-path", copy / "Cargo.toml"])

    def _install_daffodil(self) -> None:
        source = PEERS / "daffodil"
        goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"
        output_of([find("mvn"), "-B", "-f", source / "pom.xml", goal, f"-DoutputDirectory={self._jars}"])
        output_of([find("javac"), "-cp", self._jars / "*", "-d", self._jars, source / "DaffodilPeer.java"])


def build_bellows(folder: Path) -> Path:
    say(f"building Bellows in {folder}")
    cmake = find("cmake")
    output_of([cmake, "-S", ROOT, "-B", folder, "-DCMAKE_BUILD_TYPE=Release", "-DBELLOWS_TESTS=OFF"])
    output_of([cmake, "--build", folder, "--parallel", str(os.cpu_count() or 1), "--target", "belc", "belvm"])
    return folder / "bin"
