"""Spellings of numbers and computed numbers, against Python's Decimal and repr."""

import math
import random
import struct
from decimal import Decimal

from values_driver import assert_answers

INTEGER, FLOAT = 1, 2
OVERPUNCH, TRAILING, PARENS, BARE = 1, 2, 4, 8


def as_javascript(value):
    exact = Decimal(repr(value)).normalize()
    return format(exact, "f" if 1e-6 <= abs(value) < 1e21 else "e")


def test_doubles_have_the_digits_of_repr():
    rng = random.Random(1)
    powers = [2.0**n for n in range(-1074, 1024)] + [float(f"1e{n}") for n in range(-30, 30)]
    values = [near for x in powers for near in (x, math.nextafter(x, 0), math.nextafter(x, math.inf))]
    for _ in range(8000):
        values += struct.unpack("d", rng.randbytes(8))
        values.append(rng.uniform(-1, 1) * 10.0 ** rng.randint(-14, 23))
        values.append(rng.randrange(10**7) / rng.choice([60, 100, 1000, 1024]))
        values.append(rng.randrange(2**53) / 2 ** rng.randrange(12))
    table = [(repr(x), as_javascript(x)) for x in values if math.isfinite(x) and x]
    assert_answers("double", [*table, ("-0.0", "0"), ("-inf", "-Infinity"), ("-nan", "NaN")])


def test_random_amounts():
    rng = random.Random(2)
    table = []
    for _ in range(3000):
        places, minus = rng.randrange(5), rng.randrange(2)
        amount = Decimal(rng.randrange(10 ** rng.randint(1, 15))).scaleb(-places)
        point, mark = rng.choice([".,", ",.", ",\u202f", ".'"])
        scale = rng.choice([0, places])
        word = f"{amount.scaleb(scale):,f}".translate({ord(","): mark, ord("."): point})
        punched = word[:-1] + ["{ABCDEFGHI", "}JKLMNOPQR"][minus][int(word[-1])]
        signed = {OVERPUNCH: punched, TRAILING: word + "+-"[minus]} | ({PARENS: f"({word})"} if minus else {})
        table += [(FLOAT, point, mark, scale, *pair, f"{'-' * minus}{amount:f}") for pair in signed.items()]
    assert_answers("respell", table)


def test_edges_of_spellings():
    groups = {
        (FLOAT, ",", 0, 0): "1234=plain nan=plain +1,000.=1000 1,000d3=1000E3 0,125 12,50 1,2345 1234,567 "
        ",123 1, 1,,000 1.000,000 1,000-",
        (INTEGER, ",", 2, BARE): "12=plain -1,000=-1000 1,000.0 1-5 1e3 nan",
        (FLOAT, "", 2, 0): "0050477=504.77 5=0.05 -0=-0.00 100=1.00 15e2=0.15e2 1.=plain inf=plain - x",
        (FLOAT, "", 0, OVERPUNCH): "J=-1 1E=15 1E5=plain .E=0.5 -1J 1e1J 1j 1S",
        (FLOAT, "", 0, TRAILING | PARENS): "(.5)=-0.5 -2=plain -5- (-5) (5-) (5)- () ( ) - (5 nan-",
        (FLOAT, "", 0, BARE): "-1.43-13=-1.43E-13 2.+5=2E+5 12345-3=12345E-3 1.5-100=plain 1.5- .-5 1e",
    }
    table = [
        (kind, ".", *spelling, word.partition("=")[0], word.partition("=")[2] or "wrong")
        for (kind, *spelling), words in groups.items()
        for word in [*words.split(), ""]
    ]
    assert_answers("respell", table)


def test_signs_keep_digits():
    table = [("+01,500", "-1.500 1.500"), ("-.5D3", "0.5E3 0.5E3"), ("0.00", "0.00 0.00"), ("-0", "0 0")]
    assert_answers("signs", [*table, ("inf", "-Infinity Infinity"), ("nan", "NaN NaN")])


def test_auto():
    kinds = {
        "Integer": "0 -0 +12 123456789012345678901234567890",
        "Float": "+1.5 .5 1. 1e3 0.5 0E-3 nan NaN inf -inf",
        "string": "007 00.5 1D3 1.5-100 Nan Infinity 1,5 1e . - 0x10 1-",
    }
    assert_answers("auto", [(word, kind) for kind, words in kinds.items() for word in words.split()])


def test_what_a_double_holds():
    rng = random.Random(3)
    integers = [2**53 + 1, 2**53 + 2, 2**63, 10**22, 10**23, 2**1023, 2**1024 // 3 * 2]
    integers += [rng.randrange(2**55) for _ in range(500)]
    table = [(n, "yes" if float(n) == n else "no") for n in integers]
    table += [(repr(2.0**n), "yes") for n in range(-1074, 1024)]
    table += [
        (word, "yes") for word in ("0.1", "0.10000000000000001", "1.5" + "0" * 900, "0e999", "nan", "1e23")
    ]
    table += [
        (word, "no") for word in ("1e999", "1e-999", "0.10000000000000002e-320", "0.12345678901234567891")
    ]
    assert_answers("fits", table)
