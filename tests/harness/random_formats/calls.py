"""Named formats and their calls. Each maker takes a Scope and gives a Piece."""

from textwrap import indent

from . import items, lines
from .blocks import block
from .expressions import Variable, random_count
from .results import Each, Record
from .scope import Piece, sequence


def format_section(name, qualifiers, body):
    return f"format {name}{qualifiers}\n{indent(body, '  ')}\ntamrof\n"


def call(scope):
    name = scope.new_name("part")
    body = block(scope.record(scope.description.root_layout))
    scope.description.formats.append(format_section(name, "", body.source))
    keys = [scope.key(name) for _ in range(scope.rng.randint(1, 2))]
    return Piece(
        "\n".join([f"<{name}>"] * len(keys)),
        lambda document: [Record(name, key, body.write(document)) for key in keys],
    )


def call_with_root_count(scope):
    name, count, inner = scope.new_name("part"), random_count(scope), scope.record()
    header, first = lines.line_of(scope, [count.piece]), items.present_field(inner)
    repeat = items.repeated(inner, f"{{{count.expression}}}", lambda: count.value, may_be_missing=True)
    body = lines.line_of(inner, [first, repeat])
    scope.description.formats.append(format_section(name, "", body.source))
    return sequence(
        [header, Piece(f"<{name}>", lambda document: [Record(name, name, body.write(document))])], "\n"
    )


def tree(scope):
    """A format that calls itself, and afterwards tests a field that each of those calls has read too."""
    name, inner = scope.new_name("tree"), scope.record(scope.description.root_layout)
    count = Variable(inner, lambda: scope.rng.choice([0, 0, 0, 1, 2]))
    head, tail = lines.parted_line(inner, count.piece), lines.solid_line(inner)
    children = f"each child num={count.name} as=children\n  <{name}>\nchae"
    body = f"{head.source}\n{children}\nif {count.name} > 1\n  {tail.source}\nfi"
    scope.description.formats.append(format_section(name, "", body))

    def write(document):
        nodes, number = head.write(document), count.number
        records = [Record("child", None, write(document)) for _ in range(number)]
        nodes.append(Each("children", "children", records))
        return [Record(name, name, nodes + (tail.write(document) if number > 1 else []))]

    return Piece(f"<{name}>", write)
