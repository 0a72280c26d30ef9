"""Each limit from both sides, under caps on memory and processor time; and the bound on output."""

import gzip
import json
import os
import resource
from pathlib import Path

import pytest
from bbc import assemble, assemble_sections, in_root, pack
from helpers import BIN, compile_source, run

MIB = 1 << 20
STALLS = 65536
SANITIZED = b"__asan_init" in (BIN / "belvm").read_bytes()

TREE = (
    "format f wrap=on punct='()'\n  <t>\ntamrof\n"
    'format t wrap=on\n  "("\n  if next("(")\n    <t>\n  fi\n  ")"\ntamrof\n'
)
LINE = "format f\n  _::Raw\n"


def capped(*argv, memory=128 * MIB, seconds=10, **options):
    """A sanitizer reserves terabytes of addresses, so under one the cap is on resident memory."""

    def set_caps():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds * (6 if SANITIZED else 1),) * 2)
        if not SANITIZED:
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))

    sanitizer = f"{os.environ.get('ASAN_OPTIONS', '')}:hard_rss_limit_mb={512 + 2 * memory // MIB}"
    return run(*argv, preexec_fn=set_caps, env={**os.environ, "ASAN_OPTIONS": sanitizer}, **options)


def check(data, *arguments, **caps):
    Path("data.txt").write_bytes(data)
    return capped("belvm", "--check", *arguments, "fmt.bbc", "data.txt", **caps)


def assert_passes(done):
    assert done.returncode == 0, done.stderr.decode()


def assert_fails(done, status, start, words):
    first_line = done.stderr.decode().partition("\n")[0]
    assert done.returncode == status, first_line
    assert first_line.startswith(f"{start}: error: ")
    assert words in first_line


def zstd_run(byte, length):
    """A zstd frame of one byte over and over, which takes 4 bytes for each 128 KiB."""
    sizes = [1 << 17] * (length >> 17) + [length % (1 << 17)]
    headers = [size << 3 | 2 for size in sizes]
    headers[-1] |= 1
    return b"\x28\xb5\x2f\xfd\x00\x38" + b"".join(header.to_bytes(3, "little") + byte for header in headers)


def test_size_of_source():
    source = b"format f\n  x\n//".ljust(16 * MIB, b".")
    Path("fmt.bel").write_bytes(source)
    assert_passes(capped("belc", "--strip", "fmt.bel"))
    Path("fmt.bel").write_bytes(source + b".")
    assert_fails(capped("belc", "--strip", "fmt.bel"), 1, "fmt.bel", "16 MiB")


def test_size_of_bytecode():
    def padded(size):
        sections = assemble_sections(in_root(""))
        return pack({**sections, 99: bytes(size - len(pack(sections)) - 5)})

    assert len(padded(16 * MIB)) == 16 * MIB
    Path("fmt.bbc").write_bytes(padded(16 * MIB))
    assert_passes(check(b""))
    Path("fmt.bbc").write_bytes(padded(16 * MIB + 1))
    assert_fails(check(b""), 3, "fmt.bbc", "16 MiB")


@pytest.mark.parametrize(("command", "status"), [("belc", 1), ("belvm", 3)])
def test_an_endless_source_or_bytecode_is_refused(command, status):
    assert_fails(capped(command, "--check", "/dev/zero"), status, "/dev/zero", "16 MiB")


NESTINGS = {
    "each": lambda depth: "each x num=1\n" * depth + "y\n" + "chae\n" * depth,
    "if": lambda depth: "x\n" + "if x == 1\n" * depth + "y\n" + "fi\n" * depth,
    "group": lambda depth: "g(" * depth + "x" + ")" * depth + "\n",
    "optional": lambda depth: "[x " * depth + "]" * depth + "\n",
    "parenthesis": lambda depth: "x\ncheck x == " + "(" * depth + "1" + ")" * depth + "\n",
}


