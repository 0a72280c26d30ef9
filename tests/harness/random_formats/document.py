"""Writes the data file: values, and between them all that the layout lets a reader pass over."""

import re
from typing import NamedTuple

from .layout import BLOCK_COMMENT
from .values import phrase


class Place(NamedTuple):
    line: int
    column: int


class Span(NamedTuple):
    """Of a number that can be spoiled, or, if empty, of a place where a further word is an error."""

    start: int
    end: int
    value: object  # the values.Value, unless the structure depends on it
    padding: int  # the blanks before it in its cell, for an error is at the start of the cell


class Document:
    def __init__(self, rng):
        self.rng = rng
        self.pieces = []
        self.length = 0
        self.line_ends = rng.choice([["\n"], ["\n"], ["\r\n"], ["\r"], ["\n", "\r\n", "\r"]])
        self.spans = []
        self.in_line = False
        self.after_quote = False
        self.between_layouts = (
            False  # in mid-line, where either might be the one that meets a comment or a join
        )
        self.no_filler = False  # before the next line, where a blank line or a comment would mean something

    def chance(self, probability):
        return self.rng.random() < probability

    def put(self, text, typed=False, value=None, padding=0):
        if typed:
            self.spans.append(Span(self.length, self.length + len(text), value, padding))
        if text:
            self.pieces.append(text)
        self.length += len(text)
        self.after_quote = False

    def drop_trailing_blanks(self):
        while self.pieces[-1].isspace():
            self.length -= len(self.pieces.pop())

    def blanks(self, layout, least=1):
        kinds = " " if layout.delim or self.chance(0.8) else " \t\f"
        self.put("".join(self.rng.choices(kinds, k=least + self.rng.choice([0] * 8 + [1, 2, 3, 40]))))

    def line_end(self):
        end = self.rng.choice(self.line_ends)
        self.put("\r\n" if end == "\n" and self.pieces[-1:] == ["\r"] else end)

    def line_comment(self, layout):
        self.put(f"{self.rng.choice(layout.line_comments)} {phrase(self.rng)}")
        if self.chance(0.2):
            self.put(layout.join)

    def block_comment(self, may_span_lines):
        self.put("/* " + phrase(self.rng))
        if may_span_lines and self.chance(0.5):
            self.line_end()
        self.put(" * */")

    def filler_lines(self, layout):
        while not self.no_filler and self.chance(0.15):
            self.blanks(layout, least=0)
            if layout.line_comments and self.chance(0.6):
                self.line_comment(layout)
            elif BLOCK_COMMENT in layout.comment and self.chance(0.6):
                self.block_comment(may_span_lines=True)
            else:
                self.put(layout.delim * self.rng.randint(0, 3))
            self.line_end()
        self.no_filler = False

    def whole_line(self, text):
        self.put(text)
        self.line_end()
        self.no_filler = False

    def start_line(self, layout):
        self.filler_lines(layout)
        self.in_line, self.between_layouts = True, False

    def end_line(self, layout, may_comment=True):
        if not self.in_line:
            return
        may_comment &= not self.between_layouts
        if may_comment and layout.line_comments and not layout.delim and self.chance(0.2):
            self.blanks(layout)
            self.line_comment(layout)
        elif may_comment:
            self.blanks(layout, least=0)
        self.line_end()
        self.in_line = False

    def gap(self, layout, plain=False):
        """What comes before an item. A plain gap has no comment and stays on its line."""
        if layout.wrap and self.chance(0.2):
            self.end_line(layout)
        plain, self.between_layouts = plain or self.between_layouts, False
        if not self.in_line:
            self.start_line(layout)
        elif layout.delim:
            self.blanks(layout, least=0)
            self.put(layout.delim)
            self.maybe_join(layout, plain)
        elif BLOCK_COMMENT in layout.comment and not plain and self.chance(0.1):
            self.blanks(layout, least=int(self.after_quote))
            self.block_comment(may_span_lines=layout.wrap)
        else:
            self.blanks(layout)
            self.maybe_join(layout, plain)
        self.blanks(layout, least=0)

    def maybe_join(self, layout, plain):
        if layout.join and not plain and self.chance(0.15):
            self.put(layout.join)
            self.line_end()

    def quoted(self, layout, text):
        if layout.escape:
            text = text.replace(layout.escape, layout.escape * 2)
        mark = layout.quote
        self.put(mark + text.replace(mark, (layout.escape or mark) + mark) + mark)
        self.after_quote = True

    def in_any_case(self, layout, text):
        if layout.case == "exact":
            return text
        return "".join(self.rng.choice([letter.lower(), letter.upper()]) for letter in text)

    def finish(self):
        """The whole text, with one of the endings that files have."""
        text = "".join(self.pieces)
        ended = [text, text, re.sub(r"(?<=\S)(\r\n|\r|\n)\Z", "", text), text + " \n"]
        return self.rng.choice(ended) + "\x1a" * self.chance(0.05)


def spoil(rng, text, span):
    """The text with a fault in the span, and that fault's place."""
    before = text[: span.start]
    if span.start == span.end:
        before += " "
        spoiled = before + "x" + text[span.end :]
    else:
        at = rng.randrange(span.start, span.end)
        spoiled = text[:at] + rng.choice("xé") + text[at + 1 :]
    lines = re.split(r"\r\n|\r|\n", before)
    return spoiled, Place(len(lines), len(lines[-1]) + 1 - span.padding)
