"""Inputs that are compressed, encoded, mistaken or not there."""

import bz2
import gzip
import io
import lzma
import os
import random
import shutil
import subprocess
import tarfile
import zipfile
import zlib
from pathlib import Path

import pytest
from belvm_helpers import BAD, GOOD, JSON, MISMATCH, XML, belvm, outcome, start_belvm, write
from belvm_helpers import stock as stock
from helpers import compile_source, run


def zstd(data):
    """A frame of blocks that are stored as they are."""
    blocks = [data[start : start + 65536] for start in range(0, len(data), 65536)]
    return b"\x28\xb5\x2f\xfd\x00\x38" + b"".join(
        (len(block) << 3 | (number == len(blocks))).to_bytes(3, "little") + block
        for number, block in enumerate(blocks, 1)
    )


def compress(data, *options):
    if not shutil.which("compress"):
        pytest.skip("needs ncompress")
    return subprocess.run(["compress", "-cf", *options], input=data, capture_output=True, check=True).stdout


PADDED = [("gzip", gzip.compress), ("bzip2", bz2.compress), ("xz", lzma.compress)]
PACKERS = pytest.mark.parametrize(("name", "pack"), [*PADDED, ("zstd", zstd)])


@PACKERS
def test_compression_is_recognised_by_content(name, pack):
    packed = pack(GOOD[:8].encode()) + pack(GOOD[8:].encode())
    write(name, packed)
    assert belvm(name) == belvm(input=packed) == (0, XML, "")
    write("bad.txt", pack(BAD.encode()))
    assert belvm("--check", "bad.txt") == (1, "", MISMATCH)


