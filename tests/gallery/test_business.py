"""Business data, logs and settings: what real writers write, and what must be refused."""

import pytest
from gallery import fault, refusal, sample, table, tree


def assert_columns(found, expected):
    assert {name: found[name] for name in expected} == expected


DEBIT = {"amount": ["-12.50"], "value_date": ["2020-01-02"]}
CREDIT = {"amount": ["12.5"], "direction": ["credit"], "account": ["111222"]}
FAULTS = [
    ("csv@2", "csv-semicolon", {"day": ["1", "2"], "rain": ["0.5", ""], "wind": ["12", "7"]}),
    ("csv@2", "csv-one-column", {"level": ["4.25", "3.75"]}),
    ("ach@2", "ach-no-line-ends", CREDIT),
    ("ach@2", "ach-adv-batch", CREDIT),
    ("ach@2", "ach-not-utf8", {**CREDIT, "name": ["Café Test"]}),
    ("ach@2", "ach-iatcor-columns", {"account": ["111222"], "amount": ["0"]}),
    ("mt940@2", "mt940-bank-header", DEBIT),
    ("mt940@2", "mt940-ns-field", DEBIT),
    ("mt940@2", "mt940-not-utf8", {**DEBIT, "information": ["Café"]}),
    ("mt940@2", "mt940-envelope-lines", {"amount": ["25.50"], "information": ["mooring fee"]}),
    ("srt@2", "srt-no-index", {"start": ["1.000", "3.000"], "text": ["Hello", "Goodbye"]}),
    ("diff@2", "diff-cr-dropped", {"change": ["removed", "added"], "text": ["alpha\r", "alpha"]}),
    ("diff@2", "diff-lone-cr", {"text": ["first", "plain", "left\rright"]}),
    ("accesslog@2", "accesslog-user-space", {"user": ["ada7", "harbour master"], "status": ["200", "401"]}),
]


@pytest.mark.parametrize(("edition", "name", "expected"), FAULTS, ids=[row[1] for row in FAULTS])
def test_fault_gives_its_right_result(edition, name, expected):
    assert_columns(table(edition, fault(name)), expected)


def test_first_edition_of_ach_reads_the_columns_of_iatcor():
    assert table("ach", fault("ach-iatcor-columns"), "entry")["account"] == ["111222"]


@pytest.mark.parametrize("edition", ["ach", "ach@2"])
def test_ach_padded_by_bytes_is_refused(edition):
    assert "94 characters" in refusal(edition, fault("ach-utf8-bytes"))


def test_last_field_86_belongs_to_the_statement():
    (statement,) = tree("mt940@2", fault("mt940-envelope-lines"))["statements"]
    assert (statement["closing_balance"], statement["information"]) == (125.5, "/SUM/0/1/0,00/25,50/")


@pytest.mark.parametrize(
    ("data", "rows", "title"),
    [
        ("a\tb, c\n1\t007\n", [{"a": 1, "b, c": "007"}], []),
        ("a|b\n1|x\n", [{"a": 1, "b": "x"}], []),
        ("P(a|b),c\n1,2\n", [{"P(a|b)": 1, "c": 2}], []),
        ("sep=,\na;b,c\n1,2\n", [{"a;b": 1, "c": 2}], []),
        ("price, EUR;n\n1,5;1.234\n", [{"price, EUR": 1.5, "n": "1.234"}], []),
        ("Tides,,\n,,\nPort: Dover\n\na,b\n1,2\n", [{"a": 1, "b": 2}], ["Tides", "Port: Dover"]),
    ],
)
def test_csv_finds_its_separator_and_its_title(data, rows, title):
    assert tree("csv@2", data) == {"rows": rows, "title": title}


