"""`cmake --install` and the Debian package, as used outside the checkout."""

import gzip
import os
import re
import shutil
from pathlib import Path

import pytest
from helpers import BIN, ROOT, SAMPLES, output_of, run

BUILD = BIN.parent
NAMES = sorted(path.stem for path in SAMPLES.glob("*/*.bel"))
OUTDATED = {name.partition("@")[0] for name in NAMES if "@" in name}


def install(folder):
    """The tree is moved afterwards, so that no path to where it was made can work."""
    output_of(run("cmake", "--install", BUILD, "--prefix", folder / "first"))
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("Debian's packaging tools are not installed")
    folder = tmp_path_factory.mktemp("package")
    output_of(run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder, timeout=600))
    (path,) = folder.glob("bellows_*.deb")
    return path


@pytest.fixture(scope="module", params=["installed", "packaged"])
def prefix(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    if request.param == "installed":
        return install(folder)
    output_of(run("dpkg-deb", "--extract", request.getfixturevalue("package"), folder))
    return folder / "usr"


@pytest.fixture
def libraries(prefix, monkeypatch):
    """The folder of the libraries. The installed files alone are within reach."""
    folder = next(prefix.rglob("libbellows.a")).parent
    monkeypatch.setenv("PATH", os.environ["PATH"].replace(str(BIN), str(prefix / "bin")))
    monkeypatch.setenv("PKG_CONFIG_PATH", str(folder / "pkgconfig"))
    shutil.copytree(ROOT / "tests/consumer", ".", dirs_exist_ok=True)
    return folder


def check_consumer(*command):
    assert output_of(run(*command, input=gzip.compress(b"1 2 3\n"))) == b'{"n":[1,2,3]}\n'
    refused = run(*command, input="1 x\n")
    assert refused.returncode == 1, refused.stderr.decode()
    assert refused.stderr.startswith(b"input:1:3: error: expected Integer for n")


def needed_libraries(path):
    return re.findall(r"NEEDED +(\S+)", output_of(run("objdump", "-p", path)).decode())


@pytest.mark.usefixtures("libraries")
def test_commands_convert_an_installed_sample(prefix):
    shutil.copytree(prefix / "share/bellows/samples/xyz", "xyz")
    expected = Path("xyz/result.xml").read_bytes()
    assert output_of(run("belvm", "--from", "xyz", "xyz/data.txt")) == expected
    output_of(run("belc", "xyz/xyz.bel"))
    assert output_of(run("belvm", "xyz/xyz.bbc", "xyz/data.txt")) == expected
    output_of(run("bellowsc", "xyz/xyz.bel"))
    assert output_of(run("xyz/xyz", "xyz/data.txt")) == expected


def test_every_sample_is_there_as_source_and_compiled(prefix):
    listed = output_of(run(prefix / "bin/belvm", "--list-formats")).decode().splitlines()
    assert sorted(line.split()[0] for line in listed) == sorted(set(NAMES) - OUTDATED)
    assert sorted(path.stem for path in prefix.glob("share/bellows/samples/*/*.bel")) == NAMES


@pytest.mark.parametrize(
    "pattern",
    [
        "share/man/man1/belc.1*",
        "share/man/man1/bellowsc.1*",
        "share/man/man1/belvm.1*",
        "share/man/man1/belinfer.1*",
        "bin/belinfer",
        "include/bellows_infer.h",
        "share/bash-completion/completions/belc",
        "share/bash-completion/completions/belvm",
        "share/zsh/*/_belc",
        "share/zsh/*/_belvm",
        "share/bellows/editors/vim/syntax/*.vim",
        "share/bellows/editors/vscode/source.bellows.json",
        "share/doc/bellows/copyright",
        "share/doc/bellows/docs/language.md",
    ],
)
def test_file_is_installed(prefix, pattern):
    assert list(prefix.glob(pattern))


@pytest.mark.parametrize(("extension", "table"), [("so", "--dynamic"), ("a", "--extern-only")])
def test_libraries_export_the_header_and_no_more(prefix, libraries, extension, table):
    def exported(name):
        listing = output_of(run("nm", table, "--defined-only", libraries / f"{name}.{extension}"))
        return set(re.findall(r"^\w+ \w (\S+)$", listing.decode(), re.M))

    declared = set(re.findall(r"^BELLOWS_API .*?(\w+)\(", (prefix / "include/bellows.h").read_text(), re.M))
    assert all(name.startswith("bellows_") for name in declared)
    assert exported("libbellowsc") == {"bellows_compile"}
    assert exported("libbellows") == declared - {"bellows_compile"}


def build_by_pkg_config(*options):
    flags = output_of(run("pkg-config", "--cflags", "--libs", *options, "bellows", "bellowsc")).decode()
    warnings = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    output_of(run("cc", *warnings, "consumer.c", "-o", "consumer", *flags.split()))


def test_pkg_config_links_the_shared_libraries_and_valgrind_finds_nothing(libraries, monkeypatch):
    build_by_pkg_config()
    assert {"libbellows.so.1", "libbellowsc.so.1"} <= set(needed_libraries("consumer"))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(libraries))
    leaks = ["--leak-check=full", "--errors-for-leak-kinds=all"]
    check_consumer("valgrind", "--quiet", "--error-exitcode=99", *leaks, "./consumer")


def test_pkg_config_links_the_static_libraries(libraries):
    for archive in libraries.glob("*.a"):
        shutil.copy(archive, ".")
    build_by_pkg_config("--static", "--define-variable=libdir=.")
    assert not any("bellows" in name for name in needed_libraries("consumer"))
    check_consumer("./consumer")


@pytest.mark.usefixtures("libraries")
def test_find_package_links_both_kinds(prefix):
    output_of(run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}"))
    output_of(run("cmake", "--build", "build"))
    check_consumer("build/consumer")
    check_consumer("build/consumer_static")


def test_package_follows_debian(package):
    depends = output_of(run("dpkg-deb", "--field", package, "Depends")).decode()
    assert {"libc6", "libbz2-1.0", "liblzma5", "libzstd1", "zlib1g"} <= {
        entry.split()[0] for entry in depends.split(",")
    }
    contents = output_of(run("dpkg-deb", "--contents", package)).decode()
    assert "./usr/share/man/man1/belvm.1.gz\n" in contents
    assert "./usr/share/zsh/vendor-completions/_belvm\n" in contents
    assert {line.split()[1] for line in contents.splitlines()} == {"root/root"}