@pytest.mark.parametrize("nest", NESTINGS.values(), ids=NESTINGS)
def test_nesting_in_the_source(nest):
    for depth, status in (200, 0), (201, 1), (100_000, 1):
        Path("fmt.bel").write_text("format f\n" + nest(depth))
        done = capped("belc", "fmt.bel")
        assert done.returncode == status, done.stderr.decode()
        assert status == 0 or b"200" in done.stderr.partition(b"error:")[2].splitlines()[0]


@pytest.mark.parametrize(("arguments", "depth"), [([], 10_000), (["--max-depth", "3"], 3)])
def test_depth_of_calls(arguments, depth):
    compile_source(TREE)
    assert_passes(check(b"(" * depth + b")" * depth, *arguments))
    too_deep = check(b"(" * (depth + 1) + b")" * (depth + 1), *arguments)
    assert_fails(too_deep, 1, f"data.txt:1:{depth + 1}", str(depth))


@pytest.mark.parametrize("end", [b"", b"\n", b"\r\n"])
def test_length_of_a_line(end):
    compile_source("format f\n  first\n  _::Raw\n")
    assert_passes(check(b"a\n" + b"x" * 100_000 + end, "--max-line", "100000"))
    assert_fails(check(b"a\n" + b"x" * 100_001 + end, "--max-line", "100000"), 1, "data.txt:2:1", "longer")


def test_length_of_a_quoted_field():
    compile_source("format f delim=','\n  x\n")
    field = b"123456789\n" * 99 + b"12345678"
    assert_passes(check(b'"' + field + b'"\n', "--max-line", "1000"))
    assert_fails(check(b'"' + field + b'9ab"\n', "--max-line", "1000"), 1, "data.txt:1:1", "longer")


@pytest.mark.skipif(SANITIZED, reason="too slow under a sanitizer")
def test_a_small_file_that_expands_meets_the_default_limit_on_a_line():
    compile_source(LINE)
    caps = {"memory": 4096 * MIB, "seconds": 30}
    assert_passes(check(zstd_run(b"x", 1024 * MIB), **caps))
    assert_fails(check(zstd_run(b"x", 1024 * MIB + 1), **caps), 1, "data.txt:1:1", "longer")


@pytest.mark.parametrize("packed", [gzip.compress(b"x" * MIB) * 1024, zstd_run(b"x", 4096 * MIB)], ids=len)
def test_a_small_file_that_expands_to_an_endless_line_is_not_read_to_its_end(packed):
    compile_source(LINE)
    assert_fails(check(packed, "--max-line", str(MIB), seconds=1), 1, "data.txt:1:1", "longer")


STALLING = {
    "records": "n\neach x num=n\n  if n < 0\n    y\n  fi\nchae\n",
    "repeats": "n x?{n}\n",
    "padding": "n x%1{n}\n",
}


@pytest.mark.parametrize("body", STALLING.values(), ids=STALLING)
def test_steps_that_get_no_further(body):
    compile_source(f"format f\n{body}")
    assert_passes(check(b"%d\n" % STALLS))
    for count in STALLS + 1, 2**63 - 1:
        done = check(b"%d\n" % count)
        assert (done.returncode, b"65536" in done.stderr.replace(b"65,", b"65")) == (1, True), done.stderr


