"""`if` and `check`. Each maker takes a Scope and gives a Piece."""

from textwrap import indent

from . import items, lines, values
from .blocks import block, keyword_line, untyped_word, word_line
from .comparisons import Comparison
from .expressions import Variable, random_test
from .results import Field, Repeat
from .scope import Piece, sequence


def if_statement(tests, arms, choose):
    """An arm more than there are tests is the `else`. `choose` gives an arm's index, or the next if none."""
    heads = [f"{'else if' if index else 'if'} {test}" for index, test in enumerate(tests)] + ["else"]
    source = "".join(f"{head}\n{indent(arm.source, '  ')}\n" for head, arm in zip(heads, arms, strict=False))

    def write(document):
        index = choose()
        return arms[index].write(document) if index < len(arms) else []

    return Piece(source + "fi", write)


def if_computed(scope):
    rng = scope.rng
    variables = [Variable(scope, lambda: rng.randint(-5, 5)) for _ in range(rng.randint(1, 2))]
    header = lines.line_of(scope, [variable.piece for variable in variables])
    tests = [random_test(rng, variables) for _ in range(rng.randint(1, 3))]
    arms = scope.arms([block] * (len(tests) + rng.randint(0, 1)))

    def choose():
        return [*(test.evaluate() for test in tests), True].index(True)

    return sequence([header, if_statement([test.source for test in tests], arms, choose)], "\n")


def if_keyword(scope):
    words = [scope.new_keyword() for _ in range(scope.rng.randint(1, 3))]
    makers = [lambda arm, word=word: block(arm, keyword_line(arm, word)) for word in words]
    arms = scope.arms([*makers, block])
    return if_statement([f'next("{word}")' for word in words], arms, lambda: scope.rng.randrange(len(arms)))


def if_type(scope):
    def arm_of(text):
        return lambda arm: block(arm, word_line(arm, arm.new_name("w"), lambda _document: text))

    arms = scope.arms([arm_of("-12"), arm_of(f"1{scope.layout.decimal}5"), arm_of("1x")])
    return if_statement(["next(Integer)", "next(Float)"], arms, lambda: scope.rng.randrange(3))


def if_string(scope):
    name, words, chosen = scope.new_name("s"), ["abc", "éßж𝄞", "abd"], []

    def choose_word(document):
        chosen.append(document.rng.randrange(3))
        word = words[chosen[-1]]
        return document.in_any_case(scope.layout, word) if word.isascii() else word

    header = word_line(scope, name, choose_word)
    tests = [f"{name} == 'abc'", f"len({name}) == 4"]
    return sequence([header, if_statement(tests, scope.arms([block] * 2), chosen.pop)], "\n")


def if_compared(scope):
    comparison = Comparison(scope)
    header = lines.line_of(scope, comparison.pieces, last_may_be_empty=True)
    arms = scope.arms([lines.plain_line] * 2)
    return sequence([header, if_statement([comparison.source], arms, lambda: not comparison.holds())], "\n")


def if_alone(scope):
    """Whether a number is alone on its line."""

    def arm_of(count):
        return lambda arm: lines.line_of(
            arm, [untyped_word(arm, arm.new_name("w"), lambda _: "7") for _ in range(count)]
        )

    arms = scope.arms([arm_of(1), arm_of(2)])
    return if_statement(['next(Integer "")'], arms, lambda: scope.rng.randrange(2))


def if_blank(scope):
    def not_blank(arm):
        first = Piece("", lambda document: setattr(document, "no_filler", True) or [])
        return sequence([first, lines.solid_line(arm)], "")

    return if_statement(
        ['next("")'], scope.arms([lines.blank_line, not_blank]), lambda: scope.rng.randrange(2)
    )


def checked_line(scope):
    """`count` passes over missing values, and starts again with each repeat."""
    name, present = scope.new_name("p"), []

    def write_values(document):
        members = [
            document.rng.choice([None, values.whole_number(document.rng.randint(0, 9))]) for _ in "abc"
        ]
        present[:] = filter(None, members)
        for value in members:
            items.token(document, scope.layout, value.text if value else "0-")
        return [Repeat(name, name, [Field(name, None, value) for value in members])]

    scope.description.types.append(f"{name} Integer null='0-'")
    count = Variable(scope, lambda: len(present) * 100 + sum(int(value.text) for value in present))
    line = lines.line_of(scope, [Piece(name + "{3}", write_values), count.piece])
    test = f"check {count.name} == count({name}) * 100 + sum({name})"
    return sequence([line, Piece(test, lambda _document: [])], "\n")
