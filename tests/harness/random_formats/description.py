"""Whole descriptions, in the ways that they can be spelled and saved."""

from . import added_shapes, added_values, calls, conditions, lines, loops
from .layout import Layout, random_layout
from .scope import Description, Piece, Scope, sequence

ANYWHERE = [
    *[lines.solid_line, conditions.if_compared, loops.each_counted] * 2,
    *[lines.counted_line, conditions.checked_line],
    *[conditions.if_computed, conditions.if_keyword, conditions.if_type, conditions.if_string],
    *[loops.each_to_line, loops.each_while, loops.each_until, loops.each_while_value],
    *[loops.each_with_field_separator, loops.totals],
]
WITHOUT_WRAP = [
    *[lines.text_line, lines.text_line, lines.raw_line, lines.optional_line, lines.blank_line],
    *[conditions.if_alone, conditions.if_blank, loops.each_to_blank_line, loops.each_with_blank_separator],
]
ADDED = [
    *[added_values.added_line] * 3,
    *[added_values.computed, added_shapes.plain_list, added_shapes.glued, added_shapes.merged],
    *[added_shapes.named_by_key, added_shapes.named_by_column, added_shapes.with_block],
]
ADDED_WITHOUT_WRAP = [added_shapes.skipped, added_shapes.sought]


def statement_or_addition(scope):
    if scope.chance(0.4):
        return statement(scope)
    scope.description.budget -= 1
    return scope.rng.choice(ADDED + ([] if scope.layout.wrap else ADDED_WITHOUT_WRAP))(scope)


def statement(scope):
    scope.description.budget -= 1
    makers = ANYWHERE + ([loops.each_unwrapped] if scope.layout.wrap else WITHOUT_WRAP)
    if scope.layout.has_columns:
        makers += [lines.tagged_raw, lines.wrapped_cells]
    if scope.layout.shares_lines_with(scope.description.root_layout):
        makers += [calls.call, calls.tree]
    if scope.is_root:
        makers += [calls.call_with_root_count]
    return scope.rng.choice(makers)(scope)


def source_of(description, qualifiers, body):
    rng = description.rng
    if not (qualifiers or description.formats or description.types) and rng.random() < 0.5:
        return f"root::Name\n{body}\n"
    sections = [calls.format_section("root", qualifiers, body), *description.formats]
    if description.types:
        types = "type\n" + "".join(f"  {line}\n" for line in description.types) + "epyt\n"
        sections.insert(rng.randint(0, len(sections)), types)
    return "".join(sections)


def whole_description(rng, size, encoding, long, additions):
    """A long file has more values than one batch of events, and often more bytes than one read."""
    layout, qualifiers = random_layout(rng, Layout()) if rng.random() < 0.6 else (Layout(), "")
    if encoding:
        qualifiers += f" encoding='{encoding}'"
    description = Description(rng, size, layout, statement_or_addition if additions else statement)
    scope = Scope(description, layout, is_root=True)
    pieces = [description.statement(scope)]
    while description.budget > 1:
        pieces.append(description.statement(scope))
    if long:
        description.budget = 3
    if description.budget > 0:
        pieces.append(loops.each_to_end_of_file(scope, 1000 if long else rng.randint(0, 3)))
    body = sequence(pieces, "\n")

    def write(document):
        nodes = body.write(document)
        document.end_line(layout)
        return nodes

    return Piece(source_of(description, qualifiers, body.source), write)


def saved_source(rng, source):
    if rng.random() < 0.2:
        source = source.removesuffix("\n").removesuffix("\ntamrof")
    line_end = rng.choice(["\n"] * 4 + ["\r\n", "\r", ' // it\'s "so"\n\n'])
    return source.replace("\n", line_end).encode(rng.choice(["utf-8"] * 6 + ["utf-8-sig", "utf-16"]))
