"""Each kind of structure is found in a small example, and gives the table that a person would want."""

import random

import pytest
from inferring import infer, table

# The example, pieces of its description, and the last cells of each row.
CASES = {
    "quotes": (
        'id,remark\n1,"low, calm"\n2,"two\nlines"\n3,"say ""no"""\n',
        ['"id" "remark"', "id::Integer remark"],
        [["1", "low, calm"], ["2", "two\nlines"], ["3", 'say "no"']],
    ),
    "no header": (
        "1|ash|2.5\n2|elm|3\n3|oak|4\n",
        ["delim='|'"],
        [["ash", "2.5"], ["elm", "3"], ["oak", "4"]],
    ),
    "title, units and decimal commas": (
        "Messung\nOrt;Tag;Preis\n;;EUR\nKiel;01.03.2024;1.200,50\nUlm;13.03.2024;90,00\nJena;14.03.2024;3,10\n",
        ["decimal=','", "// EUR"],
        [["Kiel", "2024-03-01", "1200.50"], ["Ulm", "2024-03-13", "90.00"], ["Jena", "2024-03-14", "3.10"]],
    ),
    "ambiguous dates": (
        "day,n\n01/02/2024,1\n03/04/2024,2\n",
        ["check: is it form='%d/%m/%Y' or form='%m/%d/%Y'?"],
        [["01/02/2024", "1"], ["03/04/2024", "2"]],
    ),
    "dates that one row settles": (
        "day,n\n01/02/2024,1\n13/04/2024,2\n",
        ["form='%d/%m/%Y'"],
        [["2024-02-01", "1"], ["2024-04-13", "2"]],
    ),
    "a total": (
        "site,n\nash,1\nelm,2\nTotal,3\n",
        ["check: the last row looks like a total"],
        [["ash", "1"], ["elm", "2"], ["Total", "3"]],
    ),
    "nulls and codes": (
        "zip,rain\n00501,NA\n10001,0.5\n02134,2\n",
        ["null='NA'"],
        [["00501", ""], ["10001", "0.5"], ["02134", "2"]],
    ),
    "a header in a comment": (
        "# a run\n# time volts\n0.0 1.5\n0.5 1.25\n1.0 -3\n",
        ["comment='#'", "time::Float volts::Float"],
        [["0.0", "1.5"], ["0.5", "1.25"], ["1.0", "-3"]],
    ),
    "aligned, with blanks and empty cells": (
        "Port  Name        Speed  State\n"
        "----  ----------  -----  -----\n"
        "p1    north pier    100  up\n"
        "p2                   10  down\n"
        "p3    lock               up\n"
        "\nTotal ports: 3\n",
        ["name?@"],
        [["p1", "north pier", "100", "up"], ["p2", "", "10", "down"], ["p3", "lock", "", "up"]],
    ),
    "a box": (
        "+------+-----+\n| Name | Qty |\n+------+-----+\n| tea  |   2 |\n"
        "| cup  |  12 |\n| jug  |   1 |\n+------+-----+\n",
        ["name qty::Integer"],
        [["tea", "2"], ["cup", "12"], ["jug", "1"]],
    ),
    "numbers that touch": (
        "    1  10.125-114.031\n    2-101.250   3.500\n    3   0.500 100.250\n",
        ["@6-13"],
        [["1", "10.125", "-114.031"], ["2", "-101.250", "3.500"], ["3", "0.500", "100.250"]],
    ),
    "a range is no pair of numbers": (
        "a 1.5-2.5 7\nb 3.5-4.5 8\nc 5.5-9.5 9\n",
        [],
        [["1.5-2.5", "7"], ["3.5-4.5", "8"], ["5.5-9.5", "9"]],
    ),
    "a log": (
        "".join(f'h{i} [05/Mar/2024:06:12:0{i} +0100] "GET /a b" 20{i}\n' for i in range(3)),
        ['"[" moment "]"'],
        [[f"2024-03-05T06:12:0{i}+01:00", "GET /a b", f"20{i}"] for i in range(3)],
    ),
    "records of several lines": (
        "".join(f"Name: item {i}\nSize: {i * 3}\nDay: 2024-01-0{i}\n\n" for i in range(1, 5)),
        ['"Size:" size::Integer'],
        [[f"item {i}", str(i * 3), f"2024-01-0{i}"] for i in range(1, 5)],
    ),
    "records under a sign": (
        ">first one\nAAAA\nCC\n>second\nGG\n>third\nTTTT\nTTTT\nT\n",
        ["glue=''"],
        [["first one", "AAAACC"], ["second", "GG"], ["third", "TTTTTTTTT"]],
    ),
    "keywords": (
        "point 0.5 1.5\npoint 2.5 3.5\ncolour red\npoint 4.5 5.5\nlink a b c\ncolour blue\npoint 6.5 7.5\n",
        ['if next("point")', "table=point"],
        [["0.5", "1.5"], ["2.5", "3.5"], ["4.5", "5.5"], ["6.5", "7.5"]],
    ),
    "a header that comes again": (
        "  r  free\n  1  2000\n  0  2100\n  2   900\n" * 2,
        ['"r free"'],
        [["1", "2000"], ["0", "2100"], ["2", "900"]] * 2,
    ),
    "a count like the rows": (
        "9 9 4\n1 1 5\n2 7 6\n3 2 7\n9 9 8\n",
        ["num=row_count"],
        [["1", "1", "5"], ["2", "7", "6"], ["3", "2", "7"], ["9", "9", "8"]],
    ),
    "nested counts": (
        "3\n" + "".join(f"cast {n}\n" + "".join(f"{n}.5 {k}.25\n" for k in range(n)) for n in (2, 4, 5)),
        ["each cast num=cast_count", "num=row_count"],
        [[f"{n}.5", f"{k}.25"] for n in (2, 4, 5) for k in range(n)],
    ),
    "a count within the line": (
        "faces 5\n3 0 1 2\n4 0 1 2 3\n3 4 5 6\n5 1 2 3 4 5\n4 3 2 1 0\n",
        ["each face num=face_count", "{n}"],
        [["[0,1,2]"], ["[0,1,2,3]"], ["[4,5,6]"], ["[1,2,3,4,5]"], ["[3,2,1,0]"]],
    ),
    "counted values over lines": (
        "POINTS 8\n1.5 2.5 3.5\n4.5 5.5 6.5\n7.5 8.5\nEND\n",
        ["num=point_count wrap=on"],
        [[f"{n}.5"] for n in range(1, 9)],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_structure_is_found(name):
    example, pieces, expected = CASES[name]
    description = infer(example)
    for piece in pieces:
        assert piece in description
    assert [row[-len(expected[0]) :] for row in table()[1]] == expected, description


def test_the_example_of_2007_gets_its_count_and_its_if():
    dice = random.Random(2007)
    lines = ["Version 42", "Timesheet", "30"]
    for _ in range(30):
        flag = dice.randint(0, 1)
        lines.append(f"{dice.randint(1, 12)}:{dice.randint(10, 59)} {dice.randint(1, 12)}:15 {flag}")
        lines += [" ".join(f"{dice.uniform(0, 50):.3f}" for _ in range(4))] * flag
    description = infer("\n".join([*lines, "Rick\n"]))
    assert "each record num=record_count" in description
    assert "    if flag == 1\n      value::Float{4}\n    fi\n" in description
    assert len(table()[1]) == 30
