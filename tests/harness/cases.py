"""Reads the language tests: tests/cases/FOLDER/NAME.case, whose sections tests/cases/README.md lists."""

import csv
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from helpers import ROOT, SAMPLES, run

SHARED = ROOT.parent / "shared"
OUTPUTS = ("xml", "json", "jsonl", "csv")
INPUTS = ("fmt.bel", "data.txt", "data.txt.escaped", "encoding", "args")
VERDICTS = ("error", "compile-error", "status", "stdout", "stderr")


@dataclass
class Case:
    name: str
    sections: dict
    path: Path

    @property
    def data(self):
        """The data file, or None if the case is about the compiler alone."""
        if "data.txt.escaped" not in self.sections:
            return self.sections.get("data.txt")
        escape = rb"\\(?:x([0-9A-Fa-f]{2})|\n)"
        return re.sub(
            escape, lambda m: bytes.fromhex((m[1] or b"").decode()), self.sections["data.txt.escaped"]
        )

    @property
    def status(self):
        """The exit status of the last command."""
        fails = "error" in self.sections or "compile-error" in self.sections
        return int(self.sections.get("status", int(fails)))

    @property
    def conforms(self):
        return self.data is not None and self.status == 0

    def compile(self):
        Path("fmt.bel").write_bytes(self.sections["fmt.bel"])
        return run("belc", "fmt.bel", "-o", "fmt.bbc")

    def convert(self, output=None, **options):
        Path("data.txt").write_bytes(self.data)
        arguments = shlex.split(self.sections.get("args", b"").decode())
        if "encoding" in self.sections:
            arguments += ["--encoding", self.sections["encoding"].decode().strip()]
        if output:
            arguments += ["--to", output]
        return run("belvm", *arguments, "fmt.bbc", "data.txt", **options)

    def save(self):
        self.path.write_bytes(b"".join(b"-- %b --\n%b" % (k.encode(), v) for k, v in self.sections.items()))


def read_case(path):
    parts = re.split(rb"^-- (\S+) --\n", path.read_bytes(), flags=re.M)
    sections = {name.decode(): text for name, text in zip(parts[1::2], parts[2::2])}
    return Case(f"{path.parent.name}/{path.stem}", sections, path)


def read_sample(folder):
    files = {
        "fmt.bel": f"{folder.name}.bel",
        "data.txt": "data.txt",
        "xml": "result.xml",
        "json": "result.json",
    }
    return Case(
        f"samples/{folder.name}", {key: (folder / file).read_bytes() for key, file in files.items()}, folder
    )


def all_cases():
    cases = [read_case(path) for path in sorted(ROOT.glob("tests/cases/*/*.case"))]
    return cases + [read_sample(path.parent) for path in sorted(SAMPLES.glob("*/result.xml"))]


def corpus_cases():
    """Real files, where there is a folder of them beside the checkout."""
    if not (SHARED / "corpus/index.tsv").exists():
        return
    with open(SHARED / "corpus/index.tsv") as index:
        for row in csv.DictReader(index, delimiter="\t"):
            path = SHARED / "corpus" / row["format"] / row["file"]
            sections = {
                "fmt.bel": (SHARED / f"descriptions/{row['format']}.bel").read_bytes(),
                "data.txt": path.read_bytes(),
            }
            sections.update({key: row[key].encode() for key in ("encoding", "error") if row[key]})
            yield Case(f"corpus/{row['format']}/{row['file']}", sections, path)
