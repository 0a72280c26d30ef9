"""Where belvm's result goes, and what is left of it after a failure."""

import os
import resource
import signal
import stat
import struct
from pathlib import Path

import pytest
from belvm_helpers import (
    BAD,
    GOOD,
    JSON,
    MISMATCH,
    XML,
    belvm,
    environment,
    outcome,
    read,
    start_belvm,
    temporary_files,
    wait_until,
    write,
)
from belvm_helpers import stock as stock
from helpers import run

LONG = GOOD * 20_000


@pytest.fixture(autouse=True)
def _no_temporary_file_is_left(_in_empty_folder):
    yield
    assert temporary_files() == []


def test_a_file_appears_whole_or_not_at_all():
    assert belvm("bad.txt", "-o", "out") == (1, "", MISMATCH)
    assert not Path("out").exists()
    assert belvm("good.txt", "--output", "out") == (0, "", "")
    assert read("out") == XML
    assert belvm("bad.txt", "-o", "out")[0] == 1
    assert read("out") == XML


def test_the_mode_comes_from_the_umask_or_the_older_file():
    belvm("good.txt", "-o", "out", umask=0o027)
    assert stat.S_IMODE(os.stat("out").st_mode) == 0o640
    os.chmod("out", 0o604)
    belvm("good.txt", "-o", "out")
    assert stat.S_IMODE(os.stat("out").st_mode) == 0o604


def access_list(user_rights):
    """As Linux stores it: the owner may read and write, user 12345 has these rights, and no one else any."""
    entries = [(1, 6, -1), (2, user_rights, 12345), (4, 0, -1), (16, user_rights, -1), (32, 0, -1)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def test_an_access_list_comes_from_the_older_file_and_not_from_the_folder():
    write("listed", "older")
    write("plain", "older")
    try:
        os.setxattr("listed", "system.posix_acl_access", access_list(6))
        os.setxattr(".", "system.posix_acl_default", access_list(4))
    except (AttributeError, OSError):
        pytest.skip("there are no access control lists here")
    for name in ("listed", "plain"):
        assert (belvm("good.txt", "-o", name), read(name)) == ((0, "", ""), XML)
    assert os.getxattr("listed", "system.posix_acl_access") == access_list(6)
    assert "system.posix_acl_access" not in os.listxattr("plain")


@pytest.mark.parametrize(
    "command",
    ["belvm fmt.bbc long", "belvm fmt.bbc long --all-or-nothing", "belvm --help", "belc fmt.bel -o -"],
)
def test_a_limit_on_the_size_of_files_gives_an_error_and_no_signal(command):
    write("long", LONG)
    with open("out", "wb") as out:
        done = run(
            *command.split(), stdout=out, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9))
        )
    assert done.returncode == 2 and b"File too large" in done.stderr


def test_a_link_is_followed_even_to_a_new_file():
    Path("folder").mkdir()
    Path("link").symlink_to("folder/next")
    Path("folder/next").symlink_to("target")
    for name, result in (("xml", XML), ("json", JSON)):
        assert belvm("good.txt", "--to", name, "-o", "link") == (0, "", "")
        assert Path("link").is_symlink() and read("folder/target") == result


def test_a_pipe_is_written_directly():
    os.mkfifo("pipe")
    with start_belvm("good.txt", "-o", "pipe") as process:
        assert read("pipe") == XML
    assert process.returncode == 0 and Path("pipe").is_fifo()


@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1"])
def test_a_name_for_standard_output_keeps_the_redirection(name):
    write("log", "before\n")
    with open("log", "ab") as log:
        assert belvm("good.txt", "-o", name, stdout=log) == (0, "", "")
    assert read("log") == "before\n" + XML


@pytest.mark.parametrize(
    ("path", "reason"),
    [
        ("no/out", "No such file or directory"),
        (".", "Is a directory"),
        ("loop", "Too many levels of symbolic links"),
    ],
)
def test_an_output_that_cannot_be_opened(path, reason):
    Path("loop").symlink_to("loop")
    assert belvm("good.txt", "-o", path) == (2, "", f"{path}: error: cannot write: {reason}\n")


