"""Puts questions to tests/values/driver.c."""

from helpers import BIN, output_of, run

DRIVER = BIN.parent / "tests" / "values" / "values_driver"


def ask(subject, questions):
    """One answer for each question, which is a tuple of words."""
    text = "".join("\x1f".join(map(str, (subject, *words))) + "\n" for words in questions)
    return output_of(run(DRIVER, input=text)).decode().split("\n")[:-1]


def assert_answers(subject, table):
    """Each row of `table` holds the words of a question, and last its answer."""
    assert table
    for row, answer in zip(table, ask(subject, [row[:-1] for row in table]), strict=True):
        assert answer == row[-1], row
