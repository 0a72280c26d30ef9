// Data lines, and next(): which line of the file they open.
#include "compiler/generate/generator.h"

static bool has_raw(Items items) {
    for (const Item *item = items.first; item; item = item->next) {
        if (item->type == NODE_RAW || (item->kind != ITEM_PARTS && has_raw(item->items))) {
            return true;
        }
    }
    return false;
}

// The strictest mode that any of the items asks for.
static LineMode mode_of_items(Items items) {
    LineMode mode = LINE_ANY_OR_END;
    for (const Item *item = items.first; item; item = item->next) {
        LineMode own = item_is_text(item) ? LINE_ANY : LINE_NONBLANK;
        if (item->kind == ITEM_GROUP) {
            own = mode_of_items(item->items);
        } else if (item->kind == ITEM_OPTION || item->text.length == 0) {
            own = LINE_ANY_OR_END;
        }
        mode = own < mode ? own : mode;
    }
    return mode;
}

LineMode line_mode(Items items) {
    LineMode mode = mode_of_items(items);
    return mode == LINE_NONBLANK && has_raw(items) ? LINE_ANY : mode;
}

static void open_line(Generator *generator, Items items) {
    generator->place = items.first->span;
    emit1(generator, OP_LINE, line_mode(items));
}

// A line that is only `x{0}` reads no line.
static void generate_lone_repeat(Generator *generator, Items items) {
    uint32_t base = generator->registers_in_use;
    const Expression *by = items.first->repeat.by;
    uint32_t count = generate_repeat_count(generator, &items.first->repeat);
    generator->place = items.first->span;
    admit_member(generator, items.first);
    generate_is_positive(generator, by ? tagged(by->symbol->store_size - 1, tag_of(count)) : count);
    emit(generator, OP_IF);
    open_line(generator, items);
    emit(generator, OP_END);
    generate_repeat(generator, items.first, count);
    generator->registers_in_use = base;
}

void generate_line(Generator *generator, Items items) {
    const Item *first = items.first;
    find_stops(generator, items);
    bool wrap = wraps(generator->settings);
    bool opens = !wrap || item_is_text(item_leader(first));
    bool may_be_none = first->repeat.kind == REPEAT_BY ||
                       (first->repeat.count && !expression_is_positive(first->repeat.count));
    if (opens && !first->next && may_be_none) {
        generate_lone_repeat(generator, items);
    } else {
        if (opens) {
            open_line(generator, items);
        }
        generate_items(generator, items);
    }
    if (!wrap) {
        generator->place = items.last->span;
        emit(generator, OP_END_LINE);
    }
}

void generate_next(Generator *generator, Items items) {
    Span place = generator->place;
    Parent outer = begin_peek(generator);
    find_stops(generator, items);
    open_line(generator, items);
    generate_items(generator, items);
    generator->place = place;
    end_node(generator, outer);
}
