"""Each rule of the verifier, with two files that differ only in {what keeps it|what breaks it}."""

import re
from functools import cache
from pathlib import Path

import pytest
from bbc import OPCODES, RULES, SECTIONS, assemble, assemble_sections, in_root, number, pack
from helpers import run


def nest(depth, opener, inner=""):
    return f"{opener};" * depth + inner + ";end" * depth


FIELD = "field untyped:x 0 0"
HIDDEN = "field untyped:_,hidden 0 0"
RECORD = "record record:r; end"
SOURCE = r".source b'one\ntwo'"

# These stand inside a format with two registers.
BODIES = {
    "NUMBER": [
        r"line b'{\0|\x80\0}'",
        r".70 1; .tail b'\xff\xff\xff\xff{\x0f|\x10}' 1 0",
        r".70 1; .tail b'\x80\x80\x80\x80{|\x80}\1' 1 0",
        ".tail 70 {1 0|}",
        r".strings b'{\0|\x80}'",
        ".lists 1 {w'a'|}",
        r".lists b'{\0|\x80}'",
        r".layouts b'{\0\0|\x80}'",
        ".layouts 0 {0|}",
        ".layouts 0 1 {0 ','|}",
        ".layouts 0 1 0 {','|}",
        r"{|.shape b'\x80'}",
        "{|.shape 7}",
        "{|.shape 7 'x'}",
        "field untyped:x,{key=y|head=71} 0 0",
        "field untyped:x,{nulls=0|head=39} 0 0",
        "if; call call:f{,format=0|}; end",
        SOURCE + r"; .places 1 1 b'{\1\1|\x80}'",
        SOURCE + "; .places 1 1 1 {1|}",
    ],
    "LENGTH": [".tail 70 {1|2} 0", ".strings {1|2} b'a'"],
    "SECTION_ORDER": [".tail 70 1 0 {71|70} 1 0", ".tail 70 1 0 {71|69} 1 0"],
    "SECTION_EMPTY": [".tail 70 {1 0|0}"],
    "SECTION_KNOWN": [".{67|63} 0", ".{67|7} 0"],
    "ENCODING": [".encoding b'{UTF-8|UTF-7}'", ".encoding b'{UTF-8|utf8}'"],
    "UTF8": [
        r"move 0 s'{\xc3\xa9|\xc3}'",
        r"move 0 s'{\xed\x9f\xbf|\xed\xa0\x80}'",
        r"move 0 s'{\xf4\x8f\xbf\xbf|\xf4\x90\x80\x80}'",
        r".name b'{a|\xff}'",
        r".source b'{a|\xc0\x80}'",
    ],
    "SOURCE_NAME": [r".name b'a{|\0}b'"],
    "PLACE_COUNT": [SOURCE + "; .places 1 1 {2 1|}", SOURCE + "; .places 1 1 2 1 {|2 1}"],
    "PLACE_LINE": [SOURCE + "; .places 1 1 {2|3} 1", ".places 0 0 {0|1} 0"],
    "STRING": ["check {0|1}; end", "move 0 {2|6}", "match 0 {0|4} 0", ".layouts 0 1 3 {0|1}"],
    "LIST": [".lists 0; more {1|2}", "field untyped:x,nulls={0|1} 0 0"],
    "LAYOUT": [".layouts 0 0; layout {1|2}; end"],
    "SPELLING": ["move 0 k'{1.5|1,5}'", "match 0 n'{1|x}' 0", ".lists 1 n'{1e3|}'"],
    "ONE_LINE": [r"match 0 w'a{ |\n}b' 0", r".lists 1 p'a{ |\r}b'", r".layouts 0 1 5 '#{|\n}'"],
    "LITERAL_KIND": ["match 0 {1|3} 0"],
    "TRIMMED": ["match 0 w'{| }a' 0", r"match_cell 0 p'a{|\t}' 2"],
    "STOPS": [".lists 1 w'{a|}'; more 1", ".lists 2 w'a' p'b{| }'; field untyped:x 0 1"],
    "NULLS": [".lists 1 {w|p}'-'; field untyped:x,nulls=1 0 0"],
    "LAYOUT_COUNT": [".layouts" + " 0 0" * 4095 + "{| 0 0}"],
    "LAYOUT_FLAGS": [".layouts {7|8} 0"],
    "LAYOUT_KEY": [".layouts 0 2 5 '/*' {6|7} '*/'"],
    "LAYOUT_ORDER": [".layouts 0 2 0 ',' {1|0} '\"'", ".layouts 0 2 5 '#' {5|4} '%'"],
    "COMMENT_END": [".layouts 0 1 {5|6} '#'", ".layouts 0 3 5 '/*' 6 '*/' {5|6} '#'"],
    "MARK_EMPTY": [".layouts 0 1 5 '{#|}'"],
    "MARK_CHARACTER": [r".layouts 0 1 0 '{\xc2\xa7|ab}'", ".layouts 0 1 {3|2} 'ab'"],
    "NODE_KIND": ["field untyped:x,head={13|14} 0 0"],
    "NODE_FLAGS": ["field untyped:x,head={7|135} 0 0", "match literal:x{|,nulls=0} w'a' 0"],
    "PARENT": ["field untyped:x,parent={0|1} 0 0", "field untyped:x,parent={0|-1} 0 0"],
    "NAME": [
        "field untyped:{x|} 0 0",
        "field untyped:" + "x" * 255 + "{|x} 0 0",
        "field untyped:a{_|<}1 0 0",
        "field untyped:{x1|1x},hidden 0 0",
        "field untyped:#x{,hidden|} 0 0",
        "field untyped:_{,hidden|} 0 0",
        'field untyped:x,key=a{b|"} 0 0',
    ],
    "CALLEE": ["if; call call:f,format={0|1}; end", "if; call call:f,format={0|2}; end"],
    "OPCODE": [".code {33|0}", ".code {33|13}", ".code {33|46}"],
    "REGISTER": ["clear {1|2}", "field untyped:x {2|3} 0", "move 0 r{1|2}", "move 0 R{1|2}"],
    "WIDTH": ["column {1|0}", "cell untyped:x 0 {1073741824|1073741825}"],
    "MODE": ["line {2|3}", "take s'x' {3|4}", "compare {5|6} r0 r1", "at_end {1|2}"],
    "ELSE": ["if; else; {|else}; end", "{if|peek}; else; end"],
    "BREAK": [
        "{|break}",
        "loop 0; if; else; {if|peek}; break; end; end; end",
        "loop list:l; {break|}; record record:r; {|break}; end; end",
        "loop 0; {loop repeat:x,hidden|repeat repeat:x,hidden k'1'}; break;" + HIDDEN + "; end; end",
    ],
    "LOOP_DEPTH": [nest(512, "loop 0", "{|loop 0; end}")],
    "PEEK_DEPTH": [nest(4, "peek", "{|peek; end}")],
    "PEEK_OPCODE": [
        f"{{if|peek}}; if; {inner}; end; end"
        for inner in (
            "call call:f,format=0,hidden",
            "check ''; end",
            "take s'x' 0",
            "at_end 0",
            "end_line",
            "layout 0; end",
        )
    ],
    "PEEK_BINDING": [
        "peek; field Float:_,hidden {0|1} 0; end",
        "peek; cell Float:_,hidden {0|1} 4; end",
    ],
    "PEEK_NODE": ["peek; field untyped:x{,hidden|} 0 0; end"],
    "CHECK_OPCODE": [
        "check ''; at_end {0|1}; end",
        "check ''; {peek|if}; line 0; end; end",
        "check ''; if; not; else; {clear 0|loop 0; end}; end; end",
    ],
    "NODE_ORDER": [
        ".shape 7 'x' 1 7 'y' 2; {field 1 0 0; field 2 0 0|field 2 0 0; field 1 0 0}",
        FIELD + "; {|field 1 0 0}",
    ],
    "NODE_UNUSED": ["{field 1 0 0|}; .shape 7 'x' 1"],
    "NODE_OPCODE": [
        "field {Raw|literal}:x 0 0",
        "cell {NumBool|group}:x 0 1",
        "match {literal|String}:x w'a' 0",
        "record {group|repeat}:x; end",
        "repeat {repeat|group}:x k'1';" + FIELD + "; end",
        "if; call {call:f,format=0|group:f}; end",
    ],
    "NODE_PARENT": ["record group:g; field untyped:x,parent={1|0} 0 0; end"],
    "NODE_DEPTH": [nest(511, "record group:g", "{|" + FIELD + "}")],
    "RECORD_PLACE": [
        "record {group|record}:r; end",
        "repeat list:l k'-1'; record {record|group}:r; end; end",
        "peek; record {group|record}:r,hidden; end; end",
    ],
    "REPEAT_CHILD": ["repeat repeat:x k'1.5'; {record group:g; end|match literal:x w'a' 0}; end"],
    "ONE_CHILD": [
        "repeat list:l r0; {" + RECORD + "|}; end",
        "repeat repeat:x k'" + "0" * 30 + "';" + FIELD + "; {|field untyped:y 0 0}; end",
    ],
    "CHILD_HIDDEN": ["repeat repeat:x k'" + "9" * 20 + "'; field untyped:x{|,hidden} 0 0; end"],
    "BARE_LOOP": ["loop 0; if; field untyped:x{,hidden|} 0 0; end; end"],
    "KEY": [
        FIELD + "; field untyped:x{,key=x_2|} 0 0",
        FIELD + "; field untyped:y,key={z|x} 0 0",
        f"if; {FIELD}; {{else|}}; {FIELD}; end",
        f"if; {FIELD}; {{else|end; if; else}}; {FIELD}; end",
        f"if; {FIELD}; else; if; {FIELD}; {{else|end; if}}; {FIELD}; end; end",
        f"if; else; {FIELD}; if; else; field untyped:{{y|x}} 0 0; end; end",
    ],
}