@pytest.mark.parametrize(
    ("edition", "pattern", "replacement", "column", "first"),
    [
        ("mt940@2", "2403050305", "2312310102", "entry_date", "2024-01-02"),
        ("mt940@2", "2403050305", "2302300301", "value_date", "2023-02-28"),
        ("mt940@2", "D89,90", "RC89.90", "amount", "-89.90"),
        ("srt@2", "at dawn", "at\n\ndawn", "text", "The ferry leaves at\n\ndawn."),
        ("accesslog@2", "^", "example.org:443 ", "host", "192.0.2.14"),
        ("accesslog@2", "/tides/today", "/HTTP/a b", "request.target", "/HTTP/a b"),
        ("diff@2", "^", "Subject: metres\n\n---\n\n", "old_line", "3"),
        ("bai2", "USD", "JPY", "amount", "-8990"),
        ("bai2", "120000,1,/", "120000,1,,/", "amount", "-89.9"),
        ("ical", "\nSUMMARY:Low", "\n\nsummary:High", "summary", "High water, North pier"),
        ("vcard", "FN:Harbour Office", "FN;QUOTED-PRINTABLE:Har=\nbour\n", "fn", "Harbour"),
        ("javalog", r"^.*Gauge: ", "[2024-03-05 06:12:45,120] INFO ", "message", "reading gauge 2"),
        ("syslog", "^", "<34>", "severity", "2"),
    ],
)
def test_variant_is_read(edition, pattern, replacement, column, first):
    assert table(edition, sample(edition, pattern, replacement))[column][0] == first


@pytest.mark.parametrize(
    ("edition", "old", "new"),
    [("x12", "\n", ""), ("x12", "~", ""), ("x12", "*", "|"), ("edifact", "\n", ""), ("hl7", "\n", "\r")],
)
def test_separators_do_not_change_the_table(edition, old, new):
    assert table(edition, sample(edition).replace(old, new)) == table(edition, sample(edition))


@pytest.mark.parametrize(
    ("edition", "pattern", "replacement", "cause"),
    [
        ("csv@2", "(?s).*", "level\n4,25\n3,75\n", "the header has one"),
        ("csv@2", "(?s).*", "Dear all\nthe ferry leaves at dawn\n", "no header"),
        ("ach@2", "0000008000BERTH", "0000008001BERTH", "the batch totals differ"),
        ("ach@2", "705.*\n", "", "another number of entries"),
        ("ach@2", "622000000026", "622000000036", "the entry hash"),
        ("mt940@2", "(?s):62F.*", "", '":62"'),
        ("mt940@2", ":60F", ":34F", "MT942"),
        ("srt@2", "\n\n2", "\n2", "a blank line is missing"),
        ("webvtt", "fog\n", "fog\n\n", "not a cue"),
        ("diff@2", r"\+1\.5\n", "+1.5\n+1.6\n", "more lines than its header says"),
        ("diff@2", r"(?s)\+1\.5.*", "", "differs from the sizes"),
        ("diff@2", "(?s)@@.*", "", "expected a hunk"),
        ("x12", "CTT", "BIN", "binary segments"),
        ("diff@2", "--git", "--cc", "combined diffs"),
        ("deb822@2", "Source", " Source", "no field has begun"),
        ("syslog", "<165>", "<200>", "at most 191"),
        ("logfmt", "^", "Started ", "key=value"),
        ("ini", r"(?s)\[station.*", "", "no [section]"),
        ("x12", "CTT.*\n", "", "another number of segments"),
        ("x12", r"GE\*1\*12", "GE*1*13", "control numbers"),
        ("edifact", "BGM.*\n", "", "another number of segments"),
        ("edifact", "UNZ.*\n", "", "ends before"),
        ("hl7", r"\^~", "$~", "separators other than"),
        ("bai2", "8990", "8991", "control total"),
        ("qif", r"\^\n$", "", '"^"'),
        ("ical", "END:VCALENDAR\n", "", "ends before"),
        ("vcard", "END:VCARD\n", "", "before the last one has ended"),
    ],
)
def test_refusal_names_its_cause(edition, pattern, replacement, cause):
    assert cause in refusal(edition, sample(edition, pattern, replacement))
