"""What the tests of the built commands share."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
BIN = Path(os.environ.get("BELLOWS_BIN", ROOT / "build" / "bin")).resolve()


def run(*argv, input=None, **options):
    """Runs a command to its end. Both outputs are captured as bytes, unless `options` redirect them."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120, **options}
    if input is None:
        options.setdefault("stdin", subprocess.DEVNULL)
    else:
        options["input"] = as_bytes(input)
    return subprocess.run([str(word) for word in argv], check=False, **options)


def output_of(done):
    """The standard output of a command that must have succeeded."""
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def compile_source(text, *flags):
    """Writes fmt.bel and compiles it to fmt.bbc, both in the current folder."""
    Path("fmt.bel").write_bytes(as_bytes(text))
    done = run("belc", *flags, "fmt.bel", "-o", "fmt.bbc")
    assert done.returncode == 0, done.stderr.decode()
    return done


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text
