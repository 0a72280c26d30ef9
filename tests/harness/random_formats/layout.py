"""Random layout qualifiers."""

from dataclasses import dataclass, replace

BLOCK_COMMENT = "/* */"


@dataclass(frozen=True)
class Layout:
    delim: str = ""
    quote: str = ""
    escape: str = ""
    comment: tuple = ()
    join: str = ""
    wrap: bool = False
    punct: str = ""
    null: tuple = ()
    case: str = "exact"
    decimal: str = "."

    @property
    def line_comments(self):
        return [mark for mark in self.comment if mark != BLOCK_COMMENT]

    @property
    def has_columns(self):
        return not self.delim and not self.wrap

    def shares_lines_with(self, other):
        """Whether a change to `other` leaves a line as open, or as ended, as it was."""
        return self.wrap == other.wrap and not (self.wrap and (self.join or other.join) and self != other)


def qualifier(key, value):
    if isinstance(value, tuple):
        return " ".join(qualifier(key, member) for member in value or [""])
    if key in ("wrap", "case"):
        return f"{key}={'on' if value is True else value}"
    return f'{key}="\\t"' if value == "\t" else f"{key}='{value}'"


def random_changes(rng, outer):
    offers = {
        "quote": rng.choice(['"', '"', "`"]),
        "comment": rng.choice([("#",), ("#", "!"), (BLOCK_COMMENT,), ("%", BLOCK_COMMENT), ()]),
        "join": rng.choice("\\~"),
        "null": rng.choice([("N/A",), ("-99999999", "?")]),
        "case": "ignore" if outer.case == "exact" else "exact",
    }
    if outer.wrap and outer.join:  # a line is joined as it begins, so what bears on that cannot change in it
        del offers["quote"], offers["comment"]
    if outer.delim != ",":
        offers["decimal"] = ","
    changes = {key: value for key, value in offers.items() if rng.random() < 0.25}
    if outer.has_columns and rng.random() < 0.5:
        changes |= random_splitting(rng, replace(outer, **changes))
    layout = replace(outer, **changes)
    if layout.quote and not (outer.wrap and outer.join) and rng.random() < 0.3:
        changes["escape"] = "\\"
    return changes


def random_splitting(rng, layout):
    if layout.punct or rng.random() < 0.45:
        return rng.choice([{"wrap": True}, {"wrap": True, "punct": "()"}, {"punct": "():"}])
    delim = rng.choice(";\t|" if layout.decimal == "," else ",,,;\t|")
    return {"delim": delim, "quote": layout.quote or rng.choice(['"', '"', ""])}


def random_layout(rng, outer):
    """A layout for the inside of `outer`, and the qualifiers that ask for it."""
    changes = random_changes(rng, outer)
    layout = replace(outer, **changes)
    if changes.get("delim") in (",", ";") and layout.quote == '"' and not outer.quote:
        del changes["quote"]  # it is the default
    return layout, "".join(" " + qualifier(key, value) for key, value in changes.items())
