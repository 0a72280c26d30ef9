"""Lines with the values of the second language level. Each maker takes a Scope and gives a Piece."""

import datetime
from decimal import Decimal

from . import items, lines, values
from .results import Field, Number, Record, Repeat
from .scope import Piece, sequence

FORMS = {
    "Date": ["%Y-%m-%d", "%d.%m.%Y", "%d %b %Y", "%Y%j"],
    "Time": ["%H.%M.%S", "%I.%M.%S %p"],
    "DateTime": ["%Y%m%d%H%M%S", "%a %d/%b/%Y %H.%M.%S"],
}


def number(text):
    return values.Value(text, text, Number(text))


def word_item(scope, source, make):
    """`make` takes the generator, and gives the text in the data and the nodes that it means."""

    def write(document):
        text, nodes = make(document.rng)
        document.gap(scope.layout)
        document.put(text)
        return nodes

    return Piece(source, write)


def moment(scope):
    name, kind = scope.new_name("d"), scope.rng.choice(list(FORMS))
    form = scope.rng.choice(FORMS[kind])
    scope.description.types.append(f"{name} {kind} form='{form}'")

    def make(rng):
        time = datetime.datetime(1000, 1, 1) + datetime.timedelta(seconds=rng.randrange(8000 * 365 * 86400))
        part = {"Date": time.date(), "Time": time.time(), "DateTime": time}[kind]
        return time.strftime(form), [Field(name, name, values.string(part.isoformat()))]

    return word_item(scope, name, make)


def overpunched(cents):
    return f"{abs(cents) // 10:05}" + ("}JKLMNOPQR" if cents < 0 else "{ABCDEFGHI")[abs(cents) % 10]


def spelled(scope):
    name, point = scope.new_name("m"), scope.layout.decimal

    def with_trailing_sign(cents):
        return f"{abs(cents) // 100:_}{point}{abs(cents) % 100:02}" + "-" * (cents < 0)

    qualifiers, spell = scope.rng.choice(
        [("scale=2 sign=overpunch", overpunched), ("thousands='_' sign=trailing", with_trailing_sign)]
    )
    scope.description.types.append(f"{name} Float {qualifiers}")

    def make(rng):
        cents = rng.choice([-1, 1]) * rng.randrange(10**5, 10**12)
        return spell(cents), [Field(name, name, number(str(Decimal(cents).scaleb(-2))))]

    return word_item(scope, name, make)


def auto(scope):
    name = scope.new_name("a")

    def make(rng):
        value = rng.choice(
            [values.whole_number(rng.randint(-999, 999)), values.string(f"0{rng.randrange(99)}")]
        )
        return value.text, [Field(name, name, value)]

    return word_item(scope, f"{name}::Auto", make)


def size_with_unit(scope):
    name = scope.new_name("p")

    def make(rng):
        size, unit = values.whole_number(rng.randrange(10**6)), rng.choice(["", "é", "mx"])
        parts = [Field("n", "n", size), Field("unit", "unit", values.string(unit) if unit else None)]
        return size.text + unit, [Record(name, name, parts)]

    return word_item(scope, name + r"::(n::Integer~'\d+' unit?~'é|m[xy]')", make)


def list_in_a_word(scope):
    name = scope.new_name("p")

    def make(rng):
        members = [values.whole_number(rng.randrange(100)) for _ in range(rng.randint(1, 4))]
        listed = Repeat("v", "v", [Field("v", None, member) for member in members])
        return "++".join(member.text for member in members), [Record(name, name, [listed])]

    return word_item(scope, f"{name}::(delim='++' v::Integer...)", make)


def added_line(scope):
    makers = scope.rng.choices(
        [moment, spelled, auto, size_with_unit, list_in_a_word], k=scope.rng.randint(1, 3)
    )
    return lines.line_of(scope, [*(make(scope) for make in makers), items.present_field(scope)])


def computed(scope):
    kept, read = scope.new_name("#k"), []

    def make(rng):
        read.append(rng.randint(-99, 99))
        return str(read[-1]), []

    element = word_item(scope, "", make)

    def write_three(document):
        read.clear()
        return [node for _ in range(3) for node in element.write(document)]

    def field(expression, evaluate):
        name = scope.new_name("c")
        return Piece(f"{name} = {expression}", lambda _document: [Field(name, name, evaluate())])

    pieces = [
        lines.line_of(scope, [Piece(f"{kept}::Integer{{3}}", write_three)]),
        field(f"{kept}[4] ?? -{kept}[1]", lambda: values.whole_number(-read[0])),
        field(f"floor({kept}[2] / 8.0)", lambda: values.whole_number(read[1] // 8)),
        field(f"{kept} / 4.0 + 100", lambda: number(f"{read[2] / 4 + 100:g}")),
        field(
            f"replace(concat({kept}[1], '<', {kept}), '-', 'é')",
            lambda: values.string(f"{read[0]}<{read[2]}".replace("-", "é")),
        ),
    ]
    return sequence(pieces, "\n")
