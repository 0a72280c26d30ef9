"""Files as people and spreadsheets save them: each gives the clean result, or a message that names the cause.

xyz is blank-separated, hurdat2 and csv are delimited, and gro has fixed columns.
"""

import re

import pytest
from helpers import SAMPLES, compile_source, run

ALL = ("xyz", "hurdat2", "csv", "gro")
ROW_END = r"(?<!on the staff)\n"  # not the line end inside a quoted cell, which is part of its value


def replacing(pattern, replacement):
    return lambda text: re.sub(pattern, replacement, text, flags=re.M)


def encoded(encoding, mark=""):
    return lambda text: (mark + text).encode(encoding)


def below(line):
    return lambda text: f"{line}\n{text}"


def unchanged(text):
    return text


# The name of a form, how it is made, and the samples for which it gives the clean result.
HARMLESS = [
    ("UTF-8 with a mark", encoded("utf-8", "\ufeff"), ALL),
    ("UTF-16LE with a mark", encoded("utf-16-le", "\ufeff"), ALL),
    ("UTF-16BE with a mark", encoded("utf-16-be", "\ufeff"), ALL),
    ("CRLF", replacing(ROW_END, "\r\n"), ALL),
    ("CR", replacing(ROW_END, "\r"), ALL),
    ("no last line end", lambda text: text[:-1], ALL),
    ("Ctrl-Z", lambda text: text + "\x1a", ALL),
    ("empty rows below", lambda text: text + "\n \n\n", ALL),
    ("empty row above", below(""), ("xyz", "hurdat2", "csv")),
    ("empty rows between", replacing(r"^(?=H |2031|North|    2NA)", "\n"), ALL),
    ("rows of separators", replacing(r"^(?=2031|North|site)", ",,,\n"), ("hurdat2", "csv")),
    ("trailing blanks", replacing(r"(?<=\d)$", " \t"), ("xyz", "hurdat2", "gro")),
    ("trailing separators", replacing(r"(?<=[\dkm,])$", ",,"), ("hurdat2", "csv")),
    ("indented", replacing(r"^(?=.)", "  "), ("xyz", "hurdat2")),
    ("tabs for blanks", replacing(r"  +", "\t"), ("xyz", "hurdat2")),
    ("no padding", replacing(r", +", ","), ("hurdat2",)),
    ("every cell quoted", replacing(r" *([^ ,\n]+)", r'"\1"'), ("hurdat2",)),
]

# The name of a form, how it is made, the samples that refuse it, and what the message says of it.
REFUSED = [
    ("Windows-1252", encoded("cp1252"), ALL, "--encoding"),
    ("UTF-16 without a mark", encoded("utf-16-le"), ALL, "UTF-16"),
    ("decimal commas", replacing(r"(?<=\d)\.", ","), ("xyz", "hurdat2", "gro"), "decimal comma"),
    ("decimal commas", replacing(r"(?<=\d)\.", ","), ("csv",), "needs quotes"),
    ("commas for blanks", replacing(r"(?<=\S) +", ","), ("xyz", "gro"), "commas"),
    ("semicolons", replacing(",", ";"), ("hurdat2", "csv"), "semicolon"),
    ("tabs for commas", replacing(",", "\t"), ("hurdat2", "csv"), " tab"),
    ("no-break spaces", replacing("  ", " \xa0"), ("xyz", "hurdat2", "gro"), "no-break space"),
    ("minus signs", replacing(r"-(?=\d)", "\u2212"), ("xyz", "hurdat2", "gro"), "minus sign"),
    ("a title", below("Results"), ALL, "title"),
    ("a title in a padded row", below("Results,,,"), ("csv", "hurdat2"), "title"),
    ("a line that names the separator", below("sep=,"), ("xyz", "hurdat2"), "tells a spreadsheet"),
    ("empty row above", below(""), ("gro",), "blank line"),
    ("CR CR LF", replacing("\n", "\r\r\n"), ("xyz",), "blank line"),
    ("two files with marks, joined", lambda text: f"\ufeff{text}" * 2, ALL, "byte-order mark"),
    ("tabs for blanks", replacing(r"  +", "\t"), ("gro",), "a tab"),
    ("blanks squeezed", replacing(r"  +", " "), ("gro",), "shifted"),
    ("indented", replacing(r"^(?=.)", " "), ("gro",), "shifted"),
    ("lines in quotes", replacing(r"^(.+)$", r'"\1"'), ("xyz", "hurdat2", "gro"), "quote"),
    ("leading zeros dropped", replacing(r" 0430", " 430"), ("hurdat2",), "leading zeros"),
]

STOCK = """format stock delim=';' decimal=',' {}
  "Article" "Price"
  each row end=EOF
    article price::Float
  chae
tamrof
"""


def by_sample(forms):
    return [
        pytest.param(name, change, *rest, id=f"{name}: {form}")
        for form, change, names, *rest in forms
        for name in names
    ]


def convert(name, change, *options):
    # Each file gets a letter outside ASCII, in gro before the columns of its numbers.
    text = re.sub(
        "water|UNNAMED|SOL", lambda word: "É" + word[0][1:], (SAMPLES / name / "data.txt").read_text()
    )
    assert "É" in text
    assert change is unchanged or change(text) != text
    return run("belvm", "--from", name, "--to", "json", *options, input=change(text))


def assert_clean(name, done):
    assert (done.returncode, done.stderr.decode()) == (0, "")
    assert done.stdout.decode() == convert(name, unchanged).stdout.decode()


@pytest.mark.parametrize(("name", "change"), by_sample(HARMLESS))
def test_form_gives_the_clean_result(name, change):
    assert_clean(name, convert(name, change))


@pytest.mark.parametrize(("name", "change", "cause"), by_sample(REFUSED))
def test_message_names_the_cause(name, change, cause):
    done = convert(name, change)
    assert done.returncode == 1
    assert cause in "\n".join(re.findall(r"(?:error|note|hint): .*", done.stderr.decode()))


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "macroman", "utf-16le"])
def test_naming_the_encoding_gives_the_clean_result(name, encoding):
    assert_clean(name, convert(name, encoded(encoding), "--encoding", encoding))


def test_another_letter_case_is_named_and_its_remedy_works():
    data = "ARTICLE;PRICE\nRope;12,50\n"
    compile_source(STOCK.format(""))
    refused = run("belvm", "--check", "fmt.bbc", input=data)
    assert refused.returncode == 1
    assert "case=ignore" in refused.stderr.decode()
    compile_source(STOCK.format("case=ignore"))
    assert (
        run("belvm", "--to", "jsonl", "fmt.bbc", input=data).stdout == b'{"article":"Rope","price":12.50}\n'
    )


@pytest.mark.parametrize("price", ["12.50", "1.250", "1.250,00", "1 250,00", "12,50 €"])
def test_a_number_in_another_style_is_not_misread(price):
    compile_source(STOCK.format(""))
    done = run("belvm", "--check", "fmt.bbc", input=f"Article;Price\nRope;{price}\n")
    assert done.stderr.decode().startswith(f'<stdin>:2:6: error: expected Float for price, found "{price}"')
