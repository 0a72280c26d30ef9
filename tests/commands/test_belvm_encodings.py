"""Every encoding against Python's codecs: its characters, and the columns that they take."""

import json

import pytest
from belvm_helpers import belvm
from helpers import compile_source

ONE_BYTE = [
    *(f"ISO-8859-{number}" for number in range(1, 17) if number != 12),
    *(f"Windows-{number}" for number in range(1250, 1259)),
    *["ASCII", "CP437", "CP850", "MacRoman", "KOI8-R", "cp037", "cp500"],
]
SEVERAL_BYTES = {
    "UTF-8": "é日😀",
    "UTF-16BE": "é日😀",
    "UTF-32LE": "é日😀",
    "cp932": "日ｶﾞ①",
    "EUC-JP": "日ｶﾞ丂",
    "EUC-KR": "한글",
    "CP949": "한똠",
    "GB2312": "中文",
    "GBK": "中镕",
    "GB18030": "中ß😀",
    "Big5": "中文",
    "CP950": "中€碁",
}


def rows(encoding, data):
    status, output, messages = belvm("--to=jsonl", "--encoding", encoding, input=data)
    assert (status, messages) == (0, "")
    return [json.loads(line) for line in output.split("\n")[:-1]]


@pytest.mark.parametrize("encoding", ONE_BYTE)
def test_each_byte_is_one_character(encoding):
    """Each follows each, for iconv would compose some pairs."""
    characters = {byte: bytes([byte]).decode(encoding, "ignore") for byte in range(256)}
    line_ends = ["\r", "\n", "\x85"] if encoding.startswith("cp") else ["\r", "\n"]
    known = [character for character in characters.values() if character and character not in line_ends]
    lines = ["|" + first + first.join(known) + first for first in known]
    compile_source("format f\n  each r end=EOF\n    text::Raw\n  chae\ntamrof\n")
    assert rows(encoding, "\n".join(lines).encode(encoding)) == [{"text": line} for line in lines]
    for byte in [byte for byte, character in characters.items() if not character][:2]:
        status, _, messages = belvm("--encoding", encoding, input=bytes([97, byte]))
        assert status == 1 and messages.startswith("<stdin>:1:2: error:") and f"0x{byte:02X}" in messages


def test_an_accent_has_a_column():
    compile_source("format f\n  each r end=EOF\n    name%4 n::Integer%3 m::Integer%3\n  chae\ntamrof\n")
    assert rows("cp1258", b"Vi\xea\xf2123456") == [{"name": "Vi\xea\u0323", "n": 123, "m": 456}]


@pytest.mark.parametrize("encoding", ["EBCDIC-037", "EBCDIC-500"])
def test_both_newlines_of_ebcdic_end_a_line(encoding):
    compile_source("format f\n  each r end=EOF\n    n::Integer\n  chae\ntamrof\n")
    assert rows(encoding, b"\xf1\x15\xf2\x25\xf3\x0d\x15") == [{"n": 1}, {"n": 2}, {"n": 3}]


@pytest.mark.parametrize(("encoding", "text"), SEVERAL_BYTES.items())
def test_a_column_is_a_character(encoding, text):
    compile_source(
        f"format f\n  each r end=EOF\n    a%{len(text)} n::Integer%2 m::Integer%2\n  chae\ntamrof\n"
    )
    assert rows(encoding, f"{text}1234\n".encode(encoding)) == [{"a": text, "n": 12, "m": 34}]
