"""Random values: how each is spelled in the data, in XML and in JSON."""

from dataclasses import dataclass

from .results import Number

LETTERS = "abcxyzABZéßжあ𝄞"
INNER = LETTERS + "0123456789_+-.<>&\"'\\"
NUMERIC = ("Integer", "Float", "NumBool")
TYPES = (None, "String", "Integer", "Integer", "Float", "Float", "NumBool")
SPECIAL_FLOATS = [("nan", "NaN", "NaN"), ("Inf", "INF", "Infinity"), ("-INFINITY", "-INF", "-Infinity")]


@dataclass
class Value:
    text: str
    xml: str
    json: object
    spoiled: bool = False


def string(text):
    return Value(text, text, text)


def word(rng, longest=None):
    """Now and then longer than the widest vector register."""
    length = rng.randint(1, longest or rng.choice([3, 8, 8, 8, 8, 70]))
    inner = rng.choices(INNER if rng.random() < 0.4 else "abcxyz", k=max(length - 2, 0))
    letters = LETTERS if rng.random() < 0.3 else "abcxyz"
    return "".join([rng.choice(letters), *inner, rng.choice(letters)])[:length]


def phrase(rng, gaps=(" ", "  ")):
    return word(rng) + "".join(rng.choice(gaps) + word(rng) for _ in range(rng.randint(0, 3)))


def digits(rng, longest):
    return "".join(rng.choices("0123456789", k=rng.randint(1, longest)))


def whole_number(number):
    return Value(str(number), str(number), Number(str(number)))


def json_whole_part(sign, whole):
    return sign.strip("+") + (whole.lstrip("0") or "0")


def integer(rng):
    sign, whole = rng.choice(["", "", "-", "+"]), digits(rng, rng.choice([1, 3, 3, 6, 25]))
    return Value(sign + whole, sign + whole, Number(json_whole_part(sign, whole)))


def exponent(rng, after_point):
    """In the data and in the outputs."""
    power = rng.choice("+-") + digits(rng, 2)
    forms = [("", "")] * 6 + [("e" + power,) * 2, ("E" + power[1:],) * 2, ("D" + power, "E" + power)]
    return rng.choice(forms + [("-103", "E-103")] * after_point)


def real(rng, point):
    if rng.random() < 0.05:
        return Value(*rng.choice(SPECIAL_FLOATS))
    sign, whole, fraction = rng.choice(["", "", "-", "+"]), digits(rng, 3), "." + digits(rng, 9)
    whole, fraction = rng.choice([(whole, fraction)] * 4 + [(whole, ""), (whole, "."), ("", fraction)])
    spelled, shown = exponent(rng, len(fraction) > 1)
    return Value(
        sign + whole + fraction.replace(".", point) + spelled,
        sign + whole + fraction + shown,
        Number(json_whole_part(sign, whole) + fraction.rstrip(".") + shown),
    )


def of_type(rng, type_name, point, longest=None):
    if type_name == "NumBool":
        bit = rng.choice("01")
        return Value(bit, bit, bit == "1")
    if type_name not in NUMERIC:
        return string(word(rng, longest))
    while True:
        value = integer(rng) if type_name == "Integer" else real(rng, point)
        if not longest or len(value.text) <= longest:
            return value
