"""Examples that invite a wrong table: rows of another kind at its edges, and values of several words."""

import pytest
from inferring import infer, table

NUMBERS = [[f"{n}.25", f"{n * 7}.5", f"{n}.75", f"{n + 1}.5"] for n in range(1, 11)]
LISTED = [("lrwx", f"{name} -> a") if name in "cei" else ("-rw-", name) for name in "abcdefghijklm"]


def lines(rows):
    return "".join("  ".join(row) + "\n" for row in rows)


# The example, and the last cells of each row of its table.
CASES = {
    "a total under columns": (
        "Berth   Boats  Fees\nnorth       4   120\nsouth       2    60\n"
        "lock        1    35\nTotal       7   215\n",
        [["north", "4", "120"], ["south", "2", "60"], ["lock", "1", "35"]],
    ),
    "a total that is named last": (
        "  12  340 ash.txt\n   7   95 elm.txt\n  30  812 oak.txt\n  49 1247 total\n",
        [["12", "340", "ash.txt"], ["7", "95", "elm.txt"], ["30", "812", "oak.txt"]],
    ),
    "a footer that partly lines up": (
        "b1   north     1200 kg\nb2   south      800 kg\nb3   lock       450 kg\n      3 loads   2450 kg\n",
        [["north", "1200", "kg"], ["south", "800", "kg"], ["lock", "450", "kg"]],
    ),
    "settings above measurements": ("Gain  1.5  2.5  1.5\nBias  0.5  0.5  0.5\n" + lines(NUMBERS), NUMBERS),
    "a name that starts with a digit": (
        "Tank    5m-level  Used  Free\nnorth        120    20   100\nsouth        300    45   255\n"
        "lock          80    10    70\n",
        [["north", "120", "20", "100"], ["south", "300", "45", "255"], ["lock", "80", "10", "70"]],
    ),
    "a header after an underlined title": (
        "Harbour lights\n==============\nlight   place   range\nL1      pier    4\n"
        "L2      gate    12\nL3      mole    7\n",
        [["L1", "pier", "4"], ["L2", "gate", "12"], ["L3", "mole", "7"]],
    ),
    "a date in words": (
        "r  120 Mar  5 06:12 ash\nw 4096 Nov 20  2021 elm\nr   77 Jan 14 18:40 oak\n"
        "r    5 Jan 15 09:02 yew\n",
        [["Mar  5 06:12", "ash"], ["Nov 20  2021", "elm"], ["Jan 14 18:40", "oak"], ["Jan 15 09:02", "yew"]],
    ),
    "phrases in rows that are out of line": (
        "Place     Keeper    Range\nNorth pier head  Ann Lee   4\nGate      Bo        12\n"
        "Old mole  Cy Young Jr   7\n",
        [["North pier head", "Ann Lee", "4"], ["Gate", "Bo", "12"], ["Old mole", "Cy Young Jr", "7"]],
    ),
    "as many names as words, by chance": (
        "Berth Name   Last Call\n-----------  ---------------\n"
        "north        day 12 at-dawn\nsouth        day 14 at-noon\nlock         day 20 at-dusk\n",
        [["north", "day 12 at-dawn"], ["south", "day 14 at-noon"], ["lock", "day 20 at-dusk"]],
    ),
    "a flag that looks like a comment": (
        "Buoy   Address    State\n   1   0a:1b:2c   moored\n * 2   3d:4e:5f   adrift\n"
        "   3   6a:7b:8c   moored\n * 4   9d:0e:1f   adrift\n   5   6a:7b:8d   moored\n",
        [["moored"], ["adrift"], ["moored"], ["adrift"], ["moored"]],
    ),
    "a mark with no name": (
        "Light  Range  Place\nL1     4      pier     *\nL2     12     gate\nL3     7      mole     *\n",
        [["4", "pier", "*"], ["12", "gate", ""], ["7", "mole", "*"]],
    ),
    "rows with more words are no further lines": (
        "".join(f"{mode} 1 ann crew {n + 100} 7 {name}\n" for n, (mode, name) in enumerate(LISTED)),
        [[name] for _, name in LISTED],
    ),
    "two counted sections of different shapes": (
        "$Points\n4\n1 0.5 1.5\n2 2.5 3.5\n3 4.5 5.5\n4 6.5 7.5\n$EndPoints\n"
        "$Links\n5\n1 1 2 9 9\n2 2 3 9 9\n3 3 4 9 9\n4 4 1 9 9\n5 1 3 9 9\n$EndLinks\n",
        [["1", "0.5", "1.5"], ["2", "2.5", "3.5"], ["3", "4.5", "5.5"], ["4", "6.5", "7.5"]],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_table_has_its_own_rows_and_whole_values(name):
    example, expected = CASES[name]
    description = infer(example)
    assert [row[-len(expected[0]) :] for row in table()[1]] == expected, description


def test_a_table_that_ends_beyond_the_first_sample_does_not_take_in_the_next():
    points = "".join(f"{n}.123456789 {n}.987654321 0.555555555\n" for n in range(15000))
    links = "".join(f"{n} {n + 1} {n + 2} 70000\n" for n in range(4000))
    infer(points + links)
    assert len(table()[1]) == 15000


def test_a_row_without_a_delimiter_is_pointed_out():
    rows = "".join(f"s{n},{n},{n}.5\n" for n in range(12))
    assert "check: some rows have no delimiter" in infer(f"site,n,rain\n{rows}Second week\n{rows}")


def test_columns_that_have_run_together_are_pointed_out():
    description = infer(
        "Port  Name     Down   Up\np1             3d\np2    pier     10d    4w\np3    lighthouse 20d  2w\n"
        "p4    mole     10d    9w\n"
    )
    assert "check: rows that are out of line" in description
