"""Dask, on a cluster of worker processes on loopback."""

import gzip
import os
import signal
import time
import zipfile
from pathlib import Path

import belvm
import pandas
import pyarrow.parquet
import pytest
import stalling
from distributed import Client, LocalCluster
from frames import DATA, PROGRAM, ROWS, long_frame, place_of


@pytest.fixture(scope="module")
def client():
    """With no dashboard, the scheduler's own HTTP server would still listen on every interface."""
    settings = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def archive():
    """Eight files, every other one compressed. Gives the (file, x) of all their rows."""
    rows = []
    for number in range(8):
        path, count = Path(f"run{number}.txt").absolute(), 1000 + number
        path.write_bytes(gzip.compress(long_frame(count)) if number % 2 else long_frame(count))
        rows += [(str(path), x) for x in range(count)]
    return rows


def rows_in_parquet(folder):
    table = pyarrow.parquet.read_table(folder)
    return sorted(zip(table["file"].to_pylist(), table["x"].to_pylist()))


def test_many_files_go_to_parquet(client, archive):
    frame = PROGRAM.to_dask("run*.txt", select="atom")
    assert frame.npartitions == 8
    frame.to_parquet(Path("out").absolute())
    assert rows_in_parquet("out") == archive
    assert frame.x.sum().compute() == sum(x for _, x in archive)


def test_lists_nulls_and_empty_files_survive_parquet(client):
    Path("a.txt").write_bytes(b"")
    Path("b.txt").write_bytes(DATA)
    PROGRAM.to_dask([Path("a.txt"), "b.txt"], select="frame").to_parquet(
        Path("out").absolute(), write_index=False
    )
    assert pyarrow.parquet.read_table("out").drop_columns("file").to_pylist() == PROGRAM.read(DATA)["frames"]
    assert list(pandas.read_parquet("out", dtype_backend="pyarrow").title) == ["water", "néon"]


def test_files_come_by_url(client):
    with zipfile.ZipFile("runs.zip", "w") as zipped:
        zipped.writestr("a.txt", DATA.decode().encode("latin1"))
        zipped.writestr("b.txt", DATA.decode().encode("latin1"))
    options = {"fo": os.path.abspath("runs.zip")}
    frame = PROGRAM.to_dask("zip://*.txt", "atom", storage_options=options, encoding="latin1")
    expected = [{"file": f"zip://{name}.txt", **row} for name in "ab" for row in ROWS]
    assert frame.compute().to_dict("records") == expected


def test_a_faulty_file_is_named_with_its_place(client, archive):
    Path("run5.txt").write_bytes(long_frame(1000, spoiled=700))
    with pytest.raises(belvm.DataError) as caught:
        PROGRAM.to_dask("run*.txt", "atom").to_parquet(Path("out").absolute())
    assert place_of(caught.value) == (os.path.abspath("run5.txt"), 703, 3, "x")


def test_a_second_call_sees_a_changed_file(client):
    Path("a.txt").write_bytes(long_frame(1))
    kept = PROGRAM.to_dask("a.txt", "atom").persist()
    assert len(kept.compute()) == 1
    Path("a.txt").write_bytes(long_frame(2))
    assert len(PROGRAM.to_dask("a.txt", "atom").compute()) == 2


def test_mistakes_fail_at_the_call():
    with pytest.raises(FileNotFoundError, match=r"no file matches '\*.absent'"):
        PROGRAM.to_dask("*.absent", "atom")
    with pytest.raises(ValueError, match="empty"):
        PROGRAM.to_dask([], "atom")
    with pytest.raises(ValueError, match="molecule"):
        PROGRAM.to_dask("*", "molecule")


def kill_the_stalled_worker(done):
    deadline = time.monotonic() + 120
    while not os.path.lexists("run4.txt.pid"):
        assert time.monotonic() < deadline and not done.done()
        time.sleep(0.05)
    os.kill(int(os.readlink("run4.txt.pid")), signal.SIGKILL)
    return done.result(timeout=120)


def test_a_worker_that_dies_in_a_file_loses_and_doubles_no_row(client, archive):
    stalling.register()
    frame = PROGRAM.to_dask("stalling://run*.txt", "atom")
    kill_the_stalled_worker(client.compute(frame.to_parquet(Path("out").absolute(), compute=False)))
    assert rows_in_parquet("out") == archive


