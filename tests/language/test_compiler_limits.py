"""The limits of the compiler from both sides: at each the bytecode verifies, and past it is one error."""

from pathlib import Path

import pytest
from helpers import run

MIB = 1 << 20


def described(body, qualifiers=""):
    return f"format f {qualifiers}\nn\n{body}\ntamrof\n"


def numbered(pattern, count):
    return "".join(pattern.replace("$", str(i)) for i in range(count))


def too_large(limit, what):
    return f"the description is too large: it needs more than {limit} {what}"


def with_instructions(count):
    # The frame has 7. An optional literal has 6, and another literal has 1.
    options, rest = divmod(count - 8, 6)
    return described('["a"]' * options + ' "b"' * (rest + 1))


NESTED = "this is nested more than 200 deep"
LONG = "a name can have at most 255 characters"

# name: (the source for a size, the limit, the message past it)
LIMITS = {
    "blocks": (lambda k: described("each r num=n\n" * k + "a\n" + "chae\n" * k), 200, NESTED),
    "ifs": (lambda k: described("if n == 1\n" * k + "a\n" + "fi\n" * k), 200, NESTED),
    "groups": (lambda k: described("g(" * k + "a..." + ")..." * k), 200, NESTED),
    "options": (lambda k: described("[a " * k + "]" * k), 200, NESTED),
    "parentheses": (
        lambda k: described("check " + "n == 1 or n > 0 and (" * k + "n == 1" + ")" * k),
        200,
        NESTED,
    ),
    "withs": (lambda k: described("with delim=n\n" * k + "a\n" + "htiw\n" * k), 200, NESTED),
    "parts": (lambda k: described("g::(" * k + "a..." + ")?..." * k), 200, NESTED),
    "keyed records": (
        lambda k: described(numbered("each r by=k$ seek=n == 1\nk$\n", k) + "chae\n" * k),
        200,
        NESTED,
    ),
    "merges": (lambda k: described("each r num=n merge=last\n" * k + "a\n" + "chae\n" * k), 200, NESTED),
    "glues": (lambda k: described("each r num=n glue=''\n" * k + "a\n" + "chae\n" * k), 200, NESTED),
    "indexes": (lambda k: described("a = " + "n[" * k + "1" + "]" * k), 200, NESTED),
    "functions": (lambda k: described("a = " + "concat(n, n ?? " * k + "n" + ")" * k), 200, NESTED),
    "signs": (lambda k: described("check n == " + "-" * k + "n"), 200, NESTED),
    "nots": (lambda k: described("check " + "not " * k + "n == 1"), 200, NESTED),
    "name": (lambda k: described("a" * k), 255, LONG),
    "list name": (
        lambda k: described(f"each {'a' * (k - 1)} num=1\nb\nchae"),
        255,
        "with its `s`, the name of this list has more than 255 characters",
    ),
    "key": (
        lambda k: described(f"{'a' * (k - 2)} " * 2),
        255,
        "with its _2 for JSON, this name has more than 255 characters",
    ),
    "width": (lambda k: described(f"a%{k}"), 1 << 30, "a width is a whole number from 1 to 1073741824"),
    "column": (lambda k: described(f"a@{k}"), 1 << 30, "columns are numbered from 1 to 1073741824"),
    "nulls": (
        lambda k: described("a?", numbered("null='$' ", k)),
        100,
        "`null` can be given at most 100 times on a line",
    ),
    "null fields": (
        lambda k: described(f"with {'null=n ' * k}\na?\nhtiw"),
        100,
        "`null` can be given at most 100 times on a line",
    ),
    "quotes": (
        lambda k: described("a", "".join(f"quote='{chr(0x100 + i)}' " for i in range(k))),
        100,
        "`quote` can be given at most 100 times on a line",
    ),
    "folds": (
        lambda k: described("a", numbered("fold='$' ", k)),
        100,
        "`fold` can be given at most 100 times on a line",
    ),
    "forms": (
        lambda k: described("a") + "type\na Date " + numbered("form='%Y-%j/$' ", k) + "\nepyt\n",
        100,
        "`form` can be given at most 100 times on a line",
    ),
    "form": (
        lambda k: described("a") + f"type\na Date form='{'%Y-%j'.ljust(k, '/')}'\nepyt\n",
        255,
        "a form can have at most 255 bytes",
    ),
    "scale": (
        lambda k: described("a::Float", f"scale={k}"),
        100,
        "expected a whole number from 0 to 100 for `scale`, found `101`",
    ),
    "line length": (
        lambda k: described("a", f"newline={k}"),
        1 << 30,
        "expected a whole number from 1 to 1073741824 for `newline`, found `1073741825`",
    ),
    "computed width": (lambda k: described(f"a%({k})"), 1 << 30, "1073741825 cannot be a width"),
    "patterns": (lambda k: described(numbered("_~'$'\n", k)), 1000, too_large(1000, "different patterns")),
    "delimiters from fields": (
        lambda k: described("with delim=n\n_\nhtiw\n" * k),
        4095,
        too_large(4095, "different layouts"),
    ),
    "stops": (
        lambda k: described("a " + numbered('["k$"]', k)),
        256,
        "more than 256 different literals can come next here",
    ),
    "layouts": (
        lambda k: described(numbered("each r num=1 comment='c$'\na\nchae\n", k)),
        4095,
        too_large(4095, "different layouts"),
    ),
    "registers": (
        lambda k: described(numbered("a$\ncheck a$ > 0\n", k)),
        65536,
        too_large(65536, "values at hand in one format"),
    ),
    "nodes": (lambda k: described("_ " * (k - 2)), MIB, too_large(MIB, "fields and records")),
    "instructions": (with_instructions, 2 * MIB, too_large(2 * MIB, "instructions")),
    "source": (lambda k: (described("a") + "//").ljust(k), 16 * MIB, "a description can have at most 16 MiB"),
}


