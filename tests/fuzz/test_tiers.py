"""The quick tier agrees with the general one on random items, under random layouts, in random lines.

Most lines do not fit, so each is first tried with `next`. The fuzz target does the comparing.
"""

import os
import random
from pathlib import Path

import pytest
from helpers import BIN, run

TARGET = BIN.parent / "tests" / "fuzz" / "fuzz_compiler"
SEEDS = range(*map(int, os.environ.get("BELLOWS_TIER_SEEDS", "0 300").split()))

DELIMITERS = ["", "", "", "", ",", ",", "\t", ";", "-"]
INNER = ["quote='\"'", "quote='\"' escape='\\'", "null='-'", "null='-99' null='NA'", "case=ignore"]
INNER += ["comment='#'", "comment='[ ]'", "punct='():'", "decimal=','", "thousands=','", "sign=trailing"]
OUTER = [*INNER, "wrap=on", "wrap=on", "join='\\'", "fold='+'", "fold=' '"]
LITERALS = [
    '"a"',
    '"ab"',
    '"a b"',
    '"/"',
    '":"',
    '"("',
    '"="',
    '"a:"',
    '":1"',
    '"0"',
    '"7"',
    '"1.5"',
    '"é"',
    "0",
    "7",
]
TYPES = ["", "", "::Integer", "::Integer", "::Float", "::Float", "::Auto", "::String", "::NumBool", "::Date"]
PATTERNS = ["~'[0-9]+'", "~'[a-z]+'", "~'-?[0-9.]+'", "~'[^:]*:'"]
# Several tests look at one line before it is read.
LOOKS = ['""', '""', '"a"', '"a"@1-2', '"7"@1 ""@3', '"ab"@1-2', "~'[0-9]+'", "~'[0-9]+' \"\"", "Integer"]
VALUES = [
    "X",
    "X",
    "X",
    "count(X)",
    "len(X)",
    "X[1]",
    "X[2] ?? X",
    "concat(X, 1)",
    "X * 2",
    "X / 0.5",
]
COPY_TYPES = ["", "", "", "::Auto", "::Auto", "::String?", "::Float?", "::Integer?"]
NUMBERS = [
    "0",
    "1",
    "7",
    "12",
    "-3",
    "-99",
    "007",
    "-0",
    "1.5",
    "-0.25",
    "1.",
    "2e3",
    "1.5E-3",
    "123456789012",
]
OTHERS = [
    "a",
    "A",
    "ab",
    "a b",
    "b",
    "x_y",
    "NA",
    "-",
    "nan",
    "é",
    "1,5",
    "1,500",
    "12-",
    "2024-03-05",
    "<&>",
]
SIGNS = ["/", ":", "(", ")", "=", "#", "[c]", '"a"', '"1"', '"a,b"', '""', '"a""b"', '"', "\\", "+", ""]