FILES = {
    "NUMBER": [in_root("") + r"; {|.code b'\x80'}", "format format:f 0 0; end; {|.code 1}"],
    "NODE_FLAGS": ["format format:f{|,hidden} 0 0; end"],
    "FORMAT_NAME": [in_root("") + "; format format:{g|f} 0 0; end"],
    "CODE_EMPTY": ["{" + in_root("") + "|}"],
    "REGISTER_COUNT": ["format format:f {65536|65537} 0; end"],
    "REGISTER": [in_root("") + "; format format:g 3 0; move 2 {r2|R2}; end"],
    "OUTSIDE_FORMAT": [in_root("") + "; {|not}", in_root("") + "; {|end}"],
    "NESTED_FORMAT": ["format format:f 0 0; {end|}; format format:g 0 0; end; {|end}"],
    "UNCLOSED": ["format format:f 0 0; if; end; {end|}"],
    "NODE_ORDER": ["format {format:f|0} 0 0; end"],
    "NODE_OPCODE": [in_root("") + "; format {format:g|group:g} 0 0; end"],
}


# The table of the pattern `a`, with room for a mistake in its last transition.
PATTERN = (
    r".patterns 150 b'\2\0\2\0\1\0\1\0\2\0" + r"\0" * 97 + r"\1" + r"\0" * 30 + r"\x80\0\0\0\0\0\2\0\0\0%s\0'"
)
ONE_PATTERN = PATTERN % r"\0"
NAMED = "loop list:l,named; record record:r; %s; end; end"
MERGE = "merge 0; loop 0; %s; end; end"
BARE = "field untyped:value,bare 0 0"
REPEAT = f"repeat repeat:x r0; {FIELD}; end"
GROUPS = "repeat repeat:x r0; record group:x; end; end"
LINE_WORK = ["skip_line", "skip_blanks", "indent 0", "glue 0 ''; end", "merge 0; end"]

