// Reads the end of a node's entry, which says how it is read: see Reading.
#include "common/text/utf8.h"
#include "vm/load/loader.h"

#include <stdlib.h>

// A Reading, with room for what it points to.
typedef struct {
    Reading reading;
    Slice forms[MAX_NODE_MARKS];
    uint32_t null_registers[MAX_NODE_MARKS];
} Draft;

static bool take_count(Loader *loader, Slice *in, size_t *count) {
    uint32_t number = 0;
    bool taken = take_number(loader, in, &number);
    *count = number;
    return taken && require(loader, number >= 1 && number <= MAX_NODE_MARKS, RULE_MARK_COUNT);
}

static bool read_null_registers(Loader *loader, Slice *in, Draft *draft) {
    bool read = take_count(loader, in, &draft->reading.null_register_count);
    for (size_t i = 0; read && i < draft->reading.null_register_count; i++) {
        read = take_number(loader, in, &draft->null_registers[i]);
    }
    return read;
}

static bool read_pattern(Loader *loader, Slice *in, Reading *reading) {
    uint32_t pattern = 0;
    if (!take_number(loader, in, &pattern) || !check_pattern(loader, pattern)) {
        return false;
    }
    reading->pattern = &loader->program->patterns[pattern];
    return true;
}

static bool set_thousands(Loader *loader, uint32_t string, Spelling *spelling) {
    if (!check_string_trait(loader, string, TRAIT_ONE_LINE, RULE_ONE_LINE)) {
        return false;
    }
    Slice mark = spelling->thousands = loader->program->strings[string];
    return require(loader, mark.length > 0 && utf8_offset(mark, 1) == mark.length && !is_digit(mark.data[0]),
                   RULE_THOUSANDS);
}

static bool read_spelling(Loader *loader, Slice *in, Reading *reading) {
    uint32_t flags = 0;
    uint32_t thousands = 0;
    uint32_t scale = 0;
    if (!take_number(loader, in, &flags) || !take_number(loader, in, &thousands) ||
        !take_number(loader, in, &scale)) {
        return false;
    }
    reading->spelled = true;
    reading->spelling = (Spelling){.thousands = slice_of(""), .scale = scale, .flags = flags};
    return require(loader, flags <= SPELLING_ALL_FLAGS, RULE_MODE) &&
           require(loader, scale <= MAX_SCALE, RULE_SCALE) &&
           (thousands == 0 || set_thousands(loader, thousands - 1, &reading->spelling));
}

static bool read_form(Loader *loader, Slice *in, const Node *node, Slice *form) {
    uint32_t string = 0;
    if (!take_number(loader, in, &string) || !check_string(loader, string)) {
        return false;
    }
    *form = loader->program->strings[string];
    return require(loader,
                   form->length <= MAX_FORM_LENGTH && !moment_form_fault(node_moment_kind(node), *form),
                   RULE_FORM);
}

static bool read_forms(Loader *loader, Slice *in, const Node *node, Draft *draft) {
    bool read = take_count(loader, in, &draft->reading.forms.count);
    for (size_t i = 0; read && i < draft->reading.forms.count; i++) {
        read = read_form(loader, in, node, &draft->forms[i]);
    }
    return read;
}

// In one block, so that one call frees it.
static Reading *copy_of(const Draft *draft) {
    size_t forms_size = draft->reading.forms.count * sizeof *draft->forms;
    size_t registers_size = draft->reading.null_register_count * sizeof *draft->null_registers;
    Reading *reading = malloc(sizeof *reading + forms_size + registers_size);
    if (reading) {
        char *rest = (char *)(reading + 1);
        *reading = draft->reading;
        reading->forms.texts = memcpy(rest, draft->forms, forms_size);
        reading->null_registers = memcpy(rest + forms_size, draft->null_registers, registers_size);
    }
    return reading;
}

bool load_reading(Loader *loader, Slice *in, uint32_t head, Node *node) {
    if (!(head & (NODE_NULL_REGISTERS | NODE_PATTERN | NODE_SPELLED | NODE_FORMS))) {
        return true;
    }
    Draft draft;
    draft.reading = (Reading){0};
    if ((head & NODE_NULL_REGISTERS && !read_null_registers(loader, in, &draft)) ||
        (head & NODE_PATTERN && !read_pattern(loader, in, &draft.reading)) ||
        (head & NODE_SPELLED && !read_spelling(loader, in, &draft.reading)) ||
        (head & NODE_FORMS && !read_forms(loader, in, node, &draft))) {
        return false;
    }
    node->reading = copy_of(&draft);
    return node->reading ? true : loader_out_of_memory(loader);
}
