#include "vm/inspect/disassemble.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/spelling.h"

#include <inttypes.h>

// Both keep the listing in proportion to the file: a long string may have many uses, and ifs nest freely.
enum { MOST_CHARACTERS = 60, MOST_INDENT = 40 };

static const char *const literal_quotes[] = {
    [LITERAL_WORDS] = "'", [LITERAL_PUNCTUATION] = "\"", [LITERAL_NUMBER] = ""};
static const char *const line_modes[] = {"nonblank", "any", "any_or_end"};
static const char *const merge_modes[] = {"once", "first", "last"};
static const char *const take_flags[] = {"-", "end", "punctuation", "end|punctuation"};

static void add_quoted(Buffer *out, const char *quote, Slice text) {
    buffer_add_string(out, quote);
    diagnostic_add_visible(out, text, MOST_CHARACTERS);
    buffer_add_string(out, quote);
}

static void add_literal(Buffer *out, Literal literal) {
    add_quoted(out, literal_quotes[literal.kind], literal.text);
}

static void add_lists(const Program *program, Buffer *out) {
    for (size_t i = 1; i < program->list_count; i++) {
        buffer_printf(out, "%s%5zu ", i == 1 ? "\nlists\n" : "", i);
        for (size_t j = 0; j < program->lists[i].count; j++) {
            buffer_add_byte(out, ' ');
            add_literal(out, program->lists[i].literals[j]);
        }
        buffer_add_byte(out, '\n');
    }
}

static void add_mark(Buffer *out, const char *key, Slice text) {
    if (text.length > 0) {
        buffer_printf(out, " %s=", key);
        add_quoted(out, "'", text);
    }
}

static void add_marks(Buffer *out, const char *key, TextList marks) {
    for (size_t i = 0; i < marks.count; i++) {
        add_mark(out, key, marks.texts[i]);
    }
}

static void add_flag(Buffer *out, const char *flag, bool set) {
    buffer_add_string(out, set ? flag : "");
}

static void add_file_options(const FileOptions *file, Buffer *out) {
    if (!file->newline.length && !file->line_length && !file->byte_widths && !file->fallback &&
        !file->table.length) {
        return;
    }
    buffer_add_string(out, "file");
    add_mark(out, "newline", file->newline);
    if (file->line_length) {
        buffer_printf(out, " newline=%" PRIu32, file->line_length);
    }
    add_flag(out, " widths=bytes", file->byte_widths);
    add_mark(out, "fallback", slice_of(file->fallback ? file->fallback->name : ""));
    add_mark(out, "table", file->table);
    buffer_add_byte(out, '\n');
}

static void add_patterns(const Program *program, Buffer *out) {
    for (size_t i = 0; i < program->pattern_count; i++) {
        buffer_printf(out, "%s%5zu  ", i == 0 ? "\npatterns\n" : "", i);
        add_quoted(out, "'", program->patterns[i].source);
        buffer_printf(out, " states=%" PRIu32 "\n", program->patterns[i].state_count);
    }
}

static void add_layouts(const Program *program, Buffer *out) {
    for (size_t i = 1; i < program->layout_count; i++) {
        const Layout *layout = &program->layouts[i];
        buffer_printf(out, "%s%5zu ", i == 1 ? "\nlayouts\n" : "", i);
        add_mark(out, "delim", layout->delimiter);
        add_mark(out, "quote", layout->quote);
        add_marks(out, "quote", layout->other_quotes);
        add_mark(out, "escape", layout->escape);
        add_mark(out, "join", layout->join);
        add_marks(out, "fold", layout->folds);
        add_mark(out, "punct", layout->punct);
        for (size_t j = 0; j < layout->comment_count; j++) {
            add_mark(out, "comment", layout->comments[j].start);
            add_mark(out, "comment_end", layout->comments[j].end);
        }
        add_flag(out, " variable", layout->variable);
        buffer_printf(out, "%s%s%s\n", layout->wrap ? " wrap=on" : "",
                      layout->ignore_case ? " case=ignore" : "", layout->point == ',' ? " decimal=','" : "");
    }
}

static void add_spelling(Buffer *out, const Spelling *spelling) {
    add_mark(out, "thousands", spelling->thousands);
    if (spelling->scale > 0) {
        buffer_printf(out, " scale=%" PRIu32, spelling->scale);
    }
    add_flag(out, " sign=overpunch", spelling->flags & SPELLING_OVERPUNCH);
    add_flag(out, " sign=trailing", spelling->flags & SPELLING_TRAILING_SIGN);
    add_flag(out, " sign=parens", spelling->flags & SPELLING_PARENS);
    add_flag(out, " exponent=bare", spelling->flags & SPELLING_BARE_EXPONENT);
}

static void add_reading(const Program *program, Buffer *out, const Reading *reading) {
    for (size_t i = 0; i < reading->null_register_count; i++) {
        buffer_printf(out, " null=r%" PRIu32, reading->null_registers[i]);
    }
    if (reading->pattern) {
        buffer_printf(out, " pattern=%td", reading->pattern - program->patterns);
    }
    add_spelling(out, &reading->spelling);
    add_marks(out, "form", reading->forms);
}