@PACKERS
def test_a_cut_stream_is_never_a_short_success(name, pack):
    packed = pack(GOOD.encode())
    for length in range(10, len(packed), 1 + len(packed) // 24):
        status, output, messages = belvm(input=packed[:length])
        assert (status, messages) == (2, f"<stdin>: error: the {name} data is cut short\n")
        assert "</stock>" not in output


@pytest.mark.parametrize(("name", "pack"), PADDED)
def test_zeros_may_follow_a_stream_and_nothing_else(name, pack):
    first, second = pack(GOOD[:8].encode()), pack(GOOD[8:].encode())
    assert belvm(input=first + bytes(8) + pack(b"") + second + bytes(100_000)) == (0, XML, "")
    message = f"<stdin>: error: the {name} data is followed by something else\n"
    assert belvm("--check", input=first + second + b"\0\0x") == (2, "", message)


@pytest.mark.parametrize(("name", "pack"), PADDED)
def test_a_changed_byte_is_called_damage(name, pack):
    packed = bytearray(pack(b"".join(b"nut %d\n" % number for number in range(5000))))
    packed[len(packed) // 2] ^= 4
    assert belvm("--check", input=bytes(packed)) == (2, "", f"<stdin>: error: the {name} data is damaged\n")


def test_text_may_start_like_bzip2():
    assert belvm("--to=csv", input="BZh91AY 1\n") == (0, "name,amount\r\nBZh91AY,1\r\n", "")


def test_a_huge_xz_window_is_refused():
    packed = bytearray(lzma.compress(GOOD.encode(), preset=0))
    packed[16] = 32  # 256 MiB
    packed[20:24] = zlib.crc32(packed[12:20]).to_bytes(4, "little")
    message = "<stdin>: error: the xz data needs a window of over 128 MiB; pipe it through 'xz -dc'\n"
    assert belvm(input=bytes(packed)) == (2, "", message)


def test_zstd_that_needs_a_dictionary_is_not_called_damaged():
    status, _, messages = belvm(input=b"\x28\xb5\x2f\xfd\x01\x38\x07\x01\0\0")
    assert status == 2 and "needs the dictionary that it was made with" in messages


@pytest.mark.parametrize("bits", ["10", "12", "16"])
def test_unix_compress(bits):
    """The second half is unlike the first, so that the table fills and is cleared."""
    pick = random.Random(1)
    lines = [
        f"{''.join(pick.choices(letters, k=9))} 1\n"
        for letters in ("abcdefgh", "STUVWXYZ")
        for _ in range(30_000)
    ]
    text = "".join([*lines, "a" * 5000 + " 2\n"]).encode()
    assert belvm("--to=csv", input=compress(text, "-b", bits)) == belvm("--to=csv", input=text)


@pytest.mark.parametrize(
    ("packed", "problem"),
    [
        (b"", "is cut short"),
        (b"\x90a", "is cut short"),
        (b"\x91", "is damaged"),
        (b"\x90a\x04\x02", "is damaged"),
    ],
)
def test_wrong_unix_compress(packed, problem):
    message = f"<stdin>: error: the compress (.Z) data {problem}\n"
    assert belvm("--check", input=b"\x1f\x9d" + packed) == (2, "", message)


def zip_of(*members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, text in members:
            archive.writestr(zipfile.ZipInfo(name, (2020, 1, 10, 1, 16, 20)), text)
    return packed.getvalue()


def tar_of(text):
    member = tarfile.TarInfo("good.txt")
    member.size = len(text)
    return member.tobuf() + text.encode().ljust(1536, b"\0")


@pytest.mark.parametrize(
    ("data", "what"),
    [
        (zip_of(("good.txt", GOOD)), "a zip archive"),
        (tar_of(GOOD), "a tar archive"),
        (gzip.compress(tar_of(GOOD)), "a tar archive"),
        (b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n", "a PDF document"),
        (zip_of(("mimetype", "application/vnd.oasis.opendocument.spreadsheet")), "a spreadsheet"),
        (zip_of(("[Content_Types].xml", "<Types/>")), "a spreadsheet or another office document"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504), "a spreadsheet or another office document"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_archive_or_a_document_is_named(data, what):
    for options, size in [([], ""), (["--encoding", "latin1"], "1")]:
        status, _, messages = belvm(*options, input=data, env={**os.environ, "BELLOWS_READ_SIZE": size})
        assert status == 1 and messages.startswith(f"<stdin>:1:1: error: this is {what}, not a text file\n")
        assert "--encoding" not in messages


@pytest.mark.parametrize("lines", [1, 300_000])
def test_damage_is_not_blamed_on_the_data(lines):
    packed = gzip.compress(b"nut 1\n" * lines + b"bolt 2\n" * lines, compresslevel=0)
    write("data.gz", packed.replace(b"bolt 2", b"bolt ?", 1))
    for mode in ("--check", "--to=csv"):
        assert belvm(mode, "data.gz")[::2] == (2, "data.gz: error: the gzip data is damaged\n")


def test_a_long_compressed_file_gives_the_same_result():
    text = "".join(f"part{number} {number}\n" for number in range(200_000)).encode()
    write("data.gz", gzip.compress(text, compresslevel=1))
    assert belvm("--to=csv", "data.gz") == belvm("--to=csv", input=text)


@pytest.mark.parametrize(
    ("codec", "option"),
    [
        ("utf-8-sig", "koi8-r"),
        ("utf-16", "utf-8"),
        ("utf-32", "latin1"),
        ("utf-16-be", "UTF-16BE"),
        ("cp500", "cp500"),
    ],
)
def test_a_mark_or_else_the_option_gives_the_encoding(codec, option):
    data = GOOD.replace("nut", "nüt").encode(codec)
    assert belvm("--to=json", "--encoding", option, input=data) == (0, JSON.replace("nut", "nüt"), "")


def test_the_option_wins_over_the_description():
    compile_source("format f encoding='latin1'\n  x\ntamrof\n")
    assert belvm("--to=json", input=b"\xa4")[1] == '{"x":"¤"}\n'
    assert belvm("--to=json", "--encoding", "latin9", input=b"\xa4")[1] == '{"x":"€"}\n'


@pytest.mark.parametrize("options", [[], ["--encoding", "cp1252"]])
def test_a_wrong_byte_is_an_error_at_its_place(options):
    status, _, messages = belvm(*options, input=b"nut 1\nbo\x81lt 2\n")
    assert status == 1 and messages.startswith("<stdin>:2:3: error:") and "--encoding" in messages


def test_an_unknown_encoding_lists_the_choices():
    status, _, messages = belvm("--encoding", "utf7")
    assert status == 2 and messages.startswith('belvm: error: --encoding "utf7" is not one of UTF-8, ')


def test_missing_files():
    assert belvm("nope") == (2, "", "nope: error: cannot open: No such file or directory\n")
    assert outcome(run("belvm", "nope")) == belvm("nope")


def test_a_folder():
    Path("folder").mkdir()
    message = "folder: error: this is a folder, not a file\n  hint: name the files in it\n"
    assert belvm("folder") == (2, "", message)
    assert outcome(run("belvm", "folder")) == (2, "", "folder: error: cannot read: Is a directory\n")


def test_an_unreadable_file():
    shutil.copy(shutil.which("belvm"), ".")
    Path().chmod(0o755)
    Path("good.txt").chmod(0)
    done = run("./belvm", "fmt.bbc", "good.txt", user=65534 if os.geteuid() == 0 else None)
    assert outcome(done) == (2, "", "good.txt: error: cannot open: Permission denied\n")


def test_a_closed_standard_input():
    done = run("sh", "-c", "belvm fmt.bbc --check <&-")
    assert outcome(done) == (2, "", "<stdin>: error: cannot read: Bad file descriptor\n")


def test_an_empty_file_conforms_only_if_the_format_allows():
    assert belvm("--to=json", input="") == (0, '{"items":[]}\n', "")
    compile_source("format f\n  x\ntamrof\n")
    status, _, messages = belvm(input="")
    assert status == 1 and messages.startswith("<stdin>:1:1: error:") and "empty" in messages


def test_a_binary_file():
    status, _, messages = belvm(input=b"\x7fELF\x02\x01\x01\0\0\0" + random.Random(1).randbytes(5000))
    assert (status, messages.count("error:")) == (1, 1) and "binary" in messages
    assert messages.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("arguments", "status", "message", "hint"),
    [
        (
            "fmt.bel good.txt",
            3,
            "fmt.bel: error: this is a description, not bytecode",
            "compile it with belc, and give the .bbc file that belc writes",
        ),
        (
            "good.txt fmt.bbc",
            3,
            "good.txt: error: this is not Bellows bytecode",
            "the arguments are swapped; the bytecode comes first: belvm fmt.bbc good.txt",
        ),
        (
            "good.txt fmt.bel",
            3,
            "good.txt: error: this is not Bellows bytecode",
            "compile the description with 'belc fmt.bel', and give the .bbc file first",
        ),
        (
            "xyz good.txt",
            2,
            "xyz: error: cannot open: No such file or directory",
            "for the gallery's format of this name, use --from xyz",
        ),
    ],
)
def test_hint_for_mistaken_arguments(arguments, status, message, hint):
    assert outcome(run("belvm", *arguments.split())) == (status, "", f"{message}\n  hint: {hint}\n")


def test_a_row_goes_out_while_the_input_waits():
    with start_belvm("--to=jsonl") as process:
        process.stdin.write(GOOD.encode())
        assert process.stdout.readline() == b'{"name":"nut","amount":1}\n'
    assert process.returncode in (0, -13)


def test_a_file_that_shrinks_is_an_error():
    write("data.txt", "nut 1\n" * 1_000_000)
    with start_belvm("data.txt") as process:
        process.stdout.read(1)
        os.truncate("data.txt", 0)
        _, messages = process.communicate()
    assert (process.returncode, messages) == (2, b"data.txt: error: the file shrank while it was read\n")


@pytest.mark.parametrize("processors", [1, 2])
def test_a_long_file_gets_a_second_thread_if_there_is_a_second_processor(processors):
    allowed = sorted(os.sched_getaffinity(0))[:processors]
    write("data.txt", "nut 1\n" * 2_000_000)
    with start_belvm("--to=csv", "data.txt", preexec_fn=lambda: os.sched_setaffinity(0, allowed)) as process:
        taken = 0
        while taken < 2_000_000:
            piece = process.stdout.read(1 << 16)
            assert piece
            taken += len(piece)
        threads = len(os.listdir(f"/proc/{process.pid}/task"))
    assert (threads > 1) == (len(allowed) > 1)
