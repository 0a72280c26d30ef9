"""`each`, with all the ways that it ends. Each maker takes a Scope and gives a Piece."""

from dataclasses import dataclass, replace
from textwrap import indent

from . import items, lines
from .blocks import block, keyword_line, word_line
from .expressions import Variable, random_count
from .layout import random_layout
from .results import Each, Record
from .scope import Piece, Scope, sequence


@dataclass
class Loop:
    """An `each`, but for how it ends."""

    outer: Scope
    name: str = ""
    may_hide: bool = True

    def __post_init__(self):
        scope = self.outer
        self.name = self.name or scope.new_name("#r" if self.may_hide and scope.chance(0.1) else "r")
        self.list_name = self.name + "s"
        layout, self.qualifiers = scope.layout, ""
        if scope.chance(0.4):
            layout, self.qualifiers = random_layout(scope.rng, scope.layout)
        if scope.chance(0.1) and not self.name.startswith("#"):
            self.list_name = scope.new_name("list")
            self.qualifiers += f" as={self.list_name}"
        self.scope = scope.record(layout)
        self.before_record = lambda document: None

    def write_marker(self, document, text):
        items.token(document, self.scope.layout, text)
        if not self.scope.layout.wrap:
            document.end_line(self.scope.layout)

    def maybe_separate(self):
        if self.outer.chance(0.3):
            text = self.outer.new_keyword()
            self.qualifiers += f" sep='{text}'"
            self.before_record = lambda document: document.chance(0.6) and self.write_marker(document, text)

    def piece(self, ending, body, how_many=None, after_last=None):
        def write_record(document):
            self.before_record(document)
            return Record(self.name, None, body.write(document))

        def write(document):
            count = how_many() if how_many else document.rng.choice([0, 1, 2, 2, 3])
            changes_layout = self.scope.layout != self.outer.layout
            document.between_layouts |= changes_layout
            changes_join = self.scope.layout.join != self.outer.layout.join
            if changes_join:
                document.end_line(self.outer.layout)
            records = [write_record(document) for _ in range(count)]
            if after_last:
                after_last(document)
            if changes_join or not self.outer.layout.wrap:
                document.end_line(self.scope.layout)
            document.between_layouts |= changes_layout
            return [] if self.name.startswith("#") else [Each(self.list_name, self.list_name, records)]

        return Piece(f"each {self.name}{ending}{self.qualifiers}\n{indent(body.source, '  ')}\nchae", write)


def each_counted(scope):
    if scope.chance(0.15):
        loop = Loop(scope, may_hide=False)
        variable = Variable(scope, lambda: scope.rng.randint(0, 3), name="#" + loop.name)
        header, ending, how_many = variable.piece, "", lambda: variable.number
    else:
        loop, count = Loop(scope), random_count(scope)
        header, ending, how_many = count.piece, f" num={count.expression}", lambda: count.value
    header_line = lines.parted_line(scope, header)
    loop.maybe_separate()
    return sequence([header_line, loop.piece(ending, block(loop.scope), how_many)], "\n")


def each_to_line(scope):
    loop, text, pieces = Loop(scope), scope.new_keyword(), []
    ending = f"'{text}'"
    if scope.chance(0.3):
        ending = scope.new_name("stop")
        pieces.append(word_line(scope, ending, lambda _document: text))
    loop.maybe_separate()
    each = loop.piece(f" end={ending}", block(loop.scope), after_last=lambda d: loop.write_marker(d, text))
    return sequence([*pieces, each], "\n")


def each_to_blank_line(scope):
    loop = Loop(scope)
    if loop.scope.layout.wrap:
        return each_to_line(scope)
    loop.before_record = lambda document: setattr(document, "no_filler", True)
    return loop.piece(" end=''", block(loop.scope), after_last=lambda document: document.whole_line(""))


def each_while(scope):
    loop, text = Loop(scope), scope.new_keyword()
    return loop.piece(f' while=next("{text}")', block(loop.scope, keyword_line(loop.scope, text)))


def each_while_value(scope):
    """The test is on a name that is read before the loop, and again in each record."""
    loop, name, flags = Loop(scope), scope.new_name("more"), []

    def choose_first():
        flags.extend([0] + [1] * scope.rng.randint(0, 3))
        return flags.pop()

    first, again = Variable(scope, choose_first, name), Variable(loop.scope, flags.pop, name)
    header = lines.line_of(scope, [first.piece])
    body = block(loop.scope, lines.line_of(loop.scope, [again.piece]))
    ending = scope.rng.choice([f" while={name} > 0", f" until={name} == 0 or next(EOF)"])
    return sequence([header, loop.piece(ending, body, lambda: len(flags))], "\n")


def each_with_field_separator(scope):
    loop, name, text = Loop(scope), scope.new_name("rule"), scope.new_keyword()
    count = scope.rng.randint(1, 3)

    def separate(document):
        return document.chance(0.6) and loop.write_marker(document, text)

    header, loop.before_record = word_line(scope, name, lambda _document: text), separate
    each = loop.piece(f" num={count} sep={name}", block(loop.scope), lambda: count, after_last=separate)
    return sequence([header, each, lines.plain_line(scope)], "\n")


def each_with_blank_separator(scope):
    loop, text = Loop(scope), scope.new_keyword()
    if loop.scope.layout.wrap:
        return each_to_line(scope)
    loop.before_record = lambda document: document.chance(0.6) and document.whole_line("")
    return loop.piece(
        f" end='{text}' sep=''", block(loop.scope), after_last=lambda d: loop.write_marker(d, text)
    )


def each_unwrapped(scope):
    name, inner = scope.new_name("r"), scope.record(replace(scope.layout, wrap=False))
    body = block(inner)

    def write(document):
        document.end_line(scope.layout)
        return [Each(name + "s", name + "s", [Record(name, None, body.write(document)) for _ in range(2)])]

    return Piece(f"each {name} num=2 wrap=off\n{indent(body.source, '  ')}\nchae", write)


def until_trailer(loop, body):
    """The loop, and the line that ends it, which both layouts must read alike."""
    text = loop.outer.new_keyword()

    def write_trailer(document):
        document.end_line(loop.scope.layout)
        document.whole_line(text)
        return []

    return sequence([loop.piece(f' until=next("{text}")', body), Piece(f'"{text}"', write_trailer)], "\n")


def each_until(scope):
    loop = Loop(scope)
    return until_trailer(loop, block(loop.scope))


def totals(scope):
    loop, amounts = Loop(scope, may_hide=False), []

    def choose_amount():
        amounts.append(scope.rng.randint(-(10**15), 10**15))
        return amounts[-1]

    def take_sum():
        return sum(amounts.pop() for _ in range(len(amounts)))

    amount = Variable(loop.scope, choose_amount, typed=True)
    count, total = Variable(scope, lambda: len(amounts)), Variable(scope, take_sum)
    test = f"{count.name} == count({loop.name}) and {total.name} == sum({amount.name})"
    pieces = [
        until_trailer(loop, block(loop.scope, lines.parted_line(loop.scope, amount.piece))),
        lines.line_of(scope, [count.piece, total.piece]),
        Piece(f"check {test} 'the totals differ'", lambda _document: []),
    ]
    return sequence(pieces, "\n")


def each_to_end_of_file(scope, count):
    loop = Loop(scope)
    loop.maybe_separate()
    return loop.piece(" end=EOF", block(loop.scope), lambda: count)
