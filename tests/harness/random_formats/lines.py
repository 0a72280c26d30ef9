"""Data lines. Each maker takes a Scope and gives a Piece."""

from . import items, values
from .expressions import random_count
from .fields import RandomField
from .results import Each, Field, Record, Repeat
from .scope import Piece, sequence


def line_of(scope, pieces, last_may_be_empty=False):
    body, layout = sequence(pieces, " "), scope.layout

    def write(document):
        nodes = body.write(document)
        if layout.delim and not last_may_be_empty and document.chance(0.1):
            document.put(layout.delim * 2)
        if not layout.wrap:
            document.end_line(layout)
        return nodes

    return Piece(body.source, write)


def parted_line(scope, *first):
    """It starts with the pieces in `first`, and is never blank."""
    pieces = [*first] or [*items.some_items(scope, 0, 1), items.solid_item(scope)]
    pieces += items.some_items(scope, 0, 2)
    open_ended = not scope.layout.wrap and scope.chance(0.4)
    return line_of(scope, [*pieces, items.last_item(scope)] if open_ended else pieces, open_ended)


def plain_line(scope):
    """Fields alone, as most lines of real formats are."""
    pieces = [items.present_field(scope) for _ in range(scope.rng.randint(1, 6))]
    if scope.layout.has_columns:
        pieces.append(Piece("", lambda document: document.put("", typed=True) or []))  # see Span
    return line_of(scope, pieces)


# ---- Widths and columns: each maker also takes the columns used so far, and gives the new total ----


def cell(scope, used):
    field, width = RandomField(scope, optional=scope.chance(0.3)), scope.rng.randint(1, 12)
    skipped = scope.rng.choice([None, None, 0, 3])
    start = used + (skipped or 0) + 1
    columns = f"@{start}" if width == 1 else f"@{start}-{start + width - 1}"

    def write_value(document):
        document.put("".join(document.rng.choices("xé /", k=skipped or 0)))
        return field.write_cell(document, width, may_be_empty=used > 0)

    return field.single(write_value, f"%{width}" if skipped is None else columns), start + width - 1


def keyword_cell(scope, used):
    text = scope.new_keyword()

    def write(document):
        document.put(document.in_any_case(scope.layout, text).ljust(6))
        return []

    return Piece(f'"{text}"@{used + 1}-{used + 6}', write), used + 6


def blank_cell(_scope, used):
    return Piece(f'""@{used + 1}-{used + 2}', lambda document: document.put("  ") or []), used + 2


def repeated_cells(scope, used):
    name, inner, count = scope.new_name("g"), scope.record(), scope.rng.randint(1, 3)
    number, flag = RandomField(inner, optional=True), RandomField(inner)

    def write_record(document):
        children = number.one(number.write_cell(document, 5)) + flag.one(flag.write_cell(document, 1))
        return Record(name, None, children)

    def write(document):
        return [Repeat(name, name, [write_record(document) for _ in range(count)])]

    return Piece(f"{name}({number.source}%5 {flag.source}%1){{{count}}}", write), used + 6 * count


def cells_to_the_end(scope):
    field, width = RandomField(scope), scope.rng.randint(1, 8)

    def write(document):
        count = document.rng.randint(0, 4)
        return field.many([field.write_cell(document, width, may_be_empty=False) for _ in range(count)])

    return Piece(f"{field.source}%{width}...", write)


def fixed_line(scope):
    piece, used = scope.rng.choice([cell, keyword_cell])(scope, 0)
    pieces = [piece]
    for _ in range(scope.rng.randint(0, 5)):
        piece, used = scope.rng.choice([cell] * 5 + [keyword_cell, blank_cell, repeated_cells])(scope, used)
        pieces.append(piece)
    body = sequence([*pieces, cells_to_the_end(scope)] if scope.chance(0.2) else pieces, " ")

    def write(document):
        document.start_line(scope.layout)
        nodes = body.write(document)
        if document.chance(0.5):
            document.drop_trailing_blanks()
        document.end_line(scope.layout, may_comment=False)
        return nodes

    return Piece(body.source, write)


