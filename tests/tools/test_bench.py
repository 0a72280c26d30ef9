"""tools/bench: its own peers agree with Bellows, it notices when they do not, and its verdicts are right.
Nothing is timed."""

import shutil
import sys
from pathlib import Path

import pytest
from helpers import BIN, ROOT, run

sys.path.insert(0, str(ROOT / "tools"))
from benchmark import agreement, plan, report, rivals, sweep  # noqa: E402
from benchmark.programs import BenchError, NotInstalled, Programs  # noqa: E402
from benchmark.report import RATES, TIMES, Memory, Report, Row  # noqa: E402
from benchmark.table_workloads import TABLES  # noqa: E402
from benchmark.timing import Result  # noqa: E402
from benchmark.workloads import EXTREMES, WORKLOADS  # noqa: E402

OWN_PEERS = (rivals.mawk, rivals.plain_c, rivals.tuned_c, rivals.avx2, rivals.sse2, rivals.portable)
CONVERSIONS = [(name, output) for name in WORKLOADS for output in ("xml", "json", "csv", "check")]
PAIRS = [
    (*conversion, rival)
    for conversion in CONVERSIONS
    for rival in {rivals.mawk: None, **plan.BESIDE_MAWK.get(conversion, {})}
    if rival in OWN_PEERS
]


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    """They are just big enough for two frames of atoms."""
    comparisons = plan.comparisons(Programs(tmp_path_factory.mktemp("cache"), BIN), scale=0.006)
    return {(comparison.name, comparison.case.output): comparison.case for comparison in comparisons}


@pytest.mark.parametrize(("name", "output", "rival"), PAIRS)
def test_a_peer_agrees(cases, name, output, rival):
    case = cases[name, output]
    if rival is rivals.mawk and not shutil.which("mawk"):
        pytest.skip("mawk is not installed")
    try:
        assert rival(case).data == case.data()
    except NotInstalled as missing:
        pytest.skip(str(missing))


@pytest.mark.parametrize("name", EXTREMES)
def test_an_extreme_file_conforms_and_has_its_size(cases, name):
    case = cases[name, "xml"]
    assert case.data().stat().st_size == pytest.approx(case.size, abs=100)
    assert run(*case.belvm(), case.data()).stdout.count(b"<atom>") == 1


@pytest.mark.parametrize("name", TABLES)
def test_the_file_for_a_table_conforms_and_has_its_size(cases, name):
    case = cases[name, "arrow"]
    assert case.data().stat().st_size == pytest.approx(case.size, rel=0.4)
    assert run(*case.belvm("check"), case.data()).returncode == 0


def test_a_sample_is_grown_with_its_count(cases):
    programs = cases["mtx", "arrow"].programs
    (programs.folder / "data").mkdir(exist_ok=True)
    grown = sweep.long_file(programs, "mtx@2", 50_000, None)
    assert run("belvm", "--from", "mtx@2", "--to", "csv", grown).stdout.count(b"\n") > 1000


@pytest.mark.parametrize("name", WORKLOADS)
def test_data_is_the_same_each_time(name):
    generate = WORKLOADS[name].generate
    assert list(generate(20_000)) == list(generate(20_000))


def test_other_bytes_are_noticed():
    with pytest.raises(BenchError, match="different bytes"):
        agreement.same_bytes(["echo", "1.0"], ["echo", "1.1"])


def test_a_checker_that_accepts_anything_is_noticed():
    with pytest.raises(BenchError, match="does not refuse"):
        agreement.refuses(["true"])


@pytest.mark.parametrize(
    "theirs", ['{"x": 1.25}', '{"x": "one"}', '{"y": 1.5}', "{}", '{"x": 1.5}\n{"x": 1.5}']
)
def test_other_values_are_noticed(theirs):
    ours = ["echo", '{"x": 1.5, "name": "a"}']
    agreement.same_values(ours, ["echo", '{"x": "1.50"}'], agreement.json_lines)
    with pytest.raises(BenchError, match="where Bellows reads"):
        agreement.same_values(ours, ["echo", theirs], agreement.json_lines)


def row(table, target, memory=Memory.BOUNDED, peak=2e6):
    """Bellows reads ten times as much in twice the time."""
    return Row(
        table,
        "xyz",
        "xml",
        Result("Bellows", 10**7, 1.0, peak),
        Result("awk", 10**6, 0.5, 2e6),
        target,
        memory,
    )


@pytest.mark.parametrize(
    ("result", "verdict"),
    [
        (row(RATES, 5), "yes"),
        (row(RATES, 5.1), "**no**"),
        (row(RATES, None), ""),
        (row(TIMES, 2), "yes"),
        (row(TIMES, 1.9), "**no**"),
        (row(RATES, 5, peak=32e6), "**no** (memory)"),
        (row(RATES, 5, Memory.ANY, peak=32e6), "yes"),
        (row(TIMES, 2, Memory.SAME, peak=4e6), "**no** (memory)"),
    ],
)
def test_verdicts(result, verdict):
    assert result.verdict() == verdict


def test_the_mean_takes_each_workloads_fastest_peer(capsys):
    results = Report(1, 5)
    for workload, seconds in ("a", 2.0), ("a", 9.0), ("b", 8.0):
        results.add(
            Row(RATES, workload, "arrow", Result("Bellows", 1, 1.0), Result("x", 1, seconds), 1, Memory.ANY)
        )
    results.add_mean(["a", "b", "c"], 2)
    assert "mean" not in capsys.readouterr().out
    results.add_mean(["a", "b"], 2)
    assert "4.00 times as fast" in capsys.readouterr().out


def test_only_the_tables_of_the_page_are_replaced():
    page = Path(shutil.copy(report.PAGE, "."))
    before = page.read_text()
    results = Report(1, 5)
    results.add(row(RATES, 3))
    results.update(page)
    after = page.read_text()
    assert after.startswith(before.partition(report.BEGIN)[0])
    assert after.endswith(
        "| xyz | 10.0 MB | xml | 10.0 MB/s | 1.0 | 2.00 MB | awk | 2.00 MB/s | 2.00 MB | 5.00 | 3 | yes |\n\n"
        + report.END
        + before.partition(report.END)[2]
    )


def test_an_unknown_workload_is_refused_with_the_choices():
    done = run(sys.executable, ROOT / "tools/bench", "-w", "png")
    assert done.returncode == 2
    assert b"'png' is not one of 2007, xyz, gro" in done.stderr
