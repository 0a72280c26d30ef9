// The items of a line.
#include "compiler/generate/generator.h"

static void move_to_cell(Generator *generator, const Item *item) {
    generator->place = item->span;
    if (item->cell.column > 0) {
        emit1(generator, OP_COLUMN, item->cell.column);
    }
}

static void generate_literal(Generator *generator, const Item *literal) {
    move_to_cell(generator, literal);
    uint32_t node = 0;
    if (item_is_output(literal) && !generator->parent.hidden) {
        node = add_node(generator, (Node){.kind = NODE_LITERAL}, item_name(literal), literal->key);
    }
    uint32_t operand = literal_operand(generator, literal);
    if (literal->cell.width > 0) {
        emit3(generator, OP_MATCH_CELL, node, operand, literal->cell.width);
    } else {
        emit3(generator, OP_MATCH, node, operand, punctuation_stops(generator, literal->stops));
    }
    if (item_is_output(literal) && generator->parent.gluing) {
        ValueSource source = literal->literal == LITERAL_NUMBER ? SOURCE_NUMBER : SOURCE_STRING;
        emit1(generator, OP_APPEND, tagged(index_of(operand), source));
    }
}

// A word that must be there ends at punctuation alone, so it is spared the other literals.
static uint32_t field_stops(Generator *generator, const Item *field) {
    if (field->type == NODE_RAW) {
        return 0;
    }
    return field->type == NODE_TEXT || field->may_be_missing ? all_stops(generator, field->stops)
                                                             : punctuation_stops(generator, field->stops);
}

// The operand of `%8` or `%(size)`, as a value.
static uint32_t generate_width(Generator *generator, const Item *item) {
    uint32_t width = item->cell.size ? generate_value(generator, item->cell.size)
                                     : number_operand(generator, compiler_format(generator->compiler, "%u",
                                                                                 (unsigned)item->cell.width));
    generator->place = item->span;
    return width;
}

static void generate_field(Generator *generator, const Item *field, Slice key) {
    move_to_cell(generator, field);
    Target target = {draft_of(generator, field), field->text, key, field->symbol};
    if (field->cell.size) {
        generate_read(generator, target, OP_CELL_OF, generate_width(generator, field));
    } else if (field->cell.width > 0) {
        generate_read(generator, target, OP_CELL, field->cell.width);
    } else {
        generate_read(generator, target, OP_FIELD, field_stops(generator, field));
    }
}

// `g(items){by=key}`: the key, or NULL.
static const Expression *key_of(const Item *item) {
    return item->repeat.kind == REPEAT_OPEN ? item->repeat.by : NULL;
}

// The inside of a group, or of a field with parts, and its end.
static void generate_members(Generator *generator, const Item *group, Parent outer) {
    Naming naming;
    begin_naming(generator, &naming, key_of(group));
    add_to_tallies(generator, group->symbol);
    assign_keys_to_items(generator, group->items);
    generate_items(generator, group->items);
    generator->place = group->span;
    if (!outer.in_group) {
        note_merged_group(generator, group);
    }
    end_naming(generator, &naming);
    end_node(generator, outer);
}

static uint32_t add_group(Generator *generator, const Item *group, Node draft, Slice key) {
    draft.makes_no_rows = group->repeat.by != NULL;
    return add_node(generator, draft, group->text, key);
}

static void generate_parts(Generator *generator, const Item *parts, Slice key) {
    move_to_cell(generator, parts);
    bool is_cell = item_has_width(parts);
    uint32_t reach = is_cell ? generate_width(generator, parts) : field_stops(generator, parts);
    Node draft = draft_of(generator, parts);
    OuterLayout layout = adopt_settings(generator, parts->settings);
    uint32_t node = add_group(generator, parts, draft, key);
    generate_members(
        generator, parts,
        begin_node(generator, is_cell ? OP_PARTS_CELL : OP_PARTS, node, generator->layout, reach));
    restore_settings(generator, layout);
    ReadRange inside = {parts->reads.from + 1, parts->reads.to};
    if (parts->may_be_missing && has_bound_fields(generator, inside)) {
        emit(generator, OP_IF);
        emit(generator, OP_ELSE);
        clear_fields(generator, inside);
        emit(generator, OP_END);
    }
}

static void generate_once(Generator *generator, const Item *item, Slice key) {
    if (item->kind == ITEM_GROUP) {
        uint32_t node = add_group(generator, item, (Node){.kind = NODE_GROUP}, key);
        generate_members(generator, item, begin_node(generator, OP_RECORD, node, 0, 0));
    } else if (item->kind == ITEM_PARTS) {
        generate_parts(generator, item, key);
    } else {
        generate_field(generator, item, key);
    }
}

