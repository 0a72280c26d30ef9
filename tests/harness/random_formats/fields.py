"""A random field: how it is declared, and how one value of it is written."""

from . import values
from .results import Field, Repeat
from .scope import Piece

UNRESERVED_WORDS = ["v", "v", "v", "count", "end", "num"]


class RandomField:
    def __init__(self, scope, optional=False, may_hide=True):
        self.layout = scope.layout
        self.type = scope.rng.choice(values.TYPES)
        self.optional = optional
        self.nulls = scope.layout.null if optional else ()
        self.hidden = may_hide and scope.chance(0.1)
        if self.type and not self.hidden and scope.chance(0.2):
            self.declare_in_type_section(scope)
        else:
            self.name = self.random_name(scope)
            self.source = self.name + (f"::{self.type}" if self.type else "") + "?" * optional
        self.key = None if self.hidden else scope.key(self.name)

    def random_name(self, scope):
        if self.hidden:
            return scope.rng.choice(["_", scope.new_name("#h")])
        return scope.rng.choice(UNRESERVED_WORDS) if scope.chance(0.2) else scope.new_name("f")

    def declare_in_type_section(self, scope):
        self.source = self.name = scope.new_name("t")
        mark = "?" * self.optional
        if self.optional and scope.chance(0.5):
            self.nulls, mark = ("NIL",), " null='NIL'"
        scope.description.types.append(f"{self.name} {self.type}{mark}")

    @property
    def numeric(self):
        return self.type in values.NUMERIC

    def one(self, value):
        return [] if self.hidden else [Field(self.name, self.key, value)]

    def many(self, members):
        children = [Field(self.name, None, value) for value in members]
        return [] if self.hidden else [Repeat(self.name, self.key, children)]

    def single(self, write_value, suffix=""):
        return Piece(self.source + suffix, lambda document: self.one(write_value(document)))

    def write_bare(self, document):
        value = values.of_type(document.rng, self.type, self.layout.decimal)
        document.put(value.text, typed=self.numeric, value=value)
        return value

    def write_present(self, document):
        """A gap, and a value that is neither missing nor empty."""
        layout, rng = self.layout, document.rng
        document.gap(layout)
        if layout.quote and (layout.delim or not self.numeric) and document.chance(0.3):
            gaps = [" ", "\n", "\r", "\r\n\n", layout.quote, layout.delim, " # ", ": "]
            text = values.string(values.phrase(rng, gaps))
            value = values.of_type(rng, self.type, layout.decimal) if self.numeric else text
            document.quoted(layout, value.text)
            return value
        if layout.delim and not self.numeric and document.chance(0.3):
            value = values.string(values.phrase(rng))
            document.put(value.text)
            return value
        return self.write_bare(document)

    def write_any(self, document):
        """A gap, and a value that may be a null spelling or an empty cell."""
        if self.nulls and document.chance(0.3):
            document.gap(self.layout)
            document.put(document.rng.choice(self.nulls))
            return None
        if (
            self.nulls
            and self.layout.quote
            and not (self.layout.delim or self.numeric)
            and document.chance(0.3)
        ):
            document.gap(self.layout)
            document.quoted(self.layout, self.nulls[0])
            return values.string(self.nulls[0])
        if self.layout.delim and (self.optional or not self.numeric) and document.chance(0.2):
            document.gap(self.layout, plain=True)
            return None if self.optional else values.string("")
        return self.write_present(document)

    def write_cell(self, document, width, may_be_empty=True):
        """Exactly `width` characters."""
        nulls = [null for null in self.nulls if len(null) <= width]
        if may_be_empty and (self.optional or not self.numeric) and document.chance(0.3):
            document.put(document.rng.choice(["", *nulls]).rjust(width))
            return None if self.optional else values.string("")
        value = values.of_type(document.rng, self.type, self.layout.decimal, longest=width)
        padding = width - len(value.text)
        before = document.rng.choice([0, padding, padding // 2])
        document.put(" " * before)
        document.put(value.text, typed=self.numeric, value=value, padding=before)
        document.put(" " * (padding - before))
        return value
