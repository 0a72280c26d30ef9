"""Random counts and tests, with the fields that they are computed from."""

import operator
from typing import NamedTuple

from . import values
from .results import Field
from .scope import Piece

RELATIONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def remainder(a, b):
    return a - b * quotient(a, b)


ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": quotient, "%": remainder}


class Variable:
    """A field that holds a small whole number. `number` is the last one written."""

    def __init__(self, scope, choose, name=None, typed=False):
        self.name = name or scope.new_name(scope.rng.choice(["n", "n", "#n"]))
        self.typed = typed or scope.chance(0.8)
        self.layout = scope.layout
        self.choose = choose
        self.number = None
        self.piece = Piece(self.name + "::Integer" * self.typed, self.write)

    def write(self, document):
        self.number = self.choose()
        document.gap(self.layout)
        document.put(str(self.number), typed=self.typed)
        value = values.whole_number(self.number) if self.typed else values.string(str(self.number))
        return [] if self.name.startswith("#") else [Field(self.name, self.name, value)]


class Count:
    def __init__(self, variable, form, compute):
        self.variable, self.compute = variable, compute
        self.piece = variable.piece
        self.expression = form.format(variable.name)

    @property
    def value(self):
        return self.compute(self.variable.number)


def random_count(scope):
    form, compute, least, most = scope.rng.choice(
        [("{}", lambda n: n, 0, 3)] * 4
        + [
            ("{} - 1", lambda n: n - 1, 1, 4),
            ("abs({})", abs, -3, 3),
            ("({} + 2) / 3", lambda n: (n + 2) // 3, 0, 9),
            ("{} % 4", lambda n: n % 4, 0, 99),
            ("-{} * 2", lambda n: -n * 2, -1, 0),
        ]
    )
    return Count(Variable(scope, lambda: scope.rng.randint(least, most)), form, compute)


class Expression(NamedTuple):
    source: str
    evaluate: object  # takes nothing


def random_sum(rng, variables, depth):
    if depth == 0 or rng.random() < 0.4:
        variable = rng.choice(variables)
        return Expression(variable.name, lambda: variable.number)
    sign, left = rng.choice(list(ARITHMETIC)), random_sum(rng, variables, depth - 1)
    constant = rng.choice([-3, 2, 5])
    right = Expression(str(constant), lambda: constant)
    if sign not in "/%" and rng.random() < 0.5:
        right = random_sum(rng, variables, depth - 1)
    return Expression(
        f"({left.source} {sign} {right.source})", lambda: ARITHMETIC[sign](left.evaluate(), right.evaluate())
    )


def random_test(rng, variables, depth=2):
    if depth == 0 or rng.random() < 0.5:
        left, sign, bound = random_sum(rng, variables, 2), rng.choice(list(RELATIONS)), rng.randint(-2, 3)
        return Expression(f"{left.source} {sign} {bound}", lambda: RELATIONS[sign](left.evaluate(), bound))
    a, b = random_test(rng, variables, depth - 1), random_test(rng, variables, depth - 1)
    return rng.choice(
        [
            Expression(f"not ({a.source})", lambda: not a.evaluate()),
            Expression(f"({a.source} or {b.source})", lambda: a.evaluate() or b.evaluate()),
            Expression(f"{a.source} and {b.source}", lambda: a.evaluate() and b.evaluate()),
        ]
    )