class Maker:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.names = []
        self.groups = set()
        self.delimiters = []

    def layout(self, qualifiers):
        self.delimiters.append(self.rng.choice(DELIMITERS))
        chosen = self.rng.sample(qualifiers, self.rng.choice([0, 1, 1, 2, 3]))
        delimiter = self.delimiters[-1].replace("\t", "\\t")
        return " ".join([*chosen, f'delim="{delimiter}"' * bool(delimiter)])

    def field(self, depth):
        rng = self.rng
        name = f"f{len(self.names)}"
        self.names.append(name)
        kind = rng.choice([*TYPES, "::Text"])
        if depth < 2 and rng.random() < 0.15:
            kind = f"::({self.layout(INNER) if rng.random() < 0.7 else ''} {self.items(depth + 1)})"
        start = rng.randint(1, 12)
        size = rng.choice(
            [""] * 12 + [f"%{rng.randint(1, 5)}"] * 2 + [f"@{start}-{start + 2}", rng.choice(PATTERNS)]
        )
        repeat = rng.choice([""] * 9 + ["...", "...", "{2}", "{by=#column}"])
        if size.startswith("@") or (kind == "::Text" and not size):  # the compiler would refuse a repeat
            repeat = ""
        if kind.startswith("::("):
            self.groups.add(name)
        return name + kind + rng.choice(["", "", "?"]) + size + repeat

    def item(self, depth):
        choice = self.rng.random()
        if choice < 0.1:
            return f"[{self.rng.choice(LITERALS)} {self.field(depth)}]"
        return self.rng.choice(LITERALS) if choice < 0.3 else self.field(depth)

    def items(self, depth=0):
        return " ".join(self.item(depth) for _ in range(self.rng.choice([1, 1, 2, 2, 3, 4])))

    def computing(self, name):
        rng = self.rng
        value = rng.choice(VALUES).replace("X", name)
        copy = rng.choice([f"{name}_copy", f"#{name}_copy"])
        put = f"{copy}{rng.choice(COPY_TYPES)} = {value}"
        again = f"{name}_again = {rng.choice(VALUES).replace('X', copy)}"
        return rng.choice([[put], [put], [put, again], [put, again], [f"check {name} != 'b'"]])

    def arm(self):
        first = len(self.names)
        items = self.items()
        test = self.rng.choice([f'{items} ""'] * 8 + [items, items.split()[0]]).replace("by=#column", "3")
        lines = [f"if next({test})", items + self.rng.choice(["", "", " _::Text"])]
        if len(self.names) > first and self.names[first] not in self.groups and self.rng.random() < 0.6:
            lines += self.computing(self.names[first])
        return "\n".join(lines)

    def looks(self):
        tests = self.rng.choices(LOOKS, k=self.rng.choice([0, 0, 1, 3]))
        return "".join(f"if next({test})\nseen{i} = 1\nfi\n" for i, test in enumerate(tests))

    def description(self):
        layout = self.layout(OUTER)
        arms = "\nelse ".join(self.arm() for _ in range(self.rng.randint(1, 3)))
        shape = self.rng.choice(["end=EOF"] * 6 + ["end=EOF glue='|'", "end=EOF merge=last", "end='a'"])
        loop = f"each r {shape}\n{self.looks()}{arms}\nelse\nskip num=1\nfi\nchae"
        return f"format t\n#column...\nwith {layout}\n{loop}\nhtiw\ntamrof\n"

    def line(self):
        rng = self.rng
        gaps = [self.delimiters[0] or " "] * 12 + [" ", "  ", "", *(mark or " " for mark in self.delimiters)]
        words = rng.choice([NUMBERS, NUMBERS + OTHERS, NUMBERS + OTHERS + SIGNS * 2])
        pieces = [
            rng.choice(words) + rng.choice(gaps) for _ in range(rng.choice([0, 1, 1, 2, 2, 3, 4, 5, 30]))
        ]
        line = rng.choice(["", "", "", "", " ", gaps[0] * 2]) + "".join(pieces)
        return line[:-1] if rng.random() < 0.8 else line

    def input(self):
        description = self.description()
        lines = [self.line() for _ in range(60)]
        data = "x y x\n" + "".join(line + "\n" for line in lines if line.count('"') % 2 == 0)
        return f"{description}-- data.txt --\n{data}".encode()


def test_most_descriptions_compile():
    sources = [Maker(seed).description().encode() for seed in range(30)]
    assert sum(run(BIN / "belc", "-", "-o", "-", input=source).returncode == 0 for source in sources) >= 15


@pytest.mark.skipif(not TARGET.exists(), reason="needs expat")
def test_the_tiers_agree():
    for seed in SEEDS:
        Path(f"seed-{seed}").write_bytes(Maker(seed).input())
    done = run(TARGET, *(f"seed-{seed}" for seed in SEEDS))
    assert done.returncode == 0, done.stderr.decode(errors="replace")[-5000:]
