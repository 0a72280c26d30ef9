"""A random table is laid out in a random way. Inference must give its values back."""

import random

import pytest
from inferring import infer, table

WORDS = ["ash", "birch", "cedar", "elm", "larch", "maple", "oak", "rowan"]
MAKERS = {
    "integer": lambda dice: str(dice.randint(100, 99999)),
    "float": lambda dice: f"{dice.uniform(-500, 500):.3f}",
    "word": lambda dice: dice.choice(WORDS),
    "date": lambda dice: f"2024-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}",
}


def delimited(dice, names, rows):
    delimiter = dice.choice(",;\t|")
    return [delimiter.join(cells) for cells in [names, *rows]]


def aligned(dice, names, rows):
    for row in rows:
        row.append(" ".join(dice.sample(WORDS, dice.randint(1, 3))))
    names = [*names, "remark"]
    columns = [dice.choice([str.ljust, str.rjust]) for _ in names[1:]] + [str.ljust]
    lines = ["  ".join(pad(cell, 11) for pad, cell in zip(columns, cells)) for cells in [names, *rows]]
    return lines[:1] + ["-" * len(lines[0])] * dice.randint(0, 1) + lines[1:]


def counted(dice, _names, rows):
    lines, start = [], 0
    while start < len(rows):
        section = rows[start:] if len(rows) - start < 14 else rows[start : start + dice.randint(4, 9)]
        lines += [f"block {len(section)}", *map(" ".join, section)]
        start += len(section)
    return lines


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("layout", [delimited, aligned, counted])
def test_the_values_come_back(layout, seed):
    dice = random.Random(seed)
    types = ["float", *dice.choices(list(MAKERS), k=dice.randint(2, 5))]
    dice.shuffle(types)
    names = dice.sample(["site", "depth", "when", "kind", "flow", "level", "mark"], len(types))
    rows = [[MAKERS[kind](dice) for kind in types] for _ in range(dice.randint(6, 40))]
    titles = ["Survey of the river"] * dice.randint(0, 1)
    description = infer("\n".join([*titles, *layout(dice, names, rows), ""]))
    header, found = table()
    assert [row[-len(rows[0]) :] for row in found] == rows, description
    if layout is counted:
        assert "num=" in description
    else:
        assert header[-len(rows[0]) :][: len(names)] == names
