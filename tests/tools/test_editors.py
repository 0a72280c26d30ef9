"""Runs tools/editors in Vim, and in the TextMate engine of the babi editor."""

import itertools
import json
import re
import shutil
from pathlib import Path

import pytest
from helpers import ROOT, SAMPLES, run

VIM = ROOT / "tools/editors/vim"
VSCODE = ROOT / "tools/editors/vscode"
EXTENSION = json.loads((VSCODE / "package.json").read_text())["contributes"]

# Vim's highlight groups, by the start of the TextMate scope that means the same.
GROUPS = {
    "comment": "Comment",
    "constant.character": "Special",
    "constant.numeric": "Number",
    "entity.name": "Function",
    "entity.other": "PreProc",
    "keyword": "Statement",
    "storage": "Type",
    "string": "String",
}

# Each line of a description, and all that is highlighted in it.
MARKED = [
    ("// format x 'y'", "Comment(// format x 'y')"),
    ("format log escape='\\' // z", "Statement(format) PreProc(escape) String('\\') Comment(// z)"),
    ("  format type else check and count(x2) Text", ""),
    ("  type", ""),
    ("  else x", ""),
    ("  check '>' // a > b", "String('>') Comment(// a > b)"),
    ('  "//" "a\\"b" if2', 'String("//") String("a) Special(\\") String(b")'),
    ("  x::Text@1-4 1.5e3", "Type(Text) Number(@1-4) Number(1.5e3)"),
    ("  y::Float?%8...", "Type(Float) Number(%8) Statement(...)"),
    ("  x{len(y) + 1} len(z)", "Function(len) Number(1)"),
    ("  each row num=n until=n == 2", "Statement(each) PreProc(num) PreProc(until) Number(2)"),
    ("    if not next(Integer)", "Statement(if) Statement(not) Function(next) Type(Integer)"),
    ("      <node>", "Function(<node>)"),
    ("    else if a < b or b > c // why", "Statement(else if) Statement(or) Comment(// why)"),
    ("      check sum(a) / 2 > b 'no'", "Statement(check) Function(sum) Number(2) String('no')"),
    ("    else // last", "Statement(else) Comment(// last)"),
    ("      'open", "String('open)"),
    ('      "open', 'String("open)'),
    ("    fi", "Statement(fi)"),
    ("  chae", "Statement(chae)"),
    ("  with skip Date htiw", ""),
    ("  with delim=#d", "Statement(with) PreProc(delim)"),
    (
        '    skip until=next("a\\x1F")',
        'Statement(skip) PreProc(until) Function(next) String("a) Special(\\x1F) String(")',
    ),
    ("    day::Date = concat(a, b ?? c)", "Type(Date) Function(concat) Statement(??)"),
    ("    skip = floor(x)", "Function(floor)"),
    ("    $ = indent()", "Statement($) Function(indent)"),
    ("    p::(delim=';' $::Auto{by=#c})", "PreProc(delim) String(';') Statement($) Type(Auto) PreProc(by)"),
    ("    check x ~ 'a+'", "Statement(check) Statement(~) String('a+')"),
    ("    check~'a+'", "Statement(~) String('a+')"),
    ("  htiw", "Statement(htiw)"),
    ("tamrof", "Statement(tamrof)"),
    ("type", "Statement(type)"),
    ("  Text Raw null='-'", "Type(Raw) PreProc(null) String('-')"),
    ("  Time DateTime form='%s'", "Type(DateTime) PreProc(form) String('%s')"),
    ("epyt", "Statement(epyt)"),
    ("older::Name", "Type(Name)"),
    ("  each item", "Statement(each)"),
]

# The second line, which belc quotes, looks like a message itself.
FAULTY = "format f\n  'a.bel:9:9: error: no' x::Flaot\n  y{z}\ntamrof\n"
DOUBTFUL = "format f\n  x\ntamrof\ntype\n  y Float\nepyt\n"
PROBLEMS = [(FAULTY, [(2, 29, "error"), (3, 5, "error")]), (DOUBTFUL, [(5, 3, "warning")])]