# Likewise, in files of version 2. String 0 is the format's name, and `move` adds the next.
ADDED_BODIES = {
    "NUMBER": [
        ".file {4 0|4}",
        r".file {4 0|b'\x80'}",
        "{|.shape 15}",
        "field untyped:x,nulls=0,{registers=0|head=551} 0 0",
        "{|.shape 551 'x' 1 0 1}",
        ONE_PATTERN + "; field untyped:x,{pattern=0|head=1031} 0 0",
        "field Float:x,spelling={0/0/0|} 0 0",
        "field Float:x,spelling={0/0/0|0} 0 0",
        "field Float:x,spelling={0/0/0|0/0} 0 0",
        "{|.shape 4111 0 'x' 1}",
        "{|.shape 4111 0 'x' 1 1}",
    ],
    "LENGTH": ["{|.patterns 9 0}"],
    "SECTION_KNOWN": [".{67|9} 0"],
    "STRING": [
        ".file 0 {0|1}",
        ".file 3 {'CP437'|1}",
        "field Float:x,spelling=0/{1|9}/0 0 0",
        "move 0 s'%s'; field DateTime:x,forms={1|9} 0 0",
    ],
    "ONE_LINE": [r"move 0 s'{,|\n}'; field Float:x,spelling=0/2/0 0 0"],
    "NAME": [".file 4 '{a|a/b}'"],
    "LAYOUT_FLAGS": [".layouts {15|16} 0"],
    "LAYOUT_KEY": [".layouts 0 1 {8|9} '+'"],
    "LAYOUT_ORDER": [".layouts 0 3 1 '`' {7 '!' 8|8 '!' 7} '+'", ".layouts 0 2 8 '+' {8|5} '#'"],
    "MARK_EMPTY": [".file 0 '{~|}'"],
    "MARK_CHARACTER": [".layouts 0 1 {0|1} 'ab'", ".layouts 0 2 1 '`' 7 '!{|!}'"],
    "NODE_KIND": [".shape 15 {2|3} 'x' 1; field 1 0 0"],
    "NODE_FLAGS": [
        "field {Float|String}:x,spelling=0/0/0 0 0",
        "field {Integer|NumBool}:x,spelling=0/0/0 0 0",
        "move 0 s'%s'; field {DateTime|Auto}:x,forms=1 0 0",
        "field untyped:x,{nulls=0,|}registers=0 0 0",
        "field untyped:x{|,named} 0 0",
        "loop list:value{|,bare}; record record:r; end; end",
        "match literal:value{|,bare} w'a' 0",
        "field untyped:x,head={7|8199} 0 0",
    ],
    "OPCODE": [".code {27|31}", ".code {27|69}"],
    "REGISTER": ["field untyped:x,nulls=0,registers=0/{1|2} 0 0", "index 0 r{1|2} k'1'"],
    "WIDTH": [".file 1 {1|0}", ".file 1 {1073741824|1073741825}"],
    "MODE": [".file 2 {1|0}", "merge {2|3}; end", "field Float:x,spelling={15|16}/0/0 0 0"],
    "PEEK_OPCODE": [
        f"{{if|peek}}; {inner}; end" for inner in [*LINE_WORK, "append r0", "put Auto:_,hidden 0 r0"]
    ],
    "PEEK_BINDING": ["peek; cell_of Float:_,hidden {0|1} r0; end"],
    "CHECK_OPCODE": ["check ''; {indent 0|skip_line}; end", "check ''; {keep 0 r1|append r1}; end"],
    "NODE_OPCODE": [
        "{parts group:g,nulls=0 0 0|record group:g,nulls=0}; end",
        ONE_PATTERN + "; {parts group:g,pattern=0 0 0|record group:g,pattern=0}; end",
        ONE_PATTERN + "; {parts|parts_cell} group:g,pattern=0 0 0; end",
        ONE_PATTERN + "; {field|cell_of} Text:x,pattern=0 0 0",
        "parts {group|untyped}:g 0 0; end",
        "parts_cell {group|untyped}:g 0 r0; end",
        "put {Date|literal}:x 0 r0",
        "repeat_by repeat:x{,named|} r0;" + FIELD + "; end",
    ],
    "BARE_LOOP": [
        "{merge 0|if}; repeat 0 r0;" + FIELD + "; end; end",
        "{merge 0|if}; loop 0; merge 0;" + FIELD + "; end; end; end",
        MERGE % ("record group:g; {if|loop 0};" + FIELD + "; end; end"),
    ],
    "PATTERN_TABLE": [PATTERN % r"{\2|\3}"],
    "PATTERN": [ONE_PATTERN + "; matches r0 {0|1}", ONE_PATTERN + "; field Text:x,pattern={0|1} 0 0"],
    "FILE_KEY": [".file {4|5} 0", ".file 2 1 {4|2} 0"],
    "ONE_NEWLINE": [".file {|0 '~'} 1 80"],
    "FALLBACK": [".file 3 '{Windows-1252|Big5}'", ".file 3 '{CP437|cp437}'"],
    "OTHER_QUOTE": [".layouts 0 2 {1|2} '`' 7 '!'"],
    "MARK_COUNT": [
        "field untyped:x,nulls=0,registers={0|} 0 0",
        "field untyped:x,nulls=0,registers=" + "0/" * 100 + "{|0} 0 0",
    ],
    "THOUSANDS": [f"move 0 s'{{,|{mark}}}'; field Float:x,spelling=0/2/0 0 0" for mark in ("", ",,", "1")],
    "SCALE": ["field Float:x,spelling=0/0/{100|101} 0 0"],
    "FORM": [
        "move 0 s'%Y%m{%d|}'; field Date:x,forms=1 0 0",
        "move 0 s'%Y%m%d" + "x" * 249 + "{|x}'; field Date:x,forms=1 0 0",
    ],
    "STORE": ["index 0 {R0|s'a'} k'1'"],
    "DELIMIT": [".layouts {8|0} 1 0 ','; delimit 1 r0"],
    "PARTS_OPCODE": [
        f"{{record group:g|parts group:g 0 0}}; if; {inner}; end; end"
        for inner in (
            "line 0",
            "end_line",
            "call call:f,format=0",
            "take r0 0",
            "at_end 0",
            "layout 0; end",
            *LINE_WORK[:4],
        )
    ],
    "PARTS_LAYOUT": [
        f".layouts {layout}; parts group:g 1 0; end"
        for layout in ("{0|1} 0", "0 1 {4|3} '+'", "0 1 {4|8} '+'")
    ],
    "BARE": ["field untyped:{value|x},bare 0 0", "repeat repeat:x r0; field untyped:value{|,bare} 0 0; end"],
    "BARE_ALONE": [BARE + "; field untyped:x{,hidden|} 0 0", "field untyped:x{,hidden|} 0 0;" + BARE],
    "NAMED_CHILD": [
        "{repeat_by|repeat} repeat:x,named r0;" + FIELD + "; end",
        "repeat_by repeat:x,named r0; {layout 0|if};" + FIELD + "; end; end",
        "repeat_by repeat:x,named,hidden r0; {layout 0|loop 0};" + FIELD + "; end; end",
    ],
    "NAME_PLACE": ["{|name r0}", NAMED % "name r0; {|name r0}", NAMED % "{layout 0|loop 0}; name r0; end"],
    "NAME_ONCE": [
        NAMED % "{name r0|}",
        "repeat repeat:g,named k'2'; record group:g; {name r0|}; end; end",
        NAMED % "if; name r0; {else; name r0|}; end",
        NAMED % "if; {name r0|}; else; name r0; end",
    ],
    "NAME_FIRST": [NAMED % "field untyped:x{,hidden|} 0 0; name r0"],
    "MERGE_PLACE": [
        "{if|record group:g}; merge 0; end; end",
        "loop list:l; record record:r; {if|record group:g}; merge 0; end; end; end; end",
    ],
    "MERGE_MEMBER": [
        MERGE % ("repeat list:l{,hidden|} r0;" + RECORD + "; end"),
        MERGE % "record group:g; if; call call:f,format=0{,hidden|}; end; end",
        MERGE % ("{repeat repeat:x|repeat_by repeat:x,named} r0;" + FIELD + "; end"),
    ],
    "MERGE_REPEATS": [
        f"if; {REPEAT}; else; " + MERGE % f"if; {FIELD}; else; {{{FIELD}|{REPEAT}}}; end" + "; end",
        MERGE % f"if; {REPEAT}; else; {{{REPEAT}|{FIELD}}}; end",
        MERGE % f"if; {REPEAT}; else; {{{REPEAT}|{GROUPS}}}; end",
        MERGE % f"if; {{{REPEAT}|{GROUPS}}}; else; {REPEAT}; end",
    ],
}

