"""A random comparison of two fields of any types, with the rules for untyped and missing values."""

from . import values
from .expressions import RELATIONS
from .results import Field, Number
from .scope import Piece

INTEGERS = ["-2", "0", "1", "10", "9007199254740993"]
FLOATS = ["-2.5", "0.0", "1.0", "1e1", "9007199254740992.0"]
WORDS = ["ab", "Ab", "abc", "b", "é"]
SPELLINGS = {
    "Integer": INTEGERS,
    "Float": FLOATS + INTEGERS[:4],
    "String": WORDS + INTEGERS,
    None: WORDS + INTEGERS + FLOATS,
}
PAIRS = [(a, b) for a in SPELLINGS for b in SPELLINGS if a == b or None in (a, b)]
PAIRS += [("Integer", "Float"), ("Float", "Integer")]


class Operand:
    def __init__(self, scope, type_name, spellings, optional):
        self.name, self.type, self.layout = scope.new_name("c"), type_name, scope.layout
        self.spellings, self.optional, self.text = spellings, optional, None
        self.piece = Piece(self.name + (f"::{type_name}" if type_name else "") + "?" * optional, self.write)

    def write(self, document):
        self.text = None if self.optional and document.chance(0.3) else document.rng.choice(self.spellings)
        if self.text is None:
            return [Field(self.name, self.name, None)]
        spelled = self.text.replace(".", self.layout.decimal)
        document.gap(self.layout)
        document.put(spelled)
        if self.type in values.NUMERIC:
            return [Field(self.name, self.name, values.Value(spelled, self.text, Number(self.text)))]
        return [Field(self.name, self.name, values.string(spelled))]

    def number(self):
        if self.type == "String" or self.text in WORDS:
            return None
        return float(self.text) if self.type == "Float" or self.text in FLOATS else int(self.text)

    def string(self):
        text = self.text.replace(".", self.layout.decimal).encode()
        return text.lower() if self.layout.case == "ignore" else text


class Comparison:
    def __init__(self, scope):
        types = scope.rng.choice(PAIRS)
        never_equal = set(types) == {"Integer", "Float"}  # the compiler warns of ==
        self.sign = scope.rng.choice(["<", "<=", ">", ">="] if never_equal else list(RELATIONS))
        self.numeric = any(name in values.NUMERIC for name in types)
        barred = WORDS if self.numeric and self.sign not in ("==", "!=") else []  # ordering them is an error
        self.left, self.right = (
            Operand(scope, name, [text for text in SPELLINGS[name] if text not in barred], optional)
            for name, optional in zip(types, [False, not scope.layout.wrap and scope.chance(0.3)])
        )
        self.pieces = [self.left.piece, self.right.piece]
        self.source = f"{self.left.name} {self.sign} {self.right.name}"

    def holds(self):
        if self.right.text is None:
            return self.sign == "!="
        a, b = self.left.number(), self.right.number()
        if not self.numeric and (a is None or b is None):
            return RELATIONS[self.sign](self.left.string(), self.right.string())
        if self.sign in ("==", "!="):
            return (type(a) is type(b) and a == b) == (self.sign == "==")
        return RELATIONS[self.sign](a, b)