def ask_vim(path, expression, command=""):
    if not shutil.which("vim"):
        pytest.skip("vim is not installed")
    Path("script.vim").write_text(f"""
        set nocompatible encoding=utf-8 shell=sh runtimepath={VIM},$VIMRUNTIME
        filetype plugin on
        syntax on
        execute 'edit' fnameescape('{path}')
        {command}
        call writefile([json_encode({expression})], 'answer.json')
        quitall!
    """)
    done = run("vim", "-u", "NONE", "-i", "NONE", "-n", "-e", "-s", "-V1", "-S", "script.vim")
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(Path("answer.json").read_text())


def groups_in_vim(path):
    """The group of each character of each line."""
    # Vim's own links would merge String with Number.
    unlink = " | ".join(f"highlight {group} term=bold" for group in GROUPS.values())
    group = "synIDattr(synIDtrans(synID(row + 1, byteidx(line, at) + 1, 1)), 'name')"
    each_character = f"{{row, line -> map(range(strchars(line)), {{at -> {group}}})}}"
    lines = ask_vim(path, f"map(getline(1, '$'), {each_character})", unlink)
    return [[name if name in GROUPS.values() else "" for name in line] for line in lines]


def groups_in_textmate(path):
    engine = pytest.importorskip("babi.highlight")
    (grammar,) = EXTENSION["grammars"]
    folder = (VSCODE / grammar["path"]).parent
    compiler = engine.Grammars(str(folder)).compiler_for_scope(grammar["scopeName"])
    state, lines = compiler.root_state, []
    for line in Path(path).read_text().splitlines():
        state, regions = engine.highlight_line(compiler, state, line + "\n", first_line=not lines)
        groups = [group_of(region.scope[-1]) for region in regions for _ in range(region.start, region.end)]
        lines.append(groups[: len(line)])
    return lines


def group_of(scope):
    return next((group for start, group in GROUPS.items() if scope.startswith(start)), "")


def highlighted(path, engine):
    """Each line in the notation of MARKED."""
    lines = []
    for line, groups in zip(Path(path).read_text().splitlines(), engine(path)):
        runs = itertools.groupby(zip(line, groups), key=lambda pair: pair[1])
        words = [(group, "".join(character for character, _ in run).strip()) for group, run in runs]
        lines.append((line, " ".join(f"{group}({text})" for group, text in words if group)))
    return lines


@pytest.mark.parametrize("engine", [groups_in_vim, groups_in_textmate])
def test_words_are_highlighted_by_their_place(engine):
    Path("marked.bel").write_text("".join(line + "\n" for line, _ in MARKED))
    assert highlighted("marked.bel", engine) == MARKED


def test_both_editors_agree_on_the_samples():
    Path("all.bel").write_text("".join(path.read_text() for path in sorted(SAMPLES.glob("*/*.bel"))))
    lines = highlighted("all.bel", groups_in_vim)
    assert ("tamrof", "Statement(tamrof)") in lines
    assert lines == highlighted("all.bel", groups_in_textmate)


@pytest.mark.parametrize(("source", "problems"), PROBLEMS)
def test_make_fills_the_quickfix_list(source, problems):
    Path("my format.bel").write_text(source)
    entry = "{_, e -> [bufname(e.bufnr), e.lnum, e.col, e.type]}"
    found = ask_vim("my format.bel", f"map(filter(getqflist(), 'v:val.valid'), {entry})", "silent make")
    assert found == [["my format.bel", line, column, severity[0]] for line, column, severity in problems]


@pytest.mark.parametrize(("source", "problems"), PROBLEMS)
def test_the_problem_matcher_finds_each_message(source, problems):
    Path("my format.bel").write_text(source)
    pattern = EXTENSION["problemMatchers"][0]["pattern"]
    printed = run("belc", "--check", "my format.bel").stderr.decode()
    found = [
        tuple(match[pattern[part]] for part in ("file", "line", "column", "severity"))
        for match in re.finditer(pattern["regexp"], printed, re.M)
    ]
    assert found == [("my format.bel", str(line), str(column), kind) for line, column, kind in problems]
