"""The items of a line that is parted by blanks or delimiters. Each maker takes a Scope and gives a Piece."""

from . import values
from .expressions import random_count
from .fields import RandomField
from .results import Field, Record, Repeat
from .scope import Piece, sequence

MARKS = ":=()[]@"


def token(document, layout, text):
    document.gap(layout)
    document.put(document.in_any_case(layout, text))


# ---- Items that always take some of the line ----


def present_field(scope):
    field = RandomField(scope)
    return field.single(field.write_present)


def keyword(scope, text=None):
    """A given `text` is one that a `next` looks for, as punctuation."""
    may_quote, text, layout = not text, text or scope.new_keyword(), scope.layout
    key = scope.key("literal") if scope.chance(0.5) else None

    def write(document):
        if key and may_quote and layout.quote and document.chance(0.2):
            document.gap(layout)
            document.quoted(layout, text)
        else:
            token(document, layout, text)
        return [Field("literal", key, values.string(text))] if key else []

    return Piece(f"'{text}'" if key else f'"{text}"', write)


def two_keywords(scope):
    first, second, key = scope.new_keyword(), scope.new_keyword(), scope.key("literal")

    def write(document):
        token(document, scope.layout, first)
        document.blanks(scope.layout)
        document.put(second)
        return [Field("literal", key, values.string(f"{first} {second}"))]

    return Piece(f"'{first} {second}'", write)


def number_literal(scope):
    text, key = str(scope.rng.randrange(10**7, 10**8)), scope.key("literal")

    def write(document):
        token(document, scope.layout, document.rng.choice(["", "0", "+"]) + text)
        return [Field("literal", key, values.string(text))]

    return Piece(text, write)


def mark(scope):
    text, layout = scope.rng.choice(MARKS), scope.layout

    def write(document):
        if not (text in layout.punct and document.in_line and not document.after_quote):
            document.gap(layout)
        document.put(text)
        return []

    return Piece(f'"{text}"', write)


def touching_pair(scope):
    left, text, right = RandomField(scope), scope.rng.choice(MARKS), RandomField(scope)

    def write(document):
        document.gap(scope.layout)
        first = left.write_bare(document)
        document.put(text)
        return left.one(first) + right.one(right.write_bare(document))

    return Piece(f'{left.source} "{text}" {right.source}', write)


def number_with_unit(scope):
    """Letters end a number, and a number may follow letters."""
    name, prefix, unit = scope.new_name("u"), scope.new_keyword(), scope.new_keyword()

    def write(document):
        value = values.integer(document.rng)
        token(document, scope.layout, prefix + value.text + unit)
        return [Field(name, name, value)]

    return Piece(f'"{prefix}" {name}::Integer "{unit}"', write)


def repeated(scope, suffix, how_many, may_be_missing):
    """A field or a group, `how_many()` times."""
    if scope.chance(0.7):
        field = RandomField(scope, optional=may_be_missing and scope.chance(0.3))
        write_value = field.write_any if may_be_missing else field.write_present
        return Piece(
            field.source + suffix,
            lambda document: field.many([write_value(document) for _ in range(how_many())]),
        )
    name, inner = scope.new_name("g"), scope.record()
    body = sequence([present_field(inner), *some_items(inner, 0, 1)], " ")

    def write(document):
        return [Repeat(name, name, [Record(name, None, body.write(document)) for _ in range(how_many())])]

    return Piece(f"{name}({body.source}){suffix}", write)


def counted_repeat(scope):
    count = random_count(scope)
    repeat = repeated(scope, f"{{{count.expression}}}", lambda: count.value, may_be_missing=True)
    return sequence([count.piece, repeat], " ")


def open_repeat(scope):
    return repeated(scope, "...", lambda: scope.rng.randint(0, 4), may_be_missing=False)


def repeat_to_keyword(scope):
    return sequence([open_repeat(scope), keyword(scope)], " ")


def group(scope):
    name = scope.new_name(scope.rng.choice(["g", "g", "#g"]))
    inner = scope.record()
    body = sequence([solid_item(inner), *some_items(inner, 0, 1)], " ")

    def write(document):
        record = Record(name, name, body.write(document))
        return [] if name.startswith("#") else [record]

    return Piece(f"{name}({body.source})", write)


def solid_item(scope):
    makers = [
        keyword,
        two_keywords,
        number_literal,
        mark,
        touching_pair,
        counted_repeat,
        repeat_to_keyword,
        group,
    ]
    return scope.rng.choice(makers + [number_with_unit] + [present_field] * 7)(scope)


# ---- Items that may take nothing ----


def any_field(scope):
    field = RandomField(scope, optional=scope.chance(0.5))
    return field.single(field.write_any)


def constant_repeat(scope):
    count = scope.rng.randint(1, 4)
    return repeated(scope, f"{{{count}}}", lambda: count, may_be_missing=True)


def optional(body):
    return Piece(f"[{body.source}]", lambda document: body.write(document) if document.chance(0.5) else [])


def keyword_option(scope):
    """The field after it keeps a repeated group from meeting the keyword in its own next pass."""
    option = optional(sequence([keyword(scope), *some_items(scope, 0, 1)], " "))
    return sequence([option, present_field(scope)], " ")


def some_items(scope, least, most):
    makers = [solid_item] * 5 + [any_field] * 3 + [constant_repeat, keyword_option]
    return [scope.rng.choice(makers)(scope) for _ in range(scope.rng.randint(least, most))]


# ---- Items that run to the end of the line ----


def last_optional_field(scope):
    field = RandomField(scope, optional=True)
    return field.single(lambda document: field.write_any(document) if document.chance(0.5) else None)


def last_option(scope):
    return optional(sequence([present_field(scope), *some_items(scope, 0, 1)], " "))


def nothing_more(_scope):
    return Piece('""', lambda _document: [])


def last_text(scope):
    name = scope.new_name("text")

    def write(document):
        value = values.string(values.phrase(document.rng, [" ", "\t", ", ", ";", " # ", ' "']))
        document.gap(scope.layout, plain=True)
        document.put(value.text + " " * document.rng.randint(0, 2))
        document.end_line(scope.layout, may_comment=False)
        return [Field(name, name, value)]

    return Piece(f"{name}::Text", write)


def last_item(scope):
    return scope.rng.choice([last_optional_field, last_option, open_repeat, nothing_more, last_text])(scope)
