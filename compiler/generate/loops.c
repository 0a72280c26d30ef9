// `each` and `skip`.
#include "compiler/generate/generator.h"

// The value of `end` or `sep`, as `take` wants it.
typedef struct {
    uint32_t operand, flags;
    Span span;
} Marker;

typedef struct {
    Generator *generator;
    const Statement *statement;
    const Loop *loop;
    Marker separator, end;
    uint32_t count;
} Each;

static Marker generate_marker(Generator *generator, const Expression *value, TakeFlags flags) {
    return (Marker){generate_snapshot(generator, value), flags | (value->punctuation ? TAKE_PUNCTUATION : 0),
                    value->span};
}

static void take(Generator *generator, Marker marker) {
    generator->place = marker.span;
    emit2(generator, OP_TAKE, marker.operand, marker.flags);
}

static void pass_separators(const Each *each) {
    Generator *generator = each->generator;
    if (each->loop->separator) {
        emit1(generator, OP_LOOP, 0);
        take(generator, each->separator);
        emit(generator, OP_NOT);
        emit(generator, OP_BREAK);
        emit(generator, OP_END);
    }
}

// ---- A pass ----

static bool makes_list(const Each *each) {
    return each->statement->kind == STATEMENT_EACH && !each->loop->merges;
}

// `each r by=key`: the key, or NULL.
static const Expression *key_of(const Each *each) {
    return each->loop->until == UNTIL_LAST_NAME ? NULL : each->loop->by;
}

// A list cannot be the value of a record. So `each $ by=` gives what `$::(…){by=}` does: a repeat of groups.
static bool repeats_groups(const Each *each) {
    return name_is_dollar(each->statement->name.text) && each->loop->by;
}

// Give the result to end_node.
static Parent begin_list(const Each *each, Opcode opcode, uint32_t count) {
    Generator *generator = each->generator;
    const Statement *statement = each->statement;
    generator->place = statement->span;
    start_tallies(generator, &statement->reads);
    if (!makes_list(each)) {
        emit2(generator, opcode, 0, count);
        return generator->parent;
    }
    bool output = is_output(generator, statement->name.text) && !each->loop->glue;
    bool named = opcode == OP_REPEAT_BY || (key_of(each) && output);
    bool gluing = each->loop->glue || is_glued(generator, statement->name.text);
    Node list = {repeats_groups(each) ? NODE_REPEAT : NODE_LIST,
                 .flags = (output ? 0 : NODE_HIDDEN) | (named ? NODE_NAMED : 0)};
    uint32_t node = add_node(generator, list, each->loop->list_name, statement->key);
    Parent outer = begin_node(generator, opcode, node, count, 0);
    generator->parent.gluing = gluing;
    return outer;
}

static void generate_record(const Each *each) {
    Generator *generator = each->generator;
    const Statement *statement = each->statement;
    generator->place = statement->span;
    if (each->loop->merges) {
        add_to_tallies(generator, statement->symbol);
        generate_statements(generator, statement->body);
        generator->place = statement->span;
        return;
    }
    Node record = {repeats_groups(each) ? NODE_GROUP : NODE_RECORD, .makes_no_rows = each->loop->by != NULL};
    Parent outer =
        begin_node(generator, OP_RECORD, add_node(generator, record, statement->name.text, (Slice){0}), 0, 0);
    generator->parent.gluing = outer.gluing;
    Naming naming;
    begin_naming(generator, &naming, key_of(each));
    add_to_tallies(generator, statement->symbol);
    assign_keys_to_statements(generator, statement->body);
    generate_statements(generator, statement->body);
    generator->place = statement->span;
    end_naming(generator, &naming);
    end_node(generator, outer);
}