def test_records_and_calls_share_one_counter():
    compile_source("format f\nn\neach x num=n\n<g>\nchae\ntamrof\nformat g\nif n < 0\ny\nfi\ntamrof\n")
    assert_passes(check(b"%d\n" % (STALLS // 2)))
    assert check(b"%d\n" % (STALLS // 2 + 1)).returncode == 1


def test_a_count_that_the_file_claims_takes_no_memory():
    compile_source("format f\n  n\n  each x num=n\n    y{n}\n  chae\n")
    assert_fails(check(b"4000000000000\n1 2\n", memory=32 * MIB), 1, "data.txt:2:4", "y")


FOREVER = "k'9223372036854775807'"
HIDDEN = "field untyped:_,hidden 0 0"
WRAP = ".layouts 1 0; layout 1"
HOSTILE = {
    "empty loop": in_root("loop 0; end"),
    "nested counts": in_root("repeat repeat:x,hidden k'60000'; record group:x;" * 4 + "end; end;" * 4),
    "huge count": in_root(f"repeat list:l {FOREVER}; record record:r; end; end"),
    "lines at the end": in_root("loop 0; line 2; end_line; end"),
    "columns of padding": in_root("line 0; loop 0; cell untyped:_,hidden 0 1073741824; end"),
    "recursion": in_root("call call:f,format=0"),
    "recursion with large frames": "format format:f 65536 0; call call:f,format=0; end",
    "calls that double": "".join(
        f"format format:f{i} 0 0; call call:a,format={3 * i + 3}; call call:b,format={3 * i + 3}; end;"
        for i in range(60)
    )
    + "format format:last 0 0; end",
    "peeks in loops": in_root("line 0;" + f"loop 0; {HIDDEN}; peek;" * 4 + "end; end;" * 4),
    "peeks that scan": in_root("line 0; loop 0; peek; loop 0;" + HIDDEN + "; end; end; end"),
    "peeks at the whole file": in_root(f"loop 0; peek; loop 0; line 0; {HIDDEN}; end; end; line 0; end"),
    "peeks under wrap": in_root(f"{WRAP}; loop 0; peek; loop 0; {HIDDEN}; end; end; {HIDDEN}; end; end"),
}


@pytest.mark.parametrize("code", HOSTILE.values(), ids=HOSTILE)
def test_hostile_bytecode_ends_in_an_error(code):
    Path("fmt.bbc").write_bytes(assemble(code))
    done = check(b"a " * 2000 + b"\n" + b"b\n" * 100_000, memory=512 * MIB, seconds=5)
    assert done.returncode == 1, done.stderr.decode()


def load(body):
    Path("fmt.bbc").write_bytes(assemble(in_root(body), 2))


def for_lines(body, node="0"):
    """Runs the body on each line."""
    return f"loop {node}; at_end 1; break; line 0; {body}; end_line; end"


WORD = "field String:_,hidden 1 0"
GLUE = f"glue 1 ''; {for_lines(f'{WORD}; append r0')}; end"
NAMED = "loop list:l,named; at_end 1; break; record record:r; line 0; {}; name r0; end_line; end; end"

# Each with a limit of 1000 bytes: the code, how many lines of ten letters fit, and words of the error.
KEEPING = {
    "glue": (GLUE, 100, "glued text"),
    "concat": (for_lines(f"{WORD}; concat 1 r1 r0"), 100, "computed text"),
    "replace": ("move 1 s'.';" + for_lines(f"{WORD}; replace 1 s'.' s'.123456789'"), 111, "computed text"),
    "store": (for_lines(f"{WORD}; keep 1 r0"), 38, "kept"),
    "store of missing values": (for_lines(f"{WORD}; keep 1 r1"), 62, "kept"),
    "names": (NAMED.format(WORD), 34, "names"),
    "merge": (
        "merge 0;" + for_lines("repeat repeat:x k'1'; field String:x 0 0; end") + "; end",
        38,
        "merge=",
    ),
}


@pytest.mark.parametrize(("code", "lines", "words"), KEEPING.values(), ids=KEEPING)
def test_what_is_kept_counts_against_the_limit_on_a_line(code, lines, words):
    load(code)
    assert_passes(check(b"abcdefghij\n" * lines, "--max-line", "1000"))
    too_much = check(b"abcdefghij\n" * (lines + 1), "--max-line", "1000")
    assert_fails(too_much, 1, f"data.txt:{lines + 1}:1", words)


GIVING_BACK = {
    "forget": for_lines(f"{WORD}; forget 1; keep 1 r0"),
    "merge=last": "merge 2;" + for_lines("field String:x 0 0") + "; end",
    "names of each row": for_lines(
        f"record record:r; repeat repeat:x,named k'1'; record group:x; {WORD}; name r0; end; end; end",
        "list:l",
    ),
}


@pytest.mark.parametrize("code", GIVING_BACK.values(), ids=GIVING_BACK)
def test_what_is_no_longer_kept_does_not_count(code):
    load(code)
    assert_passes(check(b"abcdefghij\n" * 1000, "--max-line", "100"))


def test_kept_values_allow_more_steps_that_get_no_further():
    load(for_lines(f"{WORD}; keep 1 r0") + f"; repeat 0 k'{STALLS + 4 * 100}'; end")
    assert_passes(check(b"a\n" * 100))
    assert_fails(check(b"a\n" * 99), 1, "data.txt:100:1", str(STALLS + 4 * 99))


@pytest.mark.parametrize(("width", "status"), [(0, 0), (2**30, 0), (2**30 + 1, 1), (-1, 1)])
def test_a_width_from_the_data(width, status):
    load("line 0; field Integer:n 1 0; cell_of String:x 0 r0")
    assert check(b"%d\n" % width).returncode == status


@pytest.mark.parametrize(("length", "status"), [(255, 0), (256, 1)])
def test_a_delimiter_from_the_data(length, status):
    load(f".layouts 8 0; line 0; {WORD}; delimit 1 r0")
    assert check(b";" * length + b"\n").returncode == status


def test_computed_text_is_collected_while_the_window_stands_still():
    load(f"line 0; {WORD}; repeat 0 k'60000'; concat 1 r0 r0; end")
    assert_passes(check(b"x" * 5000 + b"\n", memory=32 * MIB))


LINEAR = {
    "the length of glued text": f"glue 1 'e'; {for_lines(f'{WORD}; append r0; length 0 r1')}; end",
    "copies of glued text": f"glue 1 ''; {for_lines(f'{WORD}; append r0; move 0 r1')}; end",
    "a text that grows by concat": for_lines(f"{WORD}; concat 1 r1 r0; length 0 r1"),
    "equal names": NAMED.format(WORD),
}


@pytest.mark.parametrize("code", LINEAR.values(), ids=LINEAR)
def test_keeping_takes_linear_time(code):
    load(code)
    assert_passes(check("äbcdefghij\n".encode() * 200_000, seconds=3))


def as_json(data):
    Path("data.txt").write_bytes(data)
    done = capped("belvm", "--to=json", "fmt.bbc", "data.txt")
    assert_passes(done)
    return json.loads(done.stdout)


def test_many_names_stay_distinct():
    load(NAMED.format(WORD))
    names = list(as_json(b"a\n" * 100 + b"a_102\na_7\n" + b"a\n" * 2)["l"])
    assert names == ["a", *(f"a_{i}" for i in range(2, 101)), "a_102", "a_7_2", "a_101", "a_103"]


def test_names_outlast_a_store_that_is_emptied_under_them():
    load(
        "keep 0 s'a'; keep 0 s'a';repeat_by repeat:x,named r0; forget 0; keep 0 s'b'; put String:x 0 s''; end"
    )
    assert as_json(b"") == {"x": {"a": "", "a_2": ""}}


def test_glued_text_can_be_appended_to_itself():
    load("glue 0 ''; append s'ab'; repeat 0 k'20'; append r0; end; end; put String:x 0 r0")
    assert as_json(b"") == {"x": "ab" * 2**20}


HOSTILE_KEEPING = {
    "keeping without reading": f"repeat 0 {FOREVER}; keep 0 r1; end",
    "text that doubles": f"move 0 s'a'; repeat 0 {FOREVER}; concat 0 r0 r0; end",
    "text that squares": f"move 0 s'aa'; repeat 0 {FOREVER}; replace 0 s'a' r0; end",
    "glue in recursion": "glue 0 ''; append s'a'; keep 1 r0; call call:f,format=0; end",
}


@pytest.mark.parametrize("code", HOSTILE_KEEPING.values(), ids=HOSTILE_KEEPING)
def test_hostile_keeping_ends_in_an_error(code):
    load(code)
    done = check(b"a\n", "--max-line", str(8 * MIB), seconds=5)
    assert done.returncode == 1, done.stderr.decode()


def in_row(body):
    """The body is part of the shape, from node 3 on, and never runs."""
    return in_root(f"repeat list:rows k'1'; record record:row; if; {body}; end; end; end") + ";"


def calling_formats(count, calls):
    """Each but the last calls the next."""
    formats = (
        f"format format:f{i} 0 0;"
        + "".join(f"call call:{name},format={4 + (i + 1) * (len(calls) + 1)};" for name in calls)
        + "end;"
        for i in range(count)
    )
    return in_row("call call:c,format=4") + "".join(formats) + "format format:z 0 0; field Float:x 0 0; end"


VAST_SHAPES = {
    "calls that double": lambda: calling_formats(60, "ab"),
    "a chain of calls": lambda: calling_formats(10_000, "a"),
    "counts that multiply": lambda: in_row(
        "repeat repeat:x k'60000'; record group:x;" * 6 + "field Float:y 0 0" + "; end; end" * 6
    ),
    "one long literal, often": lambda: (  # the list makes it string 0
        f".lists 1 w'{'a' * 200_000}';" + in_row("".join(f"match literal:l{i} 0 0;" for i in range(5000)))
    ),
}


@pytest.mark.parametrize("make", VAST_SHAPES.values(), ids=VAST_SHAPES)
def test_a_small_file_with_a_vast_shape_costs_little(make):
    Path("fmt.bbc").write_bytes(assemble(make()))
    views = ["--schema=xsd", "--schema=json", "--describe", "--disassemble"]
    for option in ["--to=xml", "--to=json", "--to=jsonl", "--to=csv", *views]:
        done = capped("belvm", "fmt.bbc", option, seconds=2)
        assert done.returncode in (0, 2), option
        assert b"memory" not in done.stderr, option


def output_size(data, output):
    Path("data.txt").write_bytes(data)
    done = capped("belvm", "fmt.bbc", "data.txt", "--to", output)
    assert_passes(done)
    return len(done.stdout)


def output_bound(length, names, steps_a_byte):
    """The formula of docs/safety.md."""
    return 6 * length + (length + 1) * steps_a_byte * sum(2 * len(name) + 420 for name in names)


@pytest.mark.parametrize("output", ["xml", "json"])
def test_output_of_deep_nesting_is_linear(output):
    compile_source(TREE)
    sizes = [output_size(b"(" * depth + b")" * depth, output) for depth in (3000, 6000, 9000)]
    assert sizes[2] - sizes[1] == sizes[1] - sizes[0]
    assert sizes[2] <= output_bound(18000, "fttt", 1)


@pytest.mark.parametrize("output", ["xml", "json"])
def test_output_of_the_most_steps_for_each_byte_is_within_the_bound(output):
    compile_source(f"format f\n  each r end=EOF\n    x%1{{{STALLS}}}\n  chae\n")
    size = output_size(b"a\n" * 8, output)
    assert 8 * STALLS < size <= output_bound(16, ["f", "rs", "r", "x", "x"], STALLS + 2)


def test_escaping_at_most_sextuples_a_value():
    compile_source("format f\n  x::Raw\n")
    assert output_size(b"\1" * 1000, "json") == len('{"x":""}\n') + 6 * 1000
    assert output_size(b"&" * 1000, "xml") == len("<f>\n  <x></x>\n</f>\n") + 5 * 1000


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (b"a&\n" * 3_000_000, 1),
        (b"a\n" + b"&\n\n" * 200_000, 0),
        ((b"a" * 98 + b"&\n") * 35_000 + b"a&\nb\n" * 400_000, 0),
    ],
    ids=["many parts", "many blank lines", "many short lines after a long one"],
)
def test_memory_and_time_of_joined_lines(data, status):
    compile_source("format f join='&'\n  each r end=EOF\n    _...\n  chae\ntamrof\n")
    done = check(data, "--max-line", "4000000", memory=64 * MIB)
    assert done.returncode == status and (b"joined line is longer" in done.stderr) == bool(status)


def test_joined_lines_in_one_quote():
    compile_source("format f join='&' quote='|'\n  _\ntamrof\n")
    assert_passes(check(b"|" + b"&\n\n" * 10_000 + b"|", "--max-line", "4000000"))
    done = check(b"|" + b"&\n\n" * 200_000 + b"|", "--max-line", "4000000")
    assert_fails(done, 1, "data.txt:1:1", "too many joined lines")
