"""What the makers of items and statements share: names, JSON keys, and the sections that they add."""

import itertools
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple

from .layout import Layout


class Piece(NamedTuple):
    source: str
    write: Callable  # takes a Document, adds data to it, and returns the result's nodes


def sequence(pieces, separator):
    return Piece(
        separator.join(piece.source for piece in pieces),
        lambda document: [node for piece in pieces for node in piece.write(document)],
    )


@dataclass
class Description:
    rng: Random
    budget: int  # of statements
    root_layout: Layout
    statement: Callable  # the maker of any statement, which blocks call back
    types: list = field(default_factory=list)
    formats: list = field(default_factory=list)
    numbers: itertools.count = field(default_factory=lambda: itertools.count(1))


@dataclass
class Scope:
    """One record of the output, under one layout."""

    description: Description
    layout: Layout
    uses: Counter = field(default_factory=Counter)
    is_root: bool = False

    @property
    def rng(self):
        return self.description.rng

    def chance(self, probability):
        return self.rng.random() < probability

    def new_name(self, stem):
        return f"{stem}{next(self.description.numbers)}"

    def new_keyword(self):
        return "K" + "".join("abcdefghij"[int(digit)] for digit in self.new_name(""))

    def key(self, name):
        """Call it in source order."""
        self.uses[name] += 1
        return name if self.uses[name] == 1 else f"{name}_{self.uses[name]}"

    def record(self, layout=None):
        return Scope(self.description, layout or self.layout)

    def arms(self, makers):
        """The arms of an `if`, which share their keys."""
        scopes = [replace(self, uses=self.uses.copy()) for _ in makers]
        pieces = [make(scope) for make, scope in zip(makers, scopes, strict=True)]
        for scope in scopes:
            self.uses |= scope.uses
        return pieces