# What version 2 added, by the rule that refuses it in version 1.
ADDITIONS = {
    "ENCODING": [".encoding b'GBK'"],
    "SECTION_KNOWN": [ONE_PATTERN, ".file 2 1"],
    "LAYOUT_FLAGS": [".layouts 8 0"],
    "LAYOUT_KEY": [".layouts 0 1 8 '+'"],
    "MARK_CHARACTER": [".layouts 0 1 0 '||'"],
    "NODE_KIND": ["field Auto:x 0 0", "field Time:x 0 0"],
    "NODE_FLAGS": [BARE, "field Float:x,spelling=0/0/2 0 0"],
    "OPCODE": ["skip_blanks", "forget 0"],
    "NODE_ORDER": ["repeat 0 k'1'; end"],
}


@cache
def numbers_below(count):
    return [number(value) for value in range(count)]


def file_with_nodes(count):
    sections = assemble_sections("format format:f 0 0; if")
    indexes = numbers_below(2**20 + 1)[1:count]
    hidden_literal, match = b"\x16\0", number(OPCODES["match"].number)
    sections[SECTIONS["shape"]] += hidden_literal + hidden_literal.join(indexes)
    sections[SECTIONS["code"]] += match + (b"\0\0" + match).join(indexes) + b"\0\0"
    sections[SECTIONS["code"]] += number(OPCODES["end"].number) * 2
    return pack(sections)


