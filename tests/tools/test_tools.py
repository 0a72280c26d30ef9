"""How the scripts in tools/ install what is missing, with stand-ins for apt-get and sudo."""

import os
import shutil
from pathlib import Path

from helpers import ROOT, run

NEEDS = "here=dirname absent-a=no-such-command absent-b=no_such_header.h"


def install_missing(needs, **stand_ins):
    folder = Path("bin").resolve()
    folder.mkdir()
    for command in ("dirname", "env", "getconf"):
        (folder / command).symlink_to(shutil.which(command))
    for name, script in {"sudo": '"$@"', **stand_ins}.items():
        path = folder / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
    script = f'source "{ROOT}/tools/setup.sh"; install_missing {needs}'
    return run(
        shutil.which("bash"),
        "-c",
        script,
        "tools/demo",
        env={"PATH": str(folder), "LOG": str(folder / "log")},
    )


def test_only_missing_packages_are_named_and_installed():
    done = install_missing(NEEDS, apt_get='echo "$*" >>"$LOG"', sudo='echo sudo >>"$LOG"; "$@"')
    is_root = os.geteuid() == 0
    assert done.stdout == b"Installing with apt-get%b: absent-a absent-b\n" % (
        b"" if is_root else b", through sudo"
    )
    log = Path("bin/log").read_text()
    assert log.endswith(" install --yes --no-install-recommends absent-a absent-b\n")
    assert ("sudo" in log) != is_root


def test_apt_is_left_alone_when_nothing_is_missing():
    done = install_missing("here=dirname", apt_get="exit 1")
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


def test_a_failed_install_shows_why():
    done = install_missing(NEEDS, apt_get="echo no such package; exit 100")
    assert done.returncode == 1
    assert b"no such package" in done.stderr


def test_other_systems_get_a_list():
    done = install_missing(NEEDS)
    assert done.returncode == 2
    assert done.stderr.endswith(b"and run tools/demo again: absent-a absent-b\n")
