"""A table's first rows as HTML."""

from collections.abc import Mapping, Sequence
from html import escape

SHOWN_ROWS, SHOWN_COLUMNS, SHOWN_CHARACTERS = 10, 50, 60


def cell(tag: str, value: object) -> str:
    text = "" if value is None else str(value)
    text = text if len(text) <= SHOWN_CHARACTERS else text[:SHOWN_CHARACTERS] + "…"
    visible = "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)
    # A notebook would set text between two dollar signs as mathematics.
    return f"<{tag}>{escape(visible).replace('$', '<span>$</span>')}</{tag}>"


def line(tag: str, values: Sequence[object]) -> str:
    shown = [*values[:SHOWN_COLUMNS], *["…"] * (len(values) > SHOWN_COLUMNS)]
    return f"<tr>{''.join(cell(tag, value) for value in shown)}</tr>"


def html_of(name: str, rows: Sequence[Mapping[str, object]], failure: Exception | None) -> str:
    """With one row more than it shows, it says that there are more."""
    extent = f"the first {SHOWN_ROWS} rows" if len(rows) > SHOWN_ROWS else f"{len(rows)} in all"
    head = line("th", list(rows[0])) if rows else ""
    body = "".join(line("td", list(row.values())) for row in rows[:SHOWN_ROWS])
    note = f"<pre>{escape(str(failure))}</pre>" if failure else f"<p>{escape(name)}: {extent}</p>"
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>{note}"
