"""Patterns against Python's re, and the faults of bad ones."""

import random
import re

from values_driver import ask, assert_answers

CHARACTERS = "aaabbAB01_ \t-.]éÉ€😀\x7f\x80\U0010ffff"
ESCAPES = r"\d \w \s \D \W \S \t \x41 \xe9 \. \- \]"
BRACKETS = r"[ab] [^a] [a-b0] [^\W_] [\d\s] [é-€] [^é😀] [-a] [a-] [Z-a] [^A-B] [\]\-] [\x7f-\x80] [^\s\S]"
SETS = [*"aaabbA0 é€😀.", *ESCAPES.split(), *BRACKETS.split()]
REPEATS = ["", "", "", "", "*", "+", "?", "{2}", "{0}", "{0,2}", "{1,3}", "{2,}", "{0,}"]


def random_pattern(rng, depth):
    def piece():
        atom = f"({random_pattern(rng, depth - 1)})" if depth and rng.random() < 0.3 else rng.choice(SETS)
        return atom + rng.choice(REPEATS)

    lengths = rng.choices([0, 1, 2, 3], [1, 6, 6, 3], k=rng.choice([1, 1, 2, 3]))
    return "|".join("".join(piece() for _ in range(length)) for length in lengths)


def judged(pattern, text):
    longest = max((end for end in range(len(text) + 1) if pattern.fullmatch(text, 0, end)), default=0)
    return f"{len(text[:longest].encode())},{int(bool(pattern.fullmatch(text)))} "


def test_agrees_with_re():
    rng = random.Random(1)
    table = []
    for _ in range(1500):
        source, ignore_case = random_pattern(rng, rng.choice([0, 1, 1, 2])), rng.randrange(2)
        pattern = re.compile(source, re.ASCII | re.IGNORECASE * ignore_case)
        texts = ["", *("".join(rng.choices(CHARACTERS, k=rng.randint(1, 5))) for _ in range(15))]
        table.append((ignore_case, source, *texts, "".join(judged(pattern, text) for text in texts)))
    answers = ask("pattern", [row[:-1] for row in table])
    compiled = [pair for pair in zip(table, answers, strict=True) if "too large" not in pair[1]]
    assert len(compiled) > 1480
    for row, answer in compiled:
        assert answer == row[-1], row


def test_long_runs_end_at_the_first_other_character():
    rng = random.Random(2)
    table = []
    for inside in ["ACGT", "acegikmoq", "abc*-.019XYZ", "abé", " !~\x7f"]:
        pattern = re.compile(f"[{re.escape(inside)}]+;?".replace("\\ ", " "))
        for length in range(1, 70):
            run = "".join(rng.choices(inside, k=length))
            texts = [run, *(run + other + run for other in ";Bd/€")]
            table.append((0, pattern.pattern, *texts, "".join(judged(pattern, text) for text in texts)))
    assert ask("pattern", [row[:-1] for row in table]) == [row[-1] for row in table]


def test_the_largest_patterns():
    words = [f"w{number * 7919:x}" for number in range(500)]
    letters = "".join(chr(0x4E00 + i) for i in range(255))
    assert_answers(
        "pattern",
        [
            (0, ".{4095}", "é" * 4096, "8190,0 "),
            (0, "[ab]*a[ab]{11}", "ba" + "b" * 11, "13,1 "),
            (0, r"\d{0,4000}", "1" * 4001, "4000,0 "),
            (1, "|".join(words), words[77].upper(), f"{len(words[77])},1 "),
            (0, letters, letters, "765,1 "),
            (0, "(" * 100 + "a" + ")*" * 100, "aab", "2,0 "),
        ],
    )


FAULTS = {
    "0: a pattern has no anchors": ["^a", r"\bx"],
    "1: a pattern has no anchors": ["a$", r"a\Z"],
    "3: a pattern has no back-references": [r"(a)\1"],
    "2: a pattern has no lazy": ["a*?", "a+?", "a??"],
    "2: a repeat cannot": ["a**", "a++", "a?{2}"],
    "0: there is nothing": ["*a", "{2}"],
    "0: a pattern has no (?": ["(?:a)", "(?i)a"],
    "2: this ( has no )": ["é(a"],
    "1: this ) has no (": ["a)"],
    "0: this [ has no ]": ["[", "[a", "[a-", r"[a\]"],
    "1: this [ ] is empty": ["[]"],
    "1: a range must": ["[b-a]", r"[\w-a]", r"[a-\d]", r"[\d-\d]"],
    "1: a pattern has no classes": ["[[:alpha:]]"],
    "1: a count is written": ["a{", "a{,2}", "a{1,2", "a{x}"],
    "1: in {n,m}": ["a{2,1}"],
    r"0: \x needs": [r"\x4", r"\xg0"],
    "0: a pattern has no such escape": ["\\", r"\p{L}", r"\0"],
    "100: this pattern has more than 100 levels": ["(" * 16000],
    "0: this pattern is longer": ["a" * 16385],
    "0: this pattern names too many": ["".join(chr(0x4E00 + i) for i in range(256))],
    "0: this pattern is too large": [
        "a{4096}",
        "a{0,65535}",
        "a{4294967297}",
        "(a{1000}){1000}",
        "(((){4000}){4000}){4000}",
        "[ab]*a[ab]{12}",
        "((a?){4000}){4}",
        "(.*(a|b|c|d|e|f|g|h|i|j|k|l|m|n|o|p)?){500}a.{11}",
    ],
}


def test_faults():
    table = [(source, start) for start, sources in FAULTS.items() for source in sources]
    for (source, start), answer in zip(table, ask("pattern", [(0, row[0]) for row in table]), strict=True):
        assert answer.startswith(start), source
