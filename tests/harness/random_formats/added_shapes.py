"""Statements with the shapes of the second language level. Each maker takes a Scope and gives a Piece."""

from . import items, lines, values
from .added_values import word_item
from .blocks import block, word_line
from .results import Each, Field, NamedEach, NamedRepeat, Record
from .scope import Piece, sequence


def marker_line(scope, text):
    return lines.line_of(scope, [Piece(f'"{text}"', lambda d: items.token(d, scope.layout, text) or [])])


def loop_to_marker(scope, head, body, finish):
    """`finish` makes the loop's nodes from those of each of its records."""
    text = scope.new_keyword()

    def write(document):
        records = [body.write(document) for _ in range(document.rng.randint(0, 4))]
        marker_line(scope, text).write(document)
        return finish(records)

    return Piece(f"each {head} end='{text}'\n{body.source}\nchae", write)


def any_word(scope, name):
    return word_line(scope, name, lambda document: values.word(document.rng))


def plain_list(scope):
    name = scope.new_name("r")

    def finish(records):
        return [Each(name + "s", name + "s", [Field(name, None, field.value) for (field,) in records])]

    return loop_to_marker(scope, name, any_word(scope, "$"), finish)


def glued(scope):
    name, glue = scope.new_name("r"), scope.rng.choice(["", "&é"])

    def finish(records):
        text = glue.join(field.value.text for record in records for field in record)
        return [Field(name, name, values.string(text))]

    body = sequence([any_word(scope, scope.new_name("w")) for _ in range(2)], "\n")
    return loop_to_marker(scope, f"{name} glue='{glue}'", body, finish)


def distinct(names):
    taken = []
    for name in names:
        choices = [name, *(f"{name}_{number}" for number in range(2, len(names) + 2))]
        taken.append(next(choice for choice in choices if choice not in taken))
    return taken


def random_name(rng):
    return rng.choice(["a", "a", "a_2", "é<&'", 'b"c'])


def named_by_key(scope):
    name, key = scope.new_name("r"), scope.new_name("#k")
    body = sequence([word_line(scope, key, lambda d: random_name(d.rng)), block(scope.record())], "\n")

    def finish(records):
        labels = distinct([record[0].value.text for record in records])
        children = [Record(name, label, record[1:]) for label, record in zip(labels, records, strict=True)]
        return [NamedEach(name + "s", name + "s", children)]

    return loop_to_marker(scope, f"{name} by={key}", body, finish)


def named_by_column(scope):
    name, column, count, header = scope.new_name("x"), scope.new_name("#c"), scope.rng.randint(1, 4), []
    heading = word_item(scope, "", lambda rng: (header.append(random_name(rng)) or header[-1], []))

    def write_header(document):
        header.clear()
        return [node for _ in range(count) for node in heading.write(document)]

    def write_row(document):
        cells = [(label, values.integer(document.rng)) for label in distinct(header)]
        for _, value in cells:
            document.gap(scope.layout)
            document.put(value.text)
        return [NamedRepeat(name, name, [Field(name, label, value) for label, value in cells])]

    pieces = [
        Piece(f"{column}{{{count}}}", write_header),
        Piece(f"{name}::Integer{{by={column}}}", write_row),
    ]
    return sequence([lines.line_of(scope, [piece]) for piece in pieces], "\n")


def merged(scope):
    mode, end = scope.rng.choice(["once", "first", "last"]), scope.new_keyword()
    names = {scope.new_keyword(): scope.new_name("w") for _ in range(3)}
    arms = {
        word: sequence([marker_line(scope, word), any_word(scope, name)], "\n")
        for word, name in names.items()
    }
    source = "else ".join(f'if next("{word}")\n{arm.source}\n' for word, arm in arms.items())

    def write(document):
        rng, found = document.rng, {}
        for word in rng.sample(list(arms), 2) if mode == "once" else rng.choices(list(arms), k=4):
            (field,) = arms[word].write(document)
            if mode == "last" or field.name not in found:
                found[field.name] = field.value
        marker_line(scope, end).write(document)
        return [Field(name, name, found.get(name)) for name in names.values()]

    return Piece(f"each {scope.new_name('r')} end='{end}' merge={mode}\n{source}fi\nchae", write)


def write_noise(scope, document, count):
    for _ in range(count):
        any_word(scope, "_").write(document)
    return []


def skipped(scope):
    text, count = scope.new_keyword(), scope.rng.randint(0, 3)
    ending = scope.rng.choice([f"num={count}", f'until=next("{text}")'])
    skip = Piece(f"skip {ending}", lambda document: write_noise(scope, document, count))
    return sequence([skip, marker_line(scope, text)], "\n")


def sought(scope):
    name, text = scope.new_name("r"), scope.new_keyword()
    record = block(scope.record(), marker_line(scope, text))
    body = Piece(record.source, lambda d: write_noise(scope, d, d.rng.randint(0, 2)) + record.write(d))

    def finish(records):
        return [Each(name + "s", name + "s", [Record(name, None, children) for children in records])]

    return loop_to_marker(scope, f'{name} seek=next("{text}")', body, finish)


def with_block(scope):
    body = block(scope)
    return Piece(f"with case={scope.layout.case}\n{body.source}\nhtiw", body.write)
