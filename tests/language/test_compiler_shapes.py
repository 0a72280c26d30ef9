"""However values and shapes are nested, what the compiler accepts passes the verifier."""

import random
from pathlib import Path

import pytest
from helpers import run

FIELDS = ["a", "b", "#k", "k", "#k", "_", "$"]
KEYS = ["#k", "k", "#c"]
VALUES = ["a", "#k", "a ?? 'x'", "concat(a, k)", "#c[#n]", "replace(b, 'a', #k)", "#c[count(#c)] ?? a"]
NUMBERS = ["#n", "-#n", "#n + len(a)", "floor(a / 2)", "indent()", "count(k)"]
TESTS = [
    "a == 'x'",
    "k ~ 'a+'",
    'next("")',
    "next(~'b' _::(delim=a _...)?)",
    "(#k ?? a) != b",
    "indent() > 0",
]
ENDS = ["num=1", "num=#n", "end=EOF", "end='x'", "end=a", "while={test}", "until={test}"]
LAYOUTS = ["delim=a", "delim='||'", "null=#n null='-'", "wrap=on", "wrap=off", "fold=' '", "case=ignore"]
SHAPES = ["glue=''", "merge=once", "merge=first", "merge=last", "by=#k", "by=k", "seek={test}", "sep='-'"]


class Writer(random.Random):
    def fill(self, choices):
        return self.choice(choices).format(test=self.choice(TESTS))

    def some(self, write, depth, between):
        return between.join(write(depth) for _ in range(self.choice([1, 1, 2, 3])))

    def item(self, depth):
        name = self.choice(FIELDS)
        reach = self.choice(["", "", "", "?", "%2", "?%(#n)", "~'a|b'", "?~'.'"])
        repeat = self.choice(["", "", "", "", "...", "{#n}", f"{{by={self.choice(KEYS)}}}"])
        kind = self.randrange(8 if depth else 4)
        if kind < 4:
            return self.choice(["'w'", '":"', "7", "x::Auto?"]) if kind == 0 else name + reach + repeat
        inside = self.some(self.item, depth - 1, " ")
        layout = self.choice(["", "delim=';' ", "delim=#k null=a "])
        group = self.choice(["g", "h", "#g", "$"])
        return [f"[{inside}]", f"{group}({inside}){repeat}", f"{group}::({layout}{inside}){reach}{repeat}"][
            kind % 3
        ]

    def block(self, depth):
        return self.some(self.statement, depth, "\n")

    def loop(self, depth):
        name = self.choice(["r", "s", "#t", "_"])
        ending = self.choice([self.fill(ENDS)] * 7 + ["by=#c"])
        shape = "" if ending == "by=#c" else self.fill(SHAPES)
        key = (
            self.choice(["{}\n", "[{}]\n", "if a == b\n{} = b\nfi\n"]).format(shape[3:])
            if "by=" in shape
            else ""
        )
        layout = self.choice(["", "", *LAYOUTS])
        return f"each {name} {ending} {shape} {layout}\n{key}{self.block(depth)}\nchae"

    def statement(self, depth):
        kind = self.randrange(12 if depth else 6)
        if kind < 3:
            return self.some(self.item, 2, " ")
        if kind == 3:
            return self.choice(
                [f"{self.choice(FIELDS)} = {self.choice(VALUES)}", f"n = {self.choice(NUMBERS)}"]
            )
        if kind < 6:
            return self.choice(
                [f"skip {self.fill(ENDS)}", f"check {self.choice(TESTS)}", "<other>", "#k", "k"]
            )
        if kind < 8:
            otherwise = self.choice(["", "else\n", f"else if {self.choice(TESTS)}\n"])
            second = otherwise and f"{otherwise}{self.block(depth - 1)}\n"
            return f"if {self.choice(TESTS)}\n{self.block(depth - 1)}\n{second}fi"
        if kind == 8:
            return f"with {self.choice(LAYOUTS)}\n{self.block(depth - 1)}\nhtiw"
        return self.loop(depth - 1)

    def description(self):
        start = "each _ num=1\n#n::Integer a b k #k #c...\nchae"
        return f"format root\n{start}\n{self.loop(2)}\ntamrof\nformat other\n_\n{self.statement(1)}\ntamrof\n"


@pytest.mark.parametrize("seed", [1, 2])
def test_what_compiles_verifies(seed):
    writer = Writer(seed)
    sources = [Path(f"{number}.bel") for number in range(120)]
    for source in sources:
        source.write_text(writer.description())
    assert run("belc", *sources).returncode == 1
    compiled = [source for source in sources if source.with_suffix(".bbc").exists()]
    assert len(compiled) > 15
    for source in compiled:
        done = run("belvm", "--disassemble", source.with_suffix(".bbc"))
        assert done.returncode == 0, done.stderr.decode() + source.read_text()