static void add_shape(const Program *program, Buffer *out) {
    buffer_add_string(out, "\nshape\n");
    for (size_t i = 0; i < program->node_count; i++) {
        const Node *node = &program->nodes[i];
        buffer_printf(out, "%5zu  %-7s %s", i, node_kind_name(node->kind), node->name.data);
        if (node->kind != NODE_FORMAT) {
            buffer_printf(out, " parent=%" PRIu32, node->parent);
        }
        if (!slice_equal(node->key, node->name)) {
            buffer_printf(out, " key=%s", node->key.data);
        }
        if (node->optional) {
            buffer_printf(out, " optional nulls=%" PRIu32, node->nulls);
        }
        if (node->kind == NODE_CALL) {
            buffer_printf(out, " format=%" PRIu32, node->format);
        }
        if (node->reading) {
            add_reading(program, out, node->reading);
        }
        add_flag(out, " bare", node->bare);
        add_flag(out, " named", node->named);
        buffer_add_string(out, node->hidden ? " hidden\n" : "\n");
    }
}

static void add_value(const Program *program, Buffer *out, uint32_t value) {
    ValueSource source = (ValueSource)tag_of(value);
    if (source == SOURCE_REGISTER || source == SOURCE_ROOT_REGISTER) {
        buffer_printf(out, "%sr%" PRIu32, source == SOURCE_ROOT_REGISTER ? "root." : "", index_of(value));
    } else {
        add_quoted(out, source == SOURCE_STRING ? "'" : "", program->strings[index_of(value)]);
    }
}

static bool means_none(OperandKind kind, uint32_t operand) {
    return operand == 0 && (kind == OPERAND_ANY_NODE || kind == OPERAND_BINDING || kind == OPERAND_LIST);
}

static void add_operand(const Program *program, Buffer *out, OperandKind kind, uint32_t operand) {
    switch (kind) {
    case OPERAND_NODE:
    case OPERAND_ANY_NODE:
        buffer_printf(out, "%" PRIu32 ":%s", operand, program->nodes[operand].name.data);
        break;
    case OPERAND_REGISTER:
    case OPERAND_BINDING:
        buffer_printf(out, "r%" PRIu32, kind == OPERAND_BINDING ? operand - 1 : operand);
        break;
    case OPERAND_VALUE:
    case OPERAND_STORE:
        add_value(program, out, operand);
        break;
    case OPERAND_LITERAL:
        add_literal(out, program_literal(program, operand));
        break;
    case OPERAND_STRING:
        add_quoted(out, "'", program->strings[operand]);
        break;
    case OPERAND_LIST:
        buffer_printf(out, "list %" PRIu32, operand);
        break;
    case OPERAND_LINE_MODE:
        buffer_add_string(out, line_modes[operand]);
        break;
    case OPERAND_MERGE_MODE:
        buffer_add_string(out, merge_modes[operand]);
        break;
    case OPERAND_TAKE_FLAGS:
        buffer_add_string(out, take_flags[operand]);
        break;
    case OPERAND_RELATION:
        buffer_add_string(out, relation_sign((Relation)operand));
        break;
    default:
        buffer_printf(out, "%" PRIu32, operand);
        break;
    }
}

static void add_instruction(const Program *program, Buffer *out, const Instruction *instruction) {
    const OpcodeInfo *info = opcode_info(instruction->opcode);
    const uint32_t operands[MAX_OPERANDS] = {instruction->a, instruction->b, instruction->c};
    buffer_add_string(out, info->mnemonic);
    for (size_t i = 0; i < MAX_OPERANDS && info->operands[i] != OPERAND_NONE; i++) {
        buffer_add_string(out, i == 0 ? " " : ", ");
        if (means_none(info->operands[i], operands[i])) {
            buffer_add_byte(out, '-');
        } else {
            add_operand(program, out, info->operands[i], operands[i]);
        }
    }
}

static void add_code(const Program *program, Buffer *out) {
    buffer_add_string(out, "\ncode\n");
    int depth = 0;
    uint32_t source_line = 0;
    for (size_t i = 0; i < program->code_length; i++) {
        const Instruction *instruction = &program->code[i];
        depth -= instruction->opcode == OP_END || instruction->opcode == OP_ELSE;
        buffer_printf(out, "%5zu  %*s", i, 2 * (depth < MOST_INDENT ? depth : MOST_INDENT), "");
        depth += opcode_info(instruction->opcode)->role == ROLE_BLOCK || instruction->opcode == OP_ELSE;
        add_instruction(program, out, instruction);
        if (instruction->source_line != source_line && instruction->opcode != OP_END) {
            source_line = instruction->source_line;
            buffer_printf(out, "  // line %" PRIu32, source_line);
        }
        buffer_add_byte(out, '\n');
    }
}

void inspect_disassembly(const Program *program, Buffer *out) {
    buffer_printf(out, "bytecode version %u\n", program->version);
    if (program->source_name) {
        buffer_add_string(out, "source ");
        add_quoted(out, "", slice_of(program->source_name));
        buffer_add_byte(out, '\n');
    }
    if (program->encoding) {
        buffer_printf(out, "encoding %s\n", program->encoding->name);
    }
    add_file_options(&program->file, out);
    add_patterns(program, out);
    add_lists(program, out);
    add_layouts(program, out);
    add_shape(program, out);
    add_code(program, out);
}