// `skip_line` passes the next line that has content. So a test that may have judged a blank line before that
// one must be made again, after the blank lines. Returns whether it has opened a block for the rest of the
// pass.
static bool begin_unless_blank(const Each *each) {
    Generator *generator = each->generator;
    const Loop *loop = each->loop;
    bool has_test = loop->until == UNTIL_TRUE || loop->until == UNTIL_FALSE;
    if (!(has_test && test_sees_blank_lines(loop->limit)) &&
        !(loop->seek && test_sees_blank_lines(loop->seek))) {
        return false;
    }
    generator->place = each->statement->span;
    emit(generator, OP_PEEK);
    emit1(generator, OP_LINE, LINE_ANY);
    emit3(generator, OP_MATCH, 0, tagged(string_number(generator, slice_of("")), LITERAL_PUNCTUATION), 0);
    emit(generator, OP_END);
    emit(generator, OP_IF);
    emit(generator, OP_SKIP_BLANKS);
    emit(generator, OP_ELSE);
    return true;
}

// The rest of a pass that does not end the loop: a record, or a line that is passed over.
static void generate_pass(const Each *each) {
    Generator *generator = each->generator;
    if (each->statement->kind == STATEMENT_EACH && !each->loop->seek) {
        generate_record(each);
        return;
    }
    bool in_block = begin_unless_blank(each);
    if (each->loop->seek) {
        generate_test(generator, each->loop->seek, false);
        generator->place = each->statement->span;
        emit(generator, OP_IF);
        emit(generator, OP_SKIP_BLANKS);
        generate_record(each);
        emit(generator, OP_ELSE);
    }
    generator->place = each->statement->span;
    emit(generator, OP_SKIP_LINE);
    for (int blocks = in_block + (each->loop->seek != NULL); blocks > 0; blocks--) {
        emit(generator, OP_END);
    }
}

// Where the passes are counted, each must come to its record.
static void seek_record(const Each *each) {
    Generator *generator = each->generator;
    generator->place = each->statement->span;
    emit1(generator, OP_LOOP, 0);
    emit(generator, OP_SKIP_BLANKS);
    generate_test(generator, each->loop->seek, false);
    emit(generator, OP_BREAK);
    emit(generator, OP_SKIP_LINE);
    emit(generator, OP_END);
}

static void generate_counted_pass(const Each *each) {
    pass_separators(each);
    if (each->loop->seek) {
        seek_record(each);
        generate_record(each);
    } else {
        generate_pass(each);
    }
}

// ---- The ways of ending ----

// A separator after the last record is left for whatever else in the description may be meant to read it.
static bool takes_last_separator(const Each *each) {
    const Description *description = each->generator->description;
    const Expression *separator = each->loop->separator;
    return separator &&
           !dictionary_find(separator->binding ? &description->end_fields : &description->literal_texts,
                            separator->text);
}

static void generate_counted_loop(const Each *each) {
    Generator *generator = each->generator;
    Parent outer = begin_list(each, OP_REPEAT, each->count);
    generate_counted_pass(each);
    end_node(generator, outer);
    if (takes_last_separator(each)) {
        generate_is_positive(generator, each->count);
        emit(generator, OP_IF);
        take(generator, each->separator);
        emit(generator, OP_END);
    }
}

// The end is looked for before each separator, since the two may be the same text.
static void generate_loop_to_text(const Each *each) {
    Generator *generator = each->generator;
    Parent outer = begin_list(each, OP_LOOP, 0);
    take(generator, each->end);
    emit(generator, OP_BREAK);
    if (each->loop->separator) {
        take(generator, each->separator);
        emit(generator, OP_IF);
        emit(generator, OP_ELSE);
    }
    generate_pass(each);
    if (each->loop->separator) {
        emit(generator, OP_END);
    }
    end_node(generator, outer);
}

