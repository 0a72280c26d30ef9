"""The formats of earth science, navigation and radio engineering."""

import pytest
from gallery import fault, refusal, sample, table, tree


def header(value, label):
    return f"{value:60}{label}\n"


@pytest.mark.parametrize("name", ["version-1.2", "version-3.0", "no-version-section", "colon-in-value"])
def test_las_has_a_column_for_each_curve(name):
    rows = table("las@2", fault(f"las-{name}"))
    assert (rows["DEPT"], rows["GR"]) == (["10.0", "10.5"], ["55.5", "60.5"])
    assert table("las@2", fault(f"las-{name}"), "curve")["unit"] == ["M", "GAPI"]


@pytest.mark.parametrize(
    ("name", "entry"),
    [
        ("version-1.2", ("WELL", "", "TEST 1", "WELL")),
        ("colon-in-value", ("TIML", "hh:mm", "21:30", "time logged")),
    ],
)
def test_las_parts_a_header_line(name, entry):
    entries = table("las@2", fault(f"las-{name}"), "entry")
    assert tuple(entries[key][-1] for key in ("mnemonic", "unit", "value", "description")) == entry


def test_las_without_data_has_its_curves():
    data = fault("las-no-data-section")
    assert table("las@2", data, "curve")["name"] == ["DEPT", "GR"]
    assert table("las@2", data)["section"] == []


@pytest.mark.parametrize("name", ["rinexnav-version-2", "rinexnav-version-4"])
def test_rinexnav_names_its_values(name):
    message = tree("rinexnav@2", fault(name))["blocks"][0]["messages"][0]
    assert (message["satellite"], message["epoch"][:19]) == ("G07", "2020-01-01T00:00:00")
    assert (message["clock_bias"], message["eccentricity"], message["sqrt_a"]) == (1e-4, 0.01, 5153.5)


def test_rinexobs_version_2_goes_over_lines_that_may_be_blank():
    data = (
        header("     2.11           OBSERVATION DATA    G", "RINEX VERSION / TYPE")
        + header("     6    C1    L1    L2    P2    S1    S2", "# / TYPES OF OBSERV")
        + header("", "END OF HEADER")
        + " 24  3  5  6  0  0.0000000  0 13"
        + "".join(f"G{prn:2}" for prn in range(1, 13))
        + f"\n{'':32}R13\n"
        + "  21500400.125 7\n\n" * 12
        + "\n        44.500\n"
    )
    rows = table("rinexobs", data)
    assert rows["satellite"][::6] == ["G01", "G07", "R13"]
    assert (rows["obs.C1.value"][-2:], rows["obs.S2.value"][-2:]) == (["21500400.125", ""], ["", "44.500"])


WRAPPED = "~V\nWRAP. YES :\n~W\nNULL. -9 :\n~C\nD.M :\nA. :\nB. :\n~A\n1\n2 -9.0\n2\n4 5\n"
THREE_PORTS = "# Hz RI\n1 11 0 12 0 13 0\n21 0 22 0 23 0\n31 0 32 0 33 0\n"
LOWER = "[Version] 2.0\n# Hz RI\n[Number of Ports] 2\n[Number of Frequencies] 1\n[Matrix Format] Lower\n"
LOWER += "[Network Data]\n1 11 0\n21 0 22 0\n[End]\n"


