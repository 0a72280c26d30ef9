"""The tree that a file should give, and its XML and JSON."""

import json
from dataclasses import dataclass
from xml.sax.saxutils import escape

ENTITIES = {"\r": "&#13;"}


@dataclass
class Number:
    """A JSON number, by its digits."""

    digits: str


@dataclass
class Node:
    name: str
    key: str | None  # None for a member of an array


@dataclass
class Field(Node):
    value: object  # a values.Value, or None if it is missing

    @property
    def present(self):
        return self.value and not self.value.spoiled


@dataclass
class Record(Node):
    children: list


@dataclass
class Each(Node):
    children: list


@dataclass
class Repeat(Node):
    children: list


class NamedEach(Each):
    """The keys of its children are their names in the data."""


class NamedRepeat(Repeat):
    """Likewise."""


NAMED = (NamedEach, NamedRepeat)


def xml_lines(node, indent, parent=None):
    tag = node.name
    if isinstance(parent, NAMED):
        tag += ' name="' + escape(node.key, {'"': "&quot;"}) + '"'
    if isinstance(node, Repeat):
        for child in node.children:
            yield from xml_lines(child, indent, node)
    elif not isinstance(node, Field):
        yield f"{indent}<{tag}>"
        for child in node.children:
            yield from xml_lines(child, indent + "  ", node)
        yield f"{indent}</{node.name}>"
    elif node.present:
        yield f"{indent}<{tag}>{escape(node.value.xml, ENTITIES)}</{node.name}>"
    elif isinstance(parent, Repeat):
        yield f"{indent}<{tag}/>"


def to_xml(root):
    return "".join(line + "\n" for line in xml_lines(root, ""))


def to_json(node):
    if isinstance(node, Field):
        return node.value.json if node.present else None
    if isinstance(node, (Record, *NAMED)):
        return ["object", *((child.key, to_json(child)) for child in node.children)]
    return [to_json(child) for child in node.children]


def parse_json(text):
    """Keeps the order of keys, repeated keys and the digits of numbers."""
    return json.loads(
        text, parse_int=Number, parse_float=Number, object_pairs_hook=lambda pairs: ["object", *pairs]
    )
