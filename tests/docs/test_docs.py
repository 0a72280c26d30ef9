"""Runs the examples of README.md and docs/, each page in a folder of its own that has samples/ in it.

  ```LANGUAGE file=NAME   writes the file NAME
  ```console              `$ command` lines, each followed by all that it prints; one shell runs the block
  ```pycon                a doctest; names last until the end of the page

With --rewrite, the output in the console blocks is set to what is printed.
"""

import doctest
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import ROOT, SAMPLES, run

PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(?P<language>\w*)(?: file=(?P<file>\S+))?\n(?P<text>.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)", re.M)
MARK = "<<end of the output>>"


def transcript(block):
    """The console block as it would read if its commands were typed now."""
    assert block.startswith("$ "), f"a console block starts with a command:\n{block}"
    commands = COMMAND.findall(block)
    # The exit status is put back, for a following `echo $?`.
    script = "".join(f"{command}status=$?; printf '{MARK}'; (exit $status)\n" for command in commands)
    printed = run("bash", "-c", script, stderr=subprocess.STDOUT).stdout.decode().replace("\r\n", "\n")
    *outputs, rest = printed.split(MARK)
    assert len(outputs) == len(commands), f"the shell stopped early: {rest}"
    return "".join(
        f"$ {command}{output}" + ("\n" if output and not output.endswith("\n") else "")
        for command, output in zip(commands, outputs)
    )


def run_doctest(block, names):
    pytest.importorskip("belvm")
    test = doctest.DocTestParser().get_doctest(block, names, "pycon", None, 0)
    assert test.examples, f"a pycon block has a >>> line:\n{block}"
    report = []
    result = doctest.DocTestRunner(verbose=False).run(test, out=report.append, clear_globs=False)
    assert not result.failed, "".join(report)
    names.update(test.globs)


def replay(page):
    """Runs the examples of a page, and returns it with the output that its commands gave."""
    names = {}

    def replay_block(block):
        if block["file"]:
            Path(block["file"]).parent.mkdir(parents=True, exist_ok=True)
            Path(block["file"]).write_bytes(block["text"].encode())
        elif block["language"] == "console":
            return f"```console\n{transcript(block['text'])}```"
        elif block["language"] == "pycon":
            run_doctest(block["text"], names)
        return block[0]

    return BLOCK.sub(replay_block, page)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_examples_print_what_the_page_shows(path, pytestconfig):
    shutil.copytree(SAMPLES, "samples")
    page = path.read_bytes().decode()
    assert "```" not in BLOCK.sub("", page), "a block that is indented or marked otherwise would not be run"
    replayed = replay(page)
    if pytestconfig.getoption("rewrite"):
        path.write_bytes(replayed.encode())
    else:
        assert replayed == page


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", path.read_text()))
    for file, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = path.parent / file if file else path
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_replay_shows_the_real_output():
    page = "```text file=a/b\nright\n```\n```console\n$ cat a/b >&2; false\n{}$ echo \\\n  $?\n{}```\n"
    assert replay(page.format("wrong\n", "")) == page.format("right\n", "1\n")
