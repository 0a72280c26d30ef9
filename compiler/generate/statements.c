// Formats and blocks.
#include "compiler/generate/generator.h"

static Twin *twin_of(Generator *generator, Format *format) {
    if (!format->twin) {
        format->twin = NEW(generator->compiler, Twin);
        *format->twin = (Twin){format, .next = generator->waiting_twins};
        generator->waiting_twins = format->twin;
    }
    return format->twin;
}

static void generate_call(Generator *generator, const Statement *call) {
    admit_list(generator, call);
    change_layout(generator, generator->settings, &call->callee->settings);
    add_to_tallies(generator, call->symbol);
    Node node = {NODE_CALL, .callee = generator->parent.gluing ? &twin_of(generator, call->callee)->node
                                                               : &call->callee->node};
    emit1(generator, OP_CALL, add_node(generator, node, call->name.text, call->key));
    generator->call_count++;
    generate_delimiter(generator);
    change_layout(generator, &call->callee->settings, generator->settings);
}

static void generate_check(Generator *generator, const Statement *check) {
    Slice message = check->message ? check->message->text : check->test->span.text;
    emit1(generator, OP_CHECK, string_number(generator, message));
    generate_test(generator, check->test, false);
    generator->place = check->span;
    emit(generator, OP_END);
}

static void generate_if(Generator *generator, const Statement *statement) {
    bool names = is_named_in_statement(generator, statement);
    size_t open_blocks = 0;
    for (const Arm *arm = statement->arms; arm; arm = arm->next) {
        generator->place = arm->span;
        if (arm != statement->arms) {
            emit(generator, OP_ELSE);
        }
        if (arm->test) {
            generate_test(generator, arm->test, false);
            generator->place = arm->span;
            emit(generator, OP_IF);
            open_blocks++;
        }
        generate_statements(generator, arm->body);
        if (names) {
            end_naming_arm(generator, arm->test != NULL);
        }
        if (names && arm->test && !arm->next) {
            emit(generator, OP_ELSE);
            end_naming_arm(generator, false);
        }
    }
    generator->place = statement->span;
    for (; open_blocks > 0; open_blocks--) {
        emit(generator, OP_END);
    }
}

static void generate_with(Generator *generator, const Statement *with) {
    OuterLayout outer = begin_layout(generator, with->settings);
    generate_statements(generator, with->body);
    generator->place = with->span;
    end_layout(generator, outer);
}

void generate_statements(Generator *generator, const Statement *statements) {
    for (const Statement *statement = statements; statement; statement = statement->next) {
        generator->place = statement->span;
        switch (statement->kind) {
        case STATEMENT_LINE:
            generate_line(generator, statement->items);
            break;
        case STATEMENT_CALL:
            generate_call(generator, statement);
            break;
        case STATEMENT_CHECK:
            generate_check(generator, statement);
            break;
        case STATEMENT_IF:
            generate_if(generator, statement);
            break;
        case STATEMENT_COMPUTED:
            generate_computed(generator, statement->items.first);
            break;
        case STATEMENT_WITH:
            generate_with(generator, statement);
            break;
        default:
            generate_loop(generator, statement);
            break;
        }
    }
}

// Sets `*node` to that of the format. In a twin, all is glued that would be output.
static void generate_format(Generator *generator, const Format *format, Slice name, uint32_t *node) {
    static const Settings none;
    bool is_twin = node != &format->node;
    generator->place = format->span;
    generator->format = format;
    generator->parent = (Parent){0};
    generator->settings = &none;
    generator->layout = 0;
    generator->registers_in_use = generator->registers_needed = format->register_count;
    *node = add_node(generator, (Node){NODE_FORMAT, .makes_no_rows = is_twin}, name, (Slice){0});
    generator->parent = (Parent){*node, .hidden = is_twin, .gluing = is_twin};

    uint32_t opener = generator->instruction_count;
    emit3(generator, OP_FORMAT, *node, 0, layout_number(generator, &format->settings));
    adopt_settings(generator, &format->settings);
    start_all_tallies(generator, &format->fields);
    start_all_tallies(generator, &format->records);
    assign_keys_to_statements(generator, format->body);
    generate_statements(generator, format->body);
    generator->place = format->span;
    emit(generator, OP_END);

    if (generator->registers_needed > MAX_REGISTERS) {
        refuse_size(generator->compiler, generator->place, MAX_REGISTERS, "values at hand in one format");
    }
    Instruction *code = compiler_array(generator->compiler, generator->code);
    code[opener].operands[1] = generator->registers_needed;
}

// NAME_glued, with a number if a format has that name.
static Slice name_of_twin(Generator *generator, Dictionary *taken, Slice name) {
    enum { ROOM = MAX_NAME_LENGTH - sizeof "_glued_4294967295" };
    int length = name.length < ROOM ? (int)name.length : ROOM;
    const char *stem = compiler_format(generator->compiler, "%.*s_glued", length, name.data);
    Slice unused = slice_of(stem);
    for (unsigned number = taken->count; dictionary_find(taken, unused); number++) {
        unused = slice_of(compiler_format(generator->compiler, "%s_%u", stem, number));
    }
    return dictionary_add(generator->compiler, taken, unused)->key;
}

void generate_formats(Generator *generator) {
    Dictionary names = {0};
    for (Format *format = generator->description->formats; format; format = format->next) {
        dictionary_add(generator->compiler, &names, format->name.text);
        generate_format(generator, format, format->name.text, &format->node);
    }
    while (generator->waiting_twins) {
        Twin *twin = generator->waiting_twins;
        generator->waiting_twins = twin->next;
        generate_format(generator, twin->format, name_of_twin(generator, &names, twin->format->name.text),
                        &twin->node);
    }
}
