// Going into a block that has a layout of its own, and out again.
#include "compiler/generate/generator.h"

static bool same_marks(const Mark *a, const Mark *b) {
    while (a && b && slice_equal(a->text, b->text)) {
        a = a->next;
        b = b->next;
    }
    return !a && !b;
}

// Where `wrap` ends, its last line must be used up. So too where `join` or `fold` changes, for the line was
// put together when it was opened.
void change_layout(Generator *generator, const Settings *from, const Settings *to) {
    if (wraps(from) && (!wraps(to) || !same_marks(from->marks[LAYOUT_JOIN], to->marks[LAYOUT_JOIN]) ||
                        !same_marks(from->folds, to->folds))) {
        emit(generator, OP_END_LINE);
    }
}

static void take_down_fields(Generator *generator, Mark *marks) {
    Span place = generator->place;
    for (Mark *mark = marks; mark; mark = mark->next) {
        if (mark->field) {
            mark->snapshot = index_of(generate_snapshot(generator, mark->field));
        }
    }
    generator->place = place;
}

void generate_delimiter(Generator *generator) {
    const Mark *delimiter = generator->settings->delimiter_field;
    if (delimiter) {
        Span place = generator->place;
        generator->place = delimiter->field->span;
        emit2(generator, OP_DELIMIT, generator->layout, register_operand(delimiter->snapshot));
        generator->place = place;
    }
}

OuterLayout adopt_settings(Generator *generator, const Settings *settings) {
    OuterLayout outer = {generator->settings, generator->layout, generator->registers_in_use,
                         generator->call_count};
    if (settings->delimiter_field != outer.settings->delimiter_field) {
        take_down_fields(generator, settings->delimiter_field);
    }
    if (settings->nulls != outer.settings->nulls) {
        take_down_fields(generator, settings->nulls);
    }
    generator->settings = settings;
    generator->layout = layout_number(generator, settings);
    if (generator->layout != outer.layout) {
        generate_delimiter(generator);
    }
    return outer;
}

void restore_settings(Generator *generator, OuterLayout outer) {
    bool changes = generator->layout != outer.layout;
    generator->settings = outer.settings;
    generator->layout = outer.layout;
    generator->registers_in_use = outer.registers_in_use;
    // A call may have come back to this very block, with another delimiter.
    if (changes && generator->call_count != outer.call_count) {
        generate_delimiter(generator);
    }
}

OuterLayout begin_layout(Generator *generator, const Settings *settings) {
    OuterLayout outer = adopt_settings(generator, settings);
    change_layout(generator, outer.settings, settings);
    if (generator->layout != outer.layout) {
        emit1(generator, OP_LAYOUT, generator->layout);
    }
    return outer;
}

void end_layout(Generator *generator, OuterLayout outer) {
    change_layout(generator, generator->settings, outer.settings);
    if (generator->layout != outer.layout) {
        emit(generator, OP_END);
    }
    restore_settings(generator, outer);
}