@pytest.mark.parametrize(
    ("edition", "data", "column", "cells"),
    [
        ("las@2", fault("las-text-in-data"), "TIME", ["08:00:00", "08:00:30"]),
        ("las@2", WRAPPED, "B", ["", "5"]),
        ("las@2", sample("las@2", r" +-999\.25\n", "-999.25\n"), "RHOB", ["2412.5", "", "2466.0"]),
        ("las@2", sample("las@2", r"71\.85", "n/a"), "RHOB", ["2412.5", "", "2466.0"]),
        ("asc@2", fault("asc-header-order"), "3", ["3", "6"]),
        ("epw@2", fault("epw-extra-location-field"), "dry_bulb", ["5.5"]),
        ("sp3@2", fault("sp3-no-eof"), "clock", ["12.500000"]),
        ("sp3@2", fault("sp3-compress-Z"), "x", ["15000.000000"]),
        (
            "sp3@2",
            fault("sp3-no-eof").replace(b"*  2020  1  1  0  0", b"*  2020  2 29 23 60"),
            "epoch.time",
            ["2020-03-01T00:00:00"],
        ),
        (
            "sp3@2",
            sample("sp3@2", r"PG01.{42}", "PG01" + "      0.000000" * 3),
            "x",
            ["", "-21044.902761", "15102.664021", "-21630.377415"],
        ),
        (
            "sp3@2",
            sample("sp3@2", r"PG02.{42}", "PG02" + "      0.000000" * 3),
            "satellite",
            ["G01", "G01", "G02"],
        ),
        ("tle@2", sample("tle@2", "^", "0 "), "name", ["EXAMPLESAT 1", ""]),
        (
            "tle@2",
            sample("tle@2", r"24065\.25862269", "57277.50000000"),
            "epoch",
            ["1957-10-04T12:00:00Z", "2024-03-05T12:15:01.999584Z"],
        ),
        ("touchstone", THREE_PORTS, "S23_real", ["23"]),
        ("touchstone", LOWER, "S21_real", ["21"]),
    ],
)
def test_variant_is_read(edition, data, column, cells):
    assert table(edition, data)[column] == cells


@pytest.mark.parametrize(
    ("edition", "data", "words"),
    [
        ("las@2", sample("las@2", r" +2466\.0", ""), "a value for each curve"),
        ("las@2", sample("las@2", r"2466\.0", "2466.0 1"), "a value for each curve"),
        ("las@2", sample("las@2", r"71\.85 +-", "71.85"), "a value for each curve"),
        ("las@2", WRAPPED[:-3], "end of the file"),
        ("las@2", "LASF\n", "LiDAR"),
        ("asc@2", sample("asc@2", r" -9999\n$", "\n"), "end of the file"),
        ("epw@2", sample("epw@2", r",0\.0510,0,88,0\.200,0\.0,1\.0", ""), "32 to 35 columns"),
        ("sp3@2", sample("sp3@2", r"PG02 -21630.*\nEOF\n", ""), "cut short"),
        ("sp3@2", sample("sp3@2", "       2 ORBIT", "       3 ORBIT"), "as many epochs"),
        ("rinexnav@2", fault("rinexnav-version-2")[:-25], "cut short"),
        ("rinexnav@2", sample("rinexobs"), "read it as rinexobs"),
        ("rinexobs", sample("rinexnav@2"), "read it as rinexnav"),
        ("rinexobs", sample("rinexobs", "0  2\n", "0  3\n"), "fewer satellites"),
        ("rinexobs", sample("rinexobs", r"4\.500\n$", ""), "cut short"),
        ("rinexobs", header("1.0                 COMPACT RINEX FORMAT", "CRINEX VERS   / TYPE"), "compact"),
        ("ghcnd@2", sample("ghcnd@2", "202402", "202302"), "does not have"),
        ("nmea", sample("nmea", r",,,\*..\n$", ""), "cut short"),
        ("nmea", sample("nmea", ",N,", ",,"), "N or S"),
        ("igc", sample("igc", "0909\n", "09\n"), "cut short"),
        ("igc", sample("igc", "HFDTE.*\n", ""), "HFDTE"),
        ("touchstone", THREE_PORTS.replace(" 33 0", ""), "square matrix"),
        ("touchstone", LOWER.replace("ies] 1", "ies] 2"), "Number of Frequencies"),
        ("worldfile", "1\n2\n3\n6\n0\n0\n", "no area"),
    ],
)
def test_bad_file_is_refused_with_its_cause(edition, data, words):
    assert words in refusal(edition, data)
