"""Completion, as bash and zsh do it when Tab is pressed, and the other places that list the options."""

import os
import re
import shutil
import subprocess

import pytest
from helpers import ROOT, run
from terminal import Terminal

COMPLETION = ROOT / "tools/completion"
COMMANDS = ["belc", "bellowsc", "belinfer", "belvm"]
# Ctrl-T prints the line between marks, and empties it.
SHELLS = {
    "bash": (
        ["bash", "--norc", "--noprofile", "-i"],
        f"""for file in '{COMPLETION}'/bash/*; do source "$file"; done
        bind 'set show-all-if-ambiguous on'
        bind -x '"\\C-t": printf "<<%s>>" "$READLINE_LINE"; READLINE_LINE='
        """,
    ),
    "zsh": (
        ["zsh", "-f", "-i"],
        f"""fpath=('{COMPLETION}/zsh' $fpath); autoload -U compinit; compinit -u -D
        unsetopt list_ambiguous
        show() {{ printf '<<%s>>' "$BUFFER"; BUFFER= }}; zle -N show; bindkey -e; bindkey '^T' show
        """,
    ),
}


def options_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", text))


def options_of(command):
    return set(re.findall(r"^ +(?:-\w, )?(--[a-z-]+)", run(command, "--help").stdout.decode(), re.M))


@pytest.fixture(scope="module", params=SHELLS)
def complete(request, tmp_path_factory):
    """A function that types a line and Tab, and returns what was listed and what the line became."""
    if not shutil.which(request.param):
        pytest.skip(f"{request.param} is not installed")
    argv, setup = SHELLS[request.param]
    home = tmp_path_factory.mktemp("home")
    for name in ("fmt.bel", "fmt.bbc", "data.txt", "my notes.bel"):
        (home / name).touch()
    (home / "results").mkdir()
    (home / "setup").write_text(f"PS1='ready: '\n{setup}")
    env = {"PATH": os.environ["PATH"], "HOME": str(home), "TERM": "vt100", "INPUTRC": os.devnull}
    with Terminal(columns=200, raw=False) as terminal:
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal.fd)
        shell = subprocess.Popen(["setsid", "--ctty", *argv], cwd=home, env=env, **streams)

        def press_tab(line):
            os.write(terminal.screen, f"{line}\t\x14".encode())
            listed = terminal.wait_for(b"<<").decode()
            return re.sub(r"\x1b\[[\d;?]*\w|\0", " ", listed), terminal.wait_for(b">>").decode().rstrip()

        os.write(terminal.screen, b"source ./setup\n")
        terminal.wait_for(b"ready: ")
        yield press_tab
        shell.kill()
        shell.wait()


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_offered(complete, command):
    listed, _ = complete(f"{command} --")
    assert options_in(listed) == options_of(command)


@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        ("belc f", "belc fmt.bel"),
        ("bellowsc my", "bellowsc my\\ notes.bel"),
        ("belc --emit s", "belc --emit sexp"),
        ("belc fmt.bel -o d", "belc fmt.bel -o data.txt"),
        ("belvm fmt.bb", "belvm fmt.bbc"),
        ("belvm d", "belvm data.txt"),
        ("belvm --from au", "belvm --from auto"),
        ("belvm r", "belvm results/"),
        ("belvm fmt.bbc d", "belvm fmt.bbc data.txt"),
        ("belvm --check fmt.bbc data.txt d", "belvm --check fmt.bbc data.txt data.txt"),
        ("belvm --from timet", "belvm --from timetable"),
        ("belvm --from xyz d", "belvm --from xyz data.txt"),
        ("belvm --from=xyz d", "belvm --from=xyz data.txt"),
        ("belvm --to c", "belvm --to csv"),
        ("belvm --to=c", "belvm --to=csv"),
        ("belvm --schema x", "belvm --schema xsd"),
        ("belvm --errors j", "belvm --errors json"),
        ("belvm --encoding KO", "belvm --encoding KOI8-R"),
        ("belvm -o d", "belvm -o data.txt"),
        ("belvm --output-dir r", "belvm --output-dir results/"),
        ("belvm --select d", "belvm --select d"),
    ],
)
def test_word_is_completed(complete, typed, completed):
    assert complete(typed)[1] == completed


def test_values_are_listed_after_an_equals_sign(complete):
    assert {"xml", "json", "jsonl", "csv"} <= set(complete("belvm --to=")[0].split())


def test_help_has_every_option_of_belvm():
    table = re.findall(r'\[OPTION_\w+\] = \{"([a-z-]+)"', (ROOT / "vm/command/options.c").read_text())
    assert options_of("belvm") == {f"--{name}" for name in table}


@pytest.mark.parametrize("command", ["belc", "belvm"])
def test_the_manual_has_every_option(command):
    page = (ROOT / f"docs/man/{command}.1").read_text().replace("\\-", "-")
    assert options_in(" ".join(re.findall(r"^\.TP\n(.*)", page, re.M))) == options_of(command)
    assert options_of(command) <= options_in((ROOT / "docs/commands.md").read_text())


@pytest.mark.skipif(not shutil.which("groff"), reason="groff is not installed")
@pytest.mark.parametrize("command", COMMANDS)
def test_manual_page_is_typeset_without_a_warning(command):
    done = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", ROOT / f"docs/man/{command}.1")
    assert done.stderr == b""
    assert re.search(f"NAME\n +{command} +- ", done.stdout.decode())