def file_with_instructions(count):
    return assemble(in_root(".code b'" + chr(OPCODES["not"].number) * (count - 2) + "'"))


LARGE = {"NODE_COUNT": (file_with_nodes, 2**20), "CODE_COUNT": (file_with_instructions, 2**21)}


def load(file):
    Path("fmt.bbc").write_bytes(file)
    return run("belvm", "--check", "fmt.bbc")


def assert_only_breaks(rule, keeping, breaking):
    kept = load(keeping)
    assert kept.returncode in (0, 1), kept.stderr.decode()
    broken = load(breaking)
    assert broken.returncode == 3
    message = broken.stderr.decode().splitlines()[0]
    assert re.fullmatch(rf"fmt.bbc: error: invalid bytecode( at \w+ \d+)?: {re.escape(RULES[rule])}", message)


def pairs():
    tables = (BODIES, "body", in_root, 1), (FILES, "file", str, 1), (ADDED_BODIES, "added", in_root, 2)
    for table, name, complete, version in tables:
        for rule, texts in table.items():
            for index, text in enumerate(texts):
                yield pytest.param(rule, complete(text), version, id=f"{rule}-{name}-{index}")


@pytest.mark.parametrize(("rule", "text", "version"), list(pairs()))
def test_rule(rule, text, version):
    keeping, breaking = (
        assemble(re.sub(r"\{(.*?)\|(.*?)\}", side, text), version) for side in (r"\1", r"\2")
    )
    assert_only_breaks(rule, keeping, breaking)


@pytest.mark.parametrize("rule", ADDITIONS)
def test_version_1_has_no_additions(rule):
    for body in ADDITIONS[rule]:
        assert_only_breaks(rule, assemble(in_root(body), 2), assemble(in_root(body), 1))


@pytest.mark.parametrize("rule", LARGE)
def test_rule_on_size(rule):
    make, most = LARGE[rule]
    assert_only_breaks(rule, make(most), make(most + 1))


def test_every_rule_has_a_test():
    assert set(RULES) == {*BODIES, *FILES, *ADDED_BODIES, *LARGE}


def test_the_message_names_the_place():
    assert load(assemble(in_root("not; else"))).stderr.decode() == (
        "fmt.bbc: error: invalid bytecode at instruction 2: "
        "an else must be directly inside an if that has no other\n"
        "  hint: the checksum is right, so the file was written this way; compile its description again\n"
    )
