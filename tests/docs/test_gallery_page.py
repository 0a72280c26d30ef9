"""docs/gallery.md is made from the descriptions. With --rewrite, this writes it."""

import itertools
import re
import textwrap

from helpers import ROOT, SAMPLES, output_of, run

PAGE = ROOT / "docs" / "gallery.md"
MARK = "<!-- from the descriptions: see tests/docs/test_gallery_page.py -->\n"


def belvm(*arguments):
    return output_of(run("belvm", *arguments)).decode()


def as_text(comment):
    return re.sub(r"([\\`*_<>\[\]|#$~&])", r"\\\1", comment)


def opening_comment(edition):
    lines = (SAMPLES / edition / f"{edition}.bel").read_text().splitlines()
    return " ".join(line[2:].strip() for line in itertools.takewhile(lambda line: line[:2] == "//", lines))


def table_rows(edition):
    listing = run("belvm", "--from", edition, "--tables").stdout.decode()
    tables = re.findall(r"^(\S+)( \(default\))?.*\n((?: .*\n)*)", listing, re.M)
    names = {name.split("/")[-1] for name, _, _ in tables}
    for name, is_default, body in tables:
        columns = re.findall(r"^  ([^\s(]+)", body, re.M)
        own = [each for each in columns if is_default or "." not in each or each.split(".")[0] not in names]
        label = f"**`{name}`**" if is_default else f"`{name}`"
        yield f"| {label} | {', '.join(f'`{column}`' for column in own) or 'as the file names them'} |\n"


def section(edition):
    about = textwrap.fill(as_text(opening_comment(edition)), 120, break_on_hyphens=False)
    about = re.sub(r"(?m)^(\d*)([-+=.)])", r"\1\\\2", about)  # these would start a list or a heading
    rows = "".join(table_rows(edition))
    table = f"\n| Table | Columns |\n|---|---|\n{rows}" if rows else ""
    return f"\n## {edition}\n\n{about} [Description](../samples/{edition}/{edition}.bel)\n{table}"


def test_the_page_is_current(pytestconfig):
    editions = [line.split()[0] for line in belvm("--list-formats").splitlines()]
    index = textwrap.fill(", ".join(f"[{name}](#{name.replace('@', '')})" for name in editions), 120)
    page = PAGE.read_text()
    current = page.partition(MARK)[0] + MARK + f"\n{index}\n" + "".join(map(section, editions))
    if pytestconfig.getoption("rewrite"):
        PAGE.write_text(current)
    else:
        assert page == current