def compile_file(source, *flags):
    Path("fmt.bel").write_text(source)
    return run("belc", "fmt.bel", *flags)


def assert_refused(done, message):
    assert done.returncode == 1
    lines = done.stderr.decode().splitlines()
    assert [line.split(": error: ")[1] for line in lines if ": error: " in line] == [message]
    assert lines[-1].startswith("  hint: ")


def assert_verifies(done, path="fmt.bbc"):
    assert (done.returncode, done.stderr) == (0, b"")
    assert run("belvm", "--describe", path, "-o", "/dev/null").returncode == 0


@pytest.mark.parametrize("name", LIMITS)
def test_limit(name):
    source, limit, message = LIMITS[name]
    assert_refused(compile_file(source(limit + 1), "--strip"), message)
    assert_verifies(compile_file(source(limit), "--strip"))


def test_the_size_of_the_bytecode():
    def source(padding):
        return described("a") + "//" + " " * padding

    assert_verifies(compile_file(source(3 * MIB)))
    most = 3 * MIB + 16 * MIB - Path("fmt.bbc").stat().st_size
    assert_refused(compile_file(source(most + 1)), "the bytecode would be over 16 MiB, its limit")
    assert_verifies(compile_file(source(most)))
    assert Path("fmt.bbc").stat().st_size == 16 * MIB
    assert_refused(compile_file(source(most), "-x"), "with its #! line, the bytecode would be over 16 MiB")


def test_the_size_of_the_tree():
    def source(count):
        return described("a{" + "0+" * (count // 2) + "0}")

    assert_refused(compile_file(source(4 * MIB)), too_large(2 * MIB, "lines, items and values"))


def test_signs_at_each_level_of_parentheses_add_up():
    source = described("check " + ("not " * 100 + "(") * 50 + "n == 1" + ")" * 50)
    assert_refused(compile_file(source), NESTED)


def test_an_endless_source():
    assert_refused(run("belc", "--check", "/dev/zero"), "a description can have at most 16 MiB")


@pytest.mark.parametrize(
    ("line", "kind", "status"), [("a{m}\n", "error", 1), ("check n == 1 and n == 2\n", "warning", 0)]
)
def test_the_number_of_messages(line, kind, status):
    for count, notices in [(100, []), (101, [f"fmt.bel: notice: there are more {kind}s than are shown"])]:
        done = compile_file(described(line * count))
        lines = done.stderr.decode().splitlines()
        assert (done.returncode, sum(f": {kind}: " in line for line in lines)) == (status, 100)
        assert [line for line in lines if ": notice: " in line] == notices


@pytest.mark.parametrize(
    "source",
    [
        described("if n == 0\na\n" + numbered("else if n == $\na\n", 30000) + "fi"),
        described("check n" + " + n" * 30000 + " > 0" + " or n == 1" * 30000),
        described("<g0>")
        + "".join(f"format g{i}\n<g{i + 1}>\ntamrof\n" for i in range(30000))
        + "format g30000\na",
        described("a = concat(n" + ", n" * 30000 + ")" + " ?? n" * 30000),
        described("each r num=1 glue=''\n<g0>\nchae")
        + "".join(f"format g{i}\n<g{i + 1}>\ntamrof\n" for i in range(10000))
        + "format g10000\na",
    ],
    ids=["else if", "operators", "calls", "arguments", "glued calls"],
)
def test_a_long_chain_is_not_nesting(source):
    assert_verifies(compile_file(source))
