"""Random descriptions, with data that conforms. BELLOWS_SEEDS=FIRST:END runs other seeds.

Each seed is run with its mirror below 0, which has the second language level too.
"""

import itertools
import os
import re
from pathlib import Path

import pytest
from helpers import compile_source, run
from random_formats import make_case
from random_formats.results import parse_json

USUAL_COUNT = 144


def with_mirrors(seeds):
    return [*seeds, *(~seed for seed in seeds)]


SEEDS = with_mirrors(range(*map(int, os.environ.get("BELLOWS_SEEDS", f"0:{USUAL_COUNT}").split(":"))))
CONSTRUCTS = r"""
    ::Integer ::Float ::NumBool ::String ::Text ::Raw \?%5 @\d+-\d+ %\d\.\.\. \{\d\} \{n \)\.\.\. \[ \#h ""
    else\ if else\n num= end='K end=stop end='' end=EOF while= until= sep= as= each\ \# <part <tree
    count\( sum\( len\( abs\( next\(Float check not delim=',' delim="\\t" quote= escape= comment='\#' /\*
    join= wrap=on punct= null='N/A' null='NIL' case=ignore decimal= epyt ::Name encoding=
    wrap=off ""@ next\(""\) sep=rule sep='' next\(EOF %\d+\ raw
    form= overpunch thousands= ::Auto ~' ::\( \?\? floor\( concat\( \$ glue= \{by= \ by= merge=once merge=last
    skip\ num skip\ until seek= htiw
"""


def prepare(seed):
    case = make_case(seed)
    print(case.source)  # shown on a failure; pytest keeps the data in its temporary folder
    compile_source(case.saved_source)
    Path("good.txt").write_bytes(case.data)
    if case.spoiled:
        Path("spoiled.txt").write_bytes(case.spoiled.data)
    return case


def belvm(*arguments, read_size=None):
    environment = os.environ | ({"BELLOWS_READ_SIZE": str(read_size)} if read_size else {})
    done = run("belvm", "fmt.bbc", *arguments, env=environment)
    return done.returncode, done.stderr.decode(), done.stdout.decode()


def assert_read_size_changes_nothing(sizes, *arguments):
    usual = belvm(*arguments)
    for size in sizes:
        assert belvm(*arguments, read_size=size) == usual, f"with BELLOWS_READ_SIZE={size}"


def assert_the_values_come_out(case):
    assert belvm("good.txt") == (0, "", case.xml)
    assert belvm("good.txt", "--check")[0] == 0
    status, messages, json = belvm("good.txt", "--to=json")
    assert (status, messages) == (0, "")
    assert parse_json(json) == case.json


def assert_the_fault_is_found(case):
    error = "spoiled.txt:{}:{}: error: ".format(*case.spoiled.place)
    status, messages, xml = belvm("spoiled.txt")
    assert (status, messages[: len(error)]) == (1, error), messages
    assert case.xml.startswith(xml)
    assert belvm("spoiled.txt", "--check")[:2] == (1, messages)
    if case.spoiled.json:
        status, messages, json = belvm("spoiled.txt", "--to=json", "--keep-going")
        assert (status, re.findall(r"^\S+:\d+: error: ", messages, re.M)) == (1, [error]), messages
        assert parse_json(json) == case.spoiled.json


@pytest.mark.parametrize("seed", SEEDS)
def test_the_generated_values_come_out_and_a_spoiled_one_is_found(seed):
    case = prepare(seed)
    sizes = [1, 2 + seed % 7, 9 + seed % 128]
    assert_the_values_come_out(case)
    assert_read_size_changes_nothing(sizes, "good.txt", "--to=json")
    if case.spoiled:
        assert_the_fault_is_found(case)
        assert_read_size_changes_nothing(sizes, "spoiled.txt")


def is_small(case):
    return case.spoiled and 80 < len(case.data) < 160


@pytest.mark.parametrize("start", [0, 50, 100])
def test_every_read_size_up_to_the_whole_file(start):
    seed = next(seed for seed in itertools.count(start) if is_small(make_case(seed)))
    sizes = range(1, len(prepare(seed).spoiled.data) + 1)
    assert_read_size_changes_nothing(sizes, "good.txt")
    assert_read_size_changes_nothing(sizes, "spoiled.txt", "--to=json")


def test_the_seeds_reach_every_construct():
    sources = "".join(make_case(seed).source for seed in with_mirrors(range(USUAL_COUNT)))
    patterns = re.findall(r"(?:\\.|\S)+", CONSTRUCTS)
    assert [pattern for pattern in patterns if not re.search(pattern, sources)] == []