@pytest.mark.parametrize(
    "arguments", ["", "--to=json", "--to=csv", "--all-or-nothing", "--describe", "--help"]
)
@pytest.mark.parametrize("data", [GOOD, LONG * 10], ids=["short", "long"])
def test_a_full_disk(arguments, data):
    with open("/dev/full", "wb") as full:
        done = belvm(*arguments.split(), input=data, stdout=full)
    assert done == (2, "", "<stdout>: error: cannot write: No space left on device\n")


def test_a_device_is_written_directly():
    message = "/dev/full: error: cannot write: No space left on device\n"
    assert belvm("good.txt", "-o", "/dev/full") == (2, "", message)
    assert belvm("/dev/null", "-o", "/dev/null") == (0, "", "")


def test_a_failed_write_keeps_the_older_file():
    write("out", "older")
    done = belvm(
        "-o", "out", input=LONG, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))
    )
    assert done == (2, "", "out: error: cannot write: File too large\n")
    assert read("out") == "older"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupt_keeps_the_older_file(number):
    write("out", "older")
    with start_belvm("-o", "out", preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        process.stdin.write(GOOD.encode())
        wait_until(temporary_files)
        process.send_signal(number)
        assert process.wait() == -number
    assert read("out") == "older"


def test_an_ignored_signal_stays_ignored():
    with start_belvm("-o", "out", preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)) as process:
        wait_until(temporary_files)
        process.send_signal(signal.SIGHUP)
        process.communicate(GOOD.encode())
    assert (process.returncode, read("out")) == (0, XML)


@pytest.mark.parametrize("restore_signals", [True, False], ids=["default", "SIGPIPE ignored"])
def test_a_closed_pipe_ends_the_run_quietly(restore_signals):
    write("long.txt", LONG * 10)
    with start_belvm("long.txt", restore_signals=restore_signals) as process:
        assert process.stdout.readline() == b"<stock>\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == -signal.SIGPIPE


def test_closed_streams_do_not_lead_into_the_result():
    done = run("sh", "-c", "belvm fmt.bbc good.txt >&-")
    assert outcome(done) == (2, "", "<stdout>: error: cannot write: Bad file descriptor\n")
    run("sh", "-c", "belvm fmt.bbc -o out.csv >&- 2>&-", input="=a 1\n")
    assert read("out.csv") == "name,amount\r\n'=a,1\r\n"


@pytest.mark.parametrize(
    ("arguments", "output", "source"),
    [
        ("good.txt -o good.txt", "good.txt", "good.txt"),
        ("good.txt -o soft", "soft", "good.txt"),
        ("good.txt -o hard", "hard", "good.txt"),
        ("good.txt -o fmt.bbc", "fmt.bbc", "fmt.bbc"),
        ("--source -o fmt.bbc", "fmt.bbc", "fmt.bbc"),
        ("-o good.txt < good.txt", "good.txt", "<stdin>"),
        ("good.txt >> good.txt", "<stdout>", "good.txt"),
    ],
)
def test_an_output_that_is_an_input_is_refused(arguments, output, source):
    os.symlink("good.txt", "soft")
    os.link("good.txt", "hard")
    message = f"{output}: error: the output would overwrite the input {source}\n"
    assert outcome(run("sh", "-c", f"belvm fmt.bbc {arguments}")) == (2, "", message)
    assert belvm("good.txt") == (0, XML, "")


@pytest.mark.parametrize("data", [GOOD, LONG], ids=["short", "long"])
def test_all_or_nothing(data):
    here = environment(TMPDIR=".")
    assert belvm("--all-or-nothing", input=data, env=here) == belvm(input=data)
    assert belvm("--all-or-nothing", input=data + BAD, env=here)[:2] == (1, "")


def test_all_or_nothing_names_a_temporary_folder_that_fails():
    message = "nope: error: cannot use a temporary file: No such file or directory\n"
    assert belvm("--all-or-nothing", input=LONG, env=environment(TMPDIR="nope")) == (2, "", message)


def test_keep_going_keeps_a_result_that_reached_the_end():
    assert belvm("--keep-going", "-o", "out.json", input=BAD + "nut\n")[0] == 1
    assert belvm("--keep-going", "--all-or-nothing", "-o", "out.json", input=BAD)[0] == 1
    assert not Path("out.json").exists()
    assert belvm("--keep-going", "-o", "out.json", input=BAD)[0] == 1
    assert read("out.json") == JSON.replace("2", "null")
