"""What compound statements are made of."""

from . import items, lines, values
from .results import Field
from .scope import Piece, sequence


def block(scope, first_line=None):
    """It starts with a line that is not blank, so that a record is never empty."""
    pieces = [first_line or lines.solid_line(scope)]
    while scope.description.budget > 0 and scope.chance(0.6):
        pieces.append(scope.description.statement(scope))
    return sequence(pieces, "\n")


def keyword_line(scope, text):
    return lines.parted_line(scope, items.keyword(scope, text))


def untyped_word(scope, name, choose):
    """An untyped field; `choose` takes the Document and gives the word."""

    def write(document):
        text = choose(document)
        document.gap(scope.layout)
        document.put(text)
        return [Field(name, name, values.string(text))]

    return Piece(name, write)


def word_line(scope, name, choose):
    return lines.line_of(scope, [untyped_word(scope, name, choose)])