Parent begin_peek(Generator *generator) {
    Parent outer = generator->parent;
    generator->parent = (Parent){outer.node, .hidden = true};
    emit(generator, OP_PEEK);
    return outer;
}

// Sets the flag to whether the item's pattern matches next.
static void look_for_pattern(Generator *generator, const Item *item) {
    Parent outer = begin_peek(generator);
    uint32_t node = add_node(generator, draft_of_pattern(generator, item), item->text, (Slice){0});
    emit3(generator, OP_FIELD, node, 0, punctuation_stops(generator, item->stops));
    end_node(generator, outer);
}

static void break_unless_more(Generator *generator, const Item *item) {
    const Item *leader = item_leader(item);
    if (leader->cell.pattern) {
        look_for_pattern(generator, leader);
    } else {
        emit1(generator, OP_MORE, all_stops(generator, item->stops));
    }
    emit(generator, OP_NOT);
    emit(generator, OP_BREAK);
}

uint32_t generate_repeat_count(Generator *generator, const Repeat *repeat) {
    if (repeat->kind == REPEAT_OPEN) {
        return 0;
    }
    return repeat->count ? generate_count(generator, repeat->count) : generate_value(generator, repeat->by);
}

void generate_repeat(Generator *generator, const Item *item, uint32_t count) {
    static const Opcode opcodes[] = {
        [REPEAT_COUNTED] = OP_REPEAT, [REPEAT_OPEN] = OP_LOOP, [REPEAT_BY] = OP_REPEAT_BY};
    RepeatKind kind = item->repeat.kind;
    generator->place = item->span;
    start_tallies(generator, &item->reads);
    bool named = kind == REPEAT_BY || (key_of(item) && is_output(generator, item->text));
    uint32_t node =
        add_node(generator, (Node){NODE_REPEAT, .flags = named ? NODE_NAMED : 0}, item->text, item->key);
    Parent outer = begin_node(generator, opcodes[kind], node, count, 0);
    if (kind == REPEAT_OPEN) {
        break_unless_more(generator, item);
    }
    generate_once(generator, item, (Slice){0});
    end_node(generator, outer);
}

// The `$` of a `[ ]`, or NULL.
static const Item *find_dollar(Items items) {
    const Item *found = NULL;
    for (const Item *item = items.first; item && !found; item = item->next) {
        if (item->kind == ITEM_OPTION) {
            found = find_dollar(item->items);
        } else if (item->kind != ITEM_LITERAL && name_is_dollar(item->text)) {
            found = item;
        }
    }
    return found;
}

// The fields of a `[ ]` that is absent are missing. But a key that has no value is a flag.
static void generate_absence(Generator *generator, const Item *option, bool names) {
    const Item *flag = generator->parent.has_flags ? find_dollar(option->items) : NULL;
    if (names) {
        end_naming_arm(generator, true);
    }
    if (names || flag || has_bound_fields(generator, option->reads)) {
        emit(generator, OP_ELSE);
    }
    clear_fields(generator, option->reads);
    if (flag) {
        Target target = {{.kind = NODE_NUMBOOL}, flag->text, flag->key, NULL};
        generate_read(generator, target, OP_PUT, number_operand(generator, "1"));
    }
    if (names) {
        end_naming_arm(generator, false);
    }
}

static void generate_option(Generator *generator, const Item *option) {
    const Item *leader = item_leader(option->items.first);
    if (leader->kind == ITEM_LITERAL) {
        Parent outer = begin_peek(generator);
        generate_literal(generator, leader);
        end_node(generator, outer);
    } else if (leader->cell.pattern) {
        look_for_pattern(generator, leader);
    } else {
        emit1(generator, OP_MORE, all_stops(generator, option->stops));
    }
    bool names = is_named_in_items(generator, option->items);
    generator->place = option->span;
    emit(generator, OP_IF);
    generate_items(generator, option->items);
    generator->place = option->span;
    generate_absence(generator, option, names);
    emit(generator, OP_END);
}

void generate_items(Generator *generator, Items items) {
    uint32_t base = generator->registers_in_use;
    for (const Item *item = items.first; item; item = item->next) {
        generator->place = item->span;
        admit_member(generator, item);
        if (item->kind == ITEM_LITERAL) {
            generate_literal(generator, item);
        } else if (item->kind == ITEM_OPTION) {
            generate_option(generator, item);
        } else if (item->repeat.kind == REPEAT_NONE) {
            generate_once(generator, item, item->key);
        } else {
            generate_repeat(generator, item, generate_repeat_count(generator, &item->repeat));
        }
        generator->registers_in_use = base;
    }
}