def test_a_worker_that_dies_in_a_block_loses_and_doubles_no_row(client):
    stalling.register()
    Path("run4.txt").write_bytes(DATA * 1000)
    Path("run4.txt.pid").symlink_to("0")  # no scout stalls
    frame = PROGRAM.to_dask("stalling://run4.txt", "atom", blocksize="8kB")
    Path("run4.txt.pid").unlink()
    assert frame.npartitions == -(-len(DATA) * 1000 // 8000)
    rows = kill_the_stalled_worker(client.compute(frame)).drop(columns="file").reset_index(drop=True)
    pandas.testing.assert_frame_equal(rows, PROGRAM.table(DATA * 1000, "atom").to_pandas())


def test_a_block_leaps_over_those_before_it():
    Path("long.txt").write_bytes(long_frame(20000))
    frame = PROGRAM.to_dask("long.txt", "atom", blocksize=20000)
    assert list(frame.x.compute(scheduler="sync")) == list(range(20000))
    Path("long.txt").write_bytes(long_frame(20000, spoiled=5000))  # only a reader of that line can tell
    assert frame.partitions[-1].x.compute(scheduler="sync").iloc[-1] == 19999


def test_a_fault_in_a_block_has_its_line():
    Path("long.txt").write_bytes(long_frame(20000, spoiled=15000))
    with pytest.raises(belvm.DataError) as caught:
        PROGRAM.to_dask("long.txt", "atom", blocksize=20000).partitions[-1].compute(scheduler="sync")
    assert place_of(caught.value)[1:] == (15003, 3, "x")


def test_quoted_line_ends_do_not_fool_blocks():
    program = belvm.compile(
        "format f delim=',' quote='\"'\n each row end=EOF\n  n::Integer text\n chae\ntamrof\n"
    )
    inner = '"' + "1,x\n" * 100 + '2,"'
    Path("a.csv").write_text("".join(f"{n},{'b' if n % 100 else inner}\n" for n in range(1, 3000)))
    frame = program.to_dask("a.csv", blocksize=2000)
    assert frame.npartitions > 1
    assert list(frame.n.compute(scheduler="sync")) == list(range(1, 3000))


def test_a_compressed_file_stays_whole():
    Path("long.gz").write_bytes(gzip.compress(long_frame(20000)))
    assert PROGRAM.to_dask("long.gz", "atom", blocksize=5000).npartitions == 1


@pytest.mark.parametrize("pattern", ["m?.txt", "m[0-9].txt"])
def test_every_kind_of_wildcard_is_expanded(pattern):
    for name in "m1.txt", "m2.txt", "m33.txt":
        Path(name).write_bytes(DATA)
    names = PROGRAM.to_dask(pattern).file.compute(scheduler="sync")
    assert sorted({Path(name).name for name in names}) == ["m1.txt", "m2.txt"]


def test_a_name_that_looks_like_a_pattern_is_read():
    Path("m[1].txt").write_bytes(DATA)
    assert len(PROGRAM.to_dask("m[1].txt").compute(scheduler="sync")) == 3


def test_members_of_two_archives_keep_apart():
    for name in "a.zip", "b.zip":
        with zipfile.ZipFile(name, "w") as archive:
            archive.writestr("m.txt", DATA)
    names = PROGRAM.to_dask(["zip://*.txt::a.zip", "zip://m.txt::b.zip"]).file.compute(scheduler="sync")
    assert sorted(set(names)) == ["zip://m.txt::a.zip", "zip://m.txt::b.zip"]


def test_files_give_the_union_of_their_columns():
    program = belvm.compile("format f\n#c...\neach row end=EOF\n$::Auto{by=#c}\nchae\ntamrof")
    Path("1.txt").write_text("a b\n1 2\n")
    Path("2.txt").write_text("c a\n3 x\n")
    frame = program.to_dask("?.txt")
    assert list(frame.columns) == ["file", "a", "b", "c"]
    assert frame.compute(scheduler="sync")["a"].tolist() == ["1", "x"]
    assert list(program.to_dask("?.txt", columns=["c"]).compute(scheduler="sync").columns) == ["c"]
