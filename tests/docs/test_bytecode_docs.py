"""The tables of docs/bytecode.md come from opcodes.def and rules.def. With --rewrite, this writes them."""

import re

import pytest
from bbc import OPCODES, RULES
from helpers import ROOT

PAGE = ROOT / "docs" / "bytecode.md"


def opcode_table():
    rows = ["| Number | Version | Instruction | Operands | Meaning |", "|---|---|---|---|---|"]
    for opcode in OPCODES.values():
        name = f"`{opcode.mnemonic}`" + (" … `end`" if opcode.role == "BLOCK" else "")
        kinds = [kind.lower().replace("_", " ") for kind in opcode.operands]
        operands = ", ".join(f"{letter}: {kind}" for letter, kind in zip("abc", kinds))
        rows.append(f"| {opcode.number} | {opcode.version} | {name} | {operands} | {opcode.meaning} |")
    return rows


def rule_list():
    texts = (re.sub(r"\b(\w+_\w+|_)\b", r"`\1`", text) for text in RULES.values())
    return [f"{index}. {text[0].upper()}{text[1:]}." for index, text in enumerate(texts, 1)]


@pytest.mark.parametrize(("source", "make"), [("opcodes.def", opcode_table), ("rules.def", rule_list)])
def test_the_table_is_current(source, make, request):
    page = PAGE.read_text()
    before, opener, rest = page.partition(f"<!-- from {source} -->\n")
    table, closer, after = rest.partition("<!-- end -->\n")
    current = "\n" + "\n".join(make()) + "\n\n"
    assert closer
    if request.config.getoption("--rewrite"):
        PAGE.write_text(before + opener + current + closer + after)
    else:
        assert table == current


def test_every_instruction_is_explained():
    explanations = PAGE.read_text().partition("\n## Running\n")[2].partition("\n## Verification\n")[0]
    assert [name for name in OPCODES if not re.search(f"`{name}[` ]", explanations)] == []
