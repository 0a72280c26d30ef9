r"""An assembler for bytecode that no compiler would write. It checks nothing, and gives the right checksum.

Statements end at `;` or a line end. One is an instruction and its operands, or `.SECTION` and words to add
to that section, by name or id. The words of `.tail` follow the last section as they are.

    300  b'\x80'         a number; bytes
    'x'                  the number of this string
    w'x'  p'x'  n'1'     a literal: words, punctuation, a number
    r0  R0  s'x'  k'1'   a value: a register, the root's register, a string, a number
    Float:x,hidden       a new node, with any of hidden, key=, nulls=, format=, parent= and head=
                         in version 2 also bare, named, registers=0/1, pattern=, spelling=0/0/2, forms=0
"""

import re
import zlib
from collections import defaultdict, namedtuple

from helpers import ROOT

MAGIC = b"\x89BBC\r\n\x1a\n"
SECTIONS = {"strings": 1, "lists": 2, "layouts": 3, "shape": 4, "code": 5, "encoding": 6}
SECTIONS |= {"patterns": 7, "file": 8, "name": 64, "source": 65, "places": 66, "tail": -1}
KINDS = ["format", "list", "record", "repeat", "group", "call", "literal"]
KINDS += [
    "untyped",
    "String",
    "Text",
    "Raw",
    "Integer",
    "Float",
    "NumBool",
    "Auto",
    "Date",
    "Time",
    "DateTime",
]
TAGS = {"w": 0, "p": 1, "n": 2, "r": 0, "R": 1, "s": 2, "k": 3}
NODE_FLAGS = {"hidden": 16, "nulls": 32, "key": 64, "bare": 128, "named": 256}
NODE_FLAGS |= {"registers": 512, "pattern": 1024, "spelling": 2048, "forms": 4096}
EXTENDED_KIND = 15

Opcode = namedtuple("Opcode", "number version mnemonic role operands meaning")


def read_opcodes():
    row = r'^OPCODE\(\w+, +(\d+), +(\d), +"(\w+)", +(\w+), +(\w+, +\w+, +\w+), +"(.*)"\)$'
    rows = re.findall(row, (ROOT / "common/bytecode/opcodes.def").read_text(), re.M)
    return {
        mnemonic: Opcode(
            int(code), int(version), mnemonic, role, re.findall(r"\b(?!NONE)\w+", operands), meaning
        )
        for code, version, mnemonic, role, operands, meaning in rows
    }


OPCODES = read_opcodes()
RULES = dict(re.findall(r'^RULE\((\w+), +"(.*)"\)$', (ROOT / "vm" / "load" / "rules.def").read_text(), re.M))


def number(value):
    low = bytearray()
    while value >= 0x80:
        low.append(value & 0x7F | 0x80)
        value >>= 7
    return bytes([*low, value])


def join_sections(sections, first=1):
    present = [(section, payload) for section, payload in sorted(sections.items()) if payload]
    framed = (number(id) + number(len(payload)) + payload for id, payload in present if id >= first)
    return b"".join(framed) + sections.get(SECTIONS["tail"], b"")


def pack(sections, version=1):
    """Makes a file of payloads by section id."""
    body = MAGIC + version.to_bytes(2, "little") + join_sections(sections)
    return body + zlib.crc32(body).to_bytes(4, "little")


def take_number(rest):
    length = next(at for at, byte in enumerate(rest) if byte < 0x80) + 1
    return sum((byte & 0x7F) << 7 * at for at, byte in enumerate(rest[:length])), rest[length:]


def unpack(file):
    """The payloads of a sound file, by section id."""
    sections, rest = {}, file[len(MAGIC) + 2 : -4]
    while rest:
        section, rest = take_number(rest)
        size, rest = take_number(rest)
        sections[section], rest = rest[:size], rest[size:]
    return sections


def unescape(text):
    return text.encode().decode("unicode_escape").encode("latin-1")


class Assembler:
    def __init__(self):
        self.sections = defaultdict(bytearray)
        self.strings = {}
        self.node_count = 0
        self.open_nodes = [0]  # the innermost node of each open block

    def add(self, section, payload):
        self.sections[SECTIONS.get(section) or int(section)] += payload

    def string(self, text):
        if text not in self.strings:
            self.strings[text] = len(self.strings)
            self.add("strings", number(len(unescape(text))) + unescape(text))
        return self.strings[text]

    def node(self, kind, name, *attributes):
        given = dict(attribute.partition("=")[::2] for attribute in attributes)
        code = KINDS.index(kind)
        head = min(code, EXTENDED_KIND) + sum(bit for flag, bit in NODE_FLAGS.items() if flag in given)
        entry = [
            int(given.get("head", head)),
            *[code - EXTENDED_KIND] * (code >= EXTENDED_KIND),
            self.string(name),
        ]
        if kind != "format":
            entry.append(self.node_count - int(given.get("parent", self.open_nodes[-1])))
        if "key" in given:
            entry.append(self.string(given["key"]))
        entry += [int(given[key]) for key in ("nulls", "format") if key in given]
        for key in filter(given.__contains__, ("registers", "pattern", "spelling", "forms")):
            numbers = [int(part) for part in given[key].split("/") if part]
            entry += [len(numbers)] * (key in ("registers", "forms")) + numbers
        self.add("shape", b"".join(map(number, entry)))
        self.node_count += 1
        return self.node_count - 1

    def word(self, word):
        if word.endswith("'"):
            tag, text = word[:-1].split("'")
            if tag == "b":
                return unescape(text)
            return number(self.string(text) << 2 | TAGS[tag] if tag else self.string(text))
        if ":" in word:
            return number(self.node(*re.split("[:,]", word)))
        return number(int(word[1:]) << 2 | TAGS[word[0]] if word[0] in "rR" else int(word))

    def statement(self, first, *words):
        node_count = self.node_count
        payload = b"".join(map(self.word, words))
        if first.startswith("."):
            self.add(first[1:], payload)
            return
        self.add("code", number(OPCODES[first].number) + payload)
        if OPCODES[first].role == "BLOCK":
            self.open_nodes.append(node_count if self.node_count > node_count else self.open_nodes[-1])
        elif first == "end" and len(self.open_nodes) > 1:
            self.open_nodes.pop()


def assemble_sections(text):
    assembler = Assembler()
    for statement in re.findall(r"(?:'[^']*'|[^;\n'])+", text):
        if words := re.findall(r"\w?'[^']*'|\S+", statement):
            assembler.statement(*words)
    return assembler.sections


def assemble(text, version=1):
    return pack(assemble_sections(text), version)


def in_root(body):
    """Puts code in a format with two registers."""
    return f"format format:f 2 0; {body}; end"