def cells_then_words(scope):
    first, used = cell(scope, 0)
    second, _ = keyword_cell(scope, used)
    start = Piece("", lambda document: document.start_line(scope.layout) or [])
    return parted_line(scope, start, first, second)


def labelled_text(scope):
    label = scope.new_name("label")

    def write(document):
        value = values.string(values.phrase(document.rng))
        document.gap(scope.layout)
        document.put(value.text + document.rng.choice([":", " :"]))
        return [Field(label, label, value)]

    return line_of(scope, [Piece(f'{label}::Text ":"', write), items.last_text(scope)], True)


def tagged_raw(scope):
    text, name = scope.new_keyword(), scope.new_name("raw")

    def write(document):
        rest = document.rng.choice(["", " {}", "{} # \t"]).format(values.phrase(document.rng))
        document.no_filler = True
        document.start_line(scope.layout)
        document.put(text + rest)
        document.end_line(scope.layout, may_comment=False)
        return [Field(name, name, values.string(rest))]

    return Piece(f'"{text}"%{len(text)} {name}::Raw', write)


def counted_line(scope):
    """A count, and a line of that many, which is not there if that is none."""
    count = random_count(scope)
    header = line_of(scope, [count.piece])
    repeat = items.repeated(scope, f"{{{count.expression}}}", lambda: count.value, may_be_missing=False)
    return sequence([header, line_of(scope, [repeat], last_may_be_empty=True)], "\n")


def wrapped_cells(scope):
    """As Fortran writes an array: cells of one width, some on each line."""
    name, width = scope.new_name("r"), scope.rng.randint(2, 14)
    count, field = scope.rng.randint(1, 20), RandomField(scope.record())

    def write(document):
        members = []
        while len(members) < count:
            document.start_line(scope.layout)
            on_line = min(document.rng.randint(1, 6), count - len(members))
            members += [field.write_cell(document, width, may_be_empty=False) for _ in range(on_line)]
            document.end_line(scope.layout, may_comment=False)
        return [Each(name + "s", name + "s", [Record(name, None, field.many(members))])]

    return Piece(f"each {name} num=1 wrap=on\n  {field.source}%{width}{{{count}}}\nchae", write)


def solid_line(scope):
    """A line that is never blank."""
    makers = [parted_line] * 3 + [plain_line] * 2
    if scope.layout.has_columns:
        makers += [fixed_line, fixed_line, cells_then_words, labelled_text]
    return scope.rng.choice(makers)(scope)


# ---- Lines that take the next line as it is, blank or not ----


def text_line(scope):
    name = scope.new_name("text")

    def write(document):
        if scope.layout.line_comments and not document.no_filler and document.chance(0.3):
            document.line_comment(scope.layout)
            document.line_end()
        text = "" if document.chance(0.3) else values.phrase(document.rng, [" ", "\t", ",", " # "])
        document.whole_line(" " * document.rng.randint(0, 2) + text + " " * document.rng.randint(0, 2))
        return [Field(name, name, values.string(text))]

    return Piece(f"{name}::Text", write)


def raw_line(scope):
    name = scope.new_name("raw")

    def write(document):
        text = document.rng.choice(["", " ", "  {} \t", "{}"]).format(values.phrase(document.rng))
        document.whole_line(text)
        return [Field(name, name, values.string(text))]

    return Piece(f"{name}::Raw", write)


def optional_line(scope):
    body = items.present_field(scope)

    def write(document):
        if document.chance(0.4):
            document.whole_line("")
            return []
        document.no_filler = True
        nodes = body.write(document)
        document.end_line(scope.layout)
        return nodes

    return Piece(f"[{body.source}]", write)


def blank_line(scope):
    return Piece(scope.rng.choice(["''", '""']), lambda document: document.whole_line(" ") or [])