static void generate_open_loop(const Each *each) {
    Generator *generator = each->generator;
    LoopEnd until = each->loop->until;
    Parent outer = begin_list(each, OP_LOOP, 0);
    pass_separators(each);
    generator->place = each->statement->span;
    emit1(generator, OP_AT_END, until == UNTIL_END_OF_FILE);
    emit(generator, OP_BREAK);
    if (until != UNTIL_END_OF_FILE) {
        generate_test(generator, each->loop->limit, until == UNTIL_FALSE);
        emit(generator, OP_BREAK);
    }
    generate_pass(each);
    end_node(generator, outer);
}

static void generate_loop_over_names(const Each *each) {
    Generator *generator = each->generator;
    Parent outer = begin_list(each, OP_REPEAT_BY, generate_value(generator, each->loop->by));
    generate_counted_pass(each);
    end_node(generator, outer);
}

static void generate_passes(const Each *each) {
    if (each->loop->until == UNTIL_COUNT) {
        generate_counted_loop(each);
    } else if (each->loop->until == UNTIL_LAST_NAME) {
        generate_loop_over_names(each);
    } else if (each->loop->until == UNTIL_TEXT) {
        generate_loop_to_text(each);
    } else {
        generate_open_loop(each);
    }
}

// ---- What a loop outputs ----

static void generate_glued_loop(const Each *each) {
    Generator *generator = each->generator;
    const Statement *statement = each->statement;
    const Symbol *symbol = statement->glued;
    ReadRange inside = {statement->reads.from + 1, statement->reads.to};
    if (symbol->value && format_reads(generator->format, inside, symbol)) {
        error_at(generator->compiler, statement->name,
                 "`%s` names both this loop's text and a field inside it",
                 shown(generator->compiler, symbol->name))
            ->hint = "give one of the two another name";
    }
    uint32_t text = symbol->value ? symbol->value - 1 : new_register(generator);
    generator->place = statement->span;
    emit2(generator, OP_GLUE, text, string_number(generator, each->loop->glue->text));
    generate_passes(each);
    generator->place = statement->span;
    emit(generator, OP_END);
    admit_member(generator,
                 &(Item){ITEM_FIELD, .span = statement->name, .text = symbol->name, .key = statement->key});
    Target target = {{.kind = NODE_STRING}, symbol->name, statement->key, symbol};
    generate_read(generator, target, OP_PUT, register_operand(text));
}

static void generate_skip(const Each *each) {
    const Loop *loop = each->loop;
    if (loop->until == UNTIL_COUNT && slice_is(loop->limit->constant, "1")) {
        emit(each->generator, OP_SKIP_LINE);
        return;
    }
    generate_passes(each);
    if (loop->until != UNTIL_COUNT) {
        emit(each->generator, OP_SKIP_BLANKS);
    }
}

// The count and the end are worked out before the loop begins. But `glue` and `merge` change fields as they
// begin.
static void take_down_limit(Each *each) {
    const Loop *loop = each->loop;
    Generator *generator = each->generator;
    if (loop->until == UNTIL_TEXT) {
        each->end = generate_marker(generator, loop->limit, TAKE_END);
    } else if (loop->until == UNTIL_COUNT) {
        bool changes = takes_last_separator(each) || loop->glue || loop->merges;
        each->count = (changes ? generate_snapshot : generate_count)(generator, loop->limit);
    }
}

void generate_loop(Generator *generator, const Statement *statement) {
    Each each = {.generator = generator, .statement = statement, .loop = statement->loop};
    OuterLayout outer = begin_layout(generator, &each.loop->settings);
    if (each.loop->separator) {
        each.separator = generate_marker(generator, each.loop->separator, 0);
    }
    take_down_limit(&each);
    generator->place = statement->span;
    if (statement->kind == STATEMENT_SKIP) {
        generate_skip(&each);
    } else if (each.loop->glue) {
        generate_glued_loop(&each);
    } else if (each.loop->merges) {
        begin_merge(generator, statement);
        generate_passes(&each);
        end_merge(generator);
    } else {
        admit_list(generator, statement);
        generate_passes(&each);
    }
    generator->place = statement->span;
    end_layout(generator, outer);
}
