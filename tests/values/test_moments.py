"""Dates and times against Python's datetime."""

import random
from datetime import datetime, timedelta, timezone

from values_driver import ask, assert_answers

DATE, TIME, DATETIME = range(3)
EPOCH = datetime(1970, 1, 1)
MICROSECOND = timedelta(microseconds=1)
FORMS = {
    DATE: ["%Y-%m-%d", "%d.%m.%y", "%Y%j", "%Y%m%d", "%a, %d %b %Y", "%d%b%y"],
    TIME: ["%H:%M:%S", "%I:%M %p", "%H%M%S.%f", "%H%%%M"],
    DATETIME: ["%d/%b/%Y:%H:%M:%S %z", "%Y%m%d%H", "%a %b %d %I:%M:%S,%f %p %Y", "%y%j %H%M%z"],
}


def random_moment(rng):
    moment = datetime(1000, 1, 2) + rng.randrange(8999 * 365 * 86400 * 10**6) * MICROSECOND
    return moment.replace(tzinfo=timezone(timedelta(minutes=rng.randint(-1439, 1439))))


def answer_for(kind, moment, places="seconds"):
    if kind == TIME:
        moment = datetime.combine(EPOCH, moment.time())
    text = moment.isoformat(timespec=places)
    since = moment.replace(tzinfo=None) - EPOCH - (moment.utcoffset() or timedelta())
    return f"{[text[:10], text[11:], text][kind]} {since // MICROSECOND}|"


def test_forms_agree_with_strptime():
    rng = random.Random(1)
    table = []
    for kind, forms in FORMS.items():
        for form in forms * 200:
            moment = random_moment(rng)
            text = rng.choice([str, str.upper, str.lower])(moment.strftime(form))
            places = "microseconds" if "%f" in form else "seconds"
            table.append((kind, form, text, answer_for(kind, datetime.strptime(text, form), places)))
    assert_answers("moment", table)


def test_the_calendar():
    years = [0, 1, 4, 100, 1582, 1900, 1969, 2000, 2023, 2024, 9999]
    days = [(year, month, day) for year in years for month in range(14) for day in range(33)]
    answers = ask("moment", [(DATE, "", "{:04}-{}-{}".format(*day)) for day in days])
    for day, answer in zip(days, answers, strict=True):
        try:
            assert answer == answer_for(DATE, datetime(*day))
        except ValueError:
            assert answer.startswith("no: ") and answer != "no: shape", day


def test_seconds_since_1970():
    rng = random.Random(2)
    first, last = -62135596800, 253402300799
    table = []
    for seconds in [first, last, -1, 0, *(rng.randint(first, last) for _ in range(3000))]:
        answer = f"{(EPOCH + timedelta(seconds=seconds)).isoformat()}Z {seconds * 10**6}|"
        table.append((DATETIME, "%s", seconds, answer))
    outside = "no: as seconds since 1970, it is outside the years 1 to 9999"
    assert_answers(
        "moment", table + [(DATETIME, "%s", seconds, outside) for seconds in (first - 1, last + 1)]
    )


def test_how_far_a_field_reaches():
    assert_answers(
        "moment",
        [
            (DATE, "", "1970-1-1T00", "1970-01-01 0|T00"),
            (DATE, "", "1970-01-011", "no: shape"),
            (DATE, "", "1970-01-01.5", "no: shape"),
            (DATE, "", "1970-01-01.", "1970-01-01 0|."),
            (DATE, "%d.%m.%y", "31.02.1970", "no: shape"),
            (DATE, "%Y%m%d", "1970011", "no: shape"),
            (DATE, "%Y %d %b", "1970 \t 1 January!", "1970-01-01 0|!"),
            (DATE, "%Y %d %b", "1970 1 Janu", "no: shape"),
            (DATE, "%Y%j", "2023366", "no: that year has the days 1 to 365"),
            (DATE, "%a %Y%j", "Fri 1970001", "no: that date is on another day of the week"),
            (TIME, "", "0:0: x", "00:00:00 0|: x"),
            (TIME, "", "0:0:0,5", "00:00:00 0|,5"),
            (TIME, "", "0:0:0.1234567890123", "00:00:00.1234567890123 123456|"),
            (TIME, "", "24:00", "no: hours end at 23"),
            (TIME, "", "23:60", "no: minutes end at 59"),
            (TIME, "", "23:59:60", "no: seconds end at 59"),
            (TIME, "%I %p", "0 am", "no: with AM or PM, hours go from 1 to 12"),
            (DATETIME, "", "1970-01-01 01:00+01 x", "1970-01-01T01:00:00+01:00 0| x"),
            (DATETIME, "", "1970-01-01 00:00-x", "1970-01-01T00:00:00 0|-x"),
            (DATETIME, "", "1970-01-01 00:00Zoo", "no: shape"),
            (DATETIME, "", "1970-01-01 00:00+24:00", "no: a zone's offset ends at 23:59"),
            (DATETIME, "%s.%f", "1.50", "1970-01-01T00:00:01.50Z 1500000|"),
            (DATETIME, "%s.%f", "-1.5", "no: seconds before 1970 cannot have a fraction"),
        ],
    )


def test_bad_forms():
    bad = {
        DATE: [
            "%b %d",
            "%Y %d",
            "%Y %m",
            "%Y%j%d",
            "%Y%y%j",
            "%Y%j%H",
            "%Y%j%z",
            "%s",
            "%Y%j%",
            "%Y %B %d",
            " ",
        ],
        TIME: ["%I:%M", "%H %p", "%M:%S", "%H %S", "%H:%M.%f", "%H%z", "%H %a", "%S.%f%M%H"],
        DATETIME: ["%Y%j", "%H:%M", "%s %z", "%s%f", "%s %Y"],
    }
    questions = [(kind, form, "x") for kind, forms in bad.items() for form in forms]
    for question, answer in zip(questions, ask("moment", questions), strict=True):
        assert answer != "no: shape", question


def test_order():
    rng = random.Random(3)
    table = [
        ("2024-01-01 0:0:0.50", "2024-01-01 0:0:0.5", "= 0"),
        ("2024-01-01 0:0:0.000000000001", "2024-01-01 0:0", "> 1"),
        ("2024-01-01 0:0:0.123456000", "2024-01-01 0:0Z", "? 0"),
    ]
    for _ in range(1000):
        a = random_moment(rng)
        b = (
            a.astimezone(random_moment(rng).tzinfo)
            + rng.randint(-1, 1) * 10 ** rng.randrange(11) * MICROSECOND
        )
        table.append((a.isoformat(), b.isoformat(), "<=>"[(a > b) + (a >= b)] + " 0"))
    assert_answers("order", table)
