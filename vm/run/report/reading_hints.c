// Hints for dates, patterns, parts and names from the data.
#include "vm/run/read/parts.h"
#include "vm/run/read/types.h"
#include "vm/run/report/clues.h"

#include <inttypes.h>

static void add_forms(Buffer *out, const Node *field) {
    enum { MOST_SHOWN = 4 };
    static const char *const iso[] = {"2024-03-05", "06:12:00", "2024-03-05T06:12:00"};
    static const char *const others[] = {"%d.%m.%Y", "%I:%M %p", "%d/%b/%Y %H:%M"};
    TextList forms = forms_of(field);
    if (forms.texts[0].length == 0) {
        MomentKind kind = node_moment_kind(field);
        buffer_printf(
            out,
            "it must look like %s; for another spelling, give it a form in the type section, as in form='%s'",
            iso[kind], others[kind]);
        return;
    }
    buffer_add_string(out, "it must have the form ");
    for (size_t i = 0; i < forms.count && i < MOST_SHOWN; i++) {
        buffer_add_string(out, i > 0 ? " or " : "");
        add_quoted(out, forms.texts[i]);
    }
    buffer_add_string(out, "; to allow another, add a form= in the type section");
}

void add_moment_hint(Buffer *out, const Node *field, Slice text) {
    const char *reason = NULL;
    size_t length = moment_length_at(field, sample_of(text), 0, &reason);
    if (length > 0 && length < text.length) {
        buffer_printf(out, "the %s must fill the text, but ends before ", type_name(field->kind));
        add_quoted(out, slice_from(text, length));
    } else if (reason) {
        buffer_add_string(out, reason);
    } else {
        add_forms(out, field);
    }
}

static bool found_some_text(const Symptom *symptom) {
    return symptom->field && symptom->found->kind <= FOUND_CELL && symptom->found->text.length > 0;
}

static bool pattern_refuses(const Symptom *symptom) {
    const Pattern *pattern = pattern_of(symptom->field);
    return pattern && !pattern_matches(pattern, symptom->found->text);
}

bool moment_hint(Buffer *out, const Symptom *symptom) {
    bool applies = found_some_text(symptom) && node_is_moment(symptom->field) && !pattern_refuses(symptom);
    if (applies) {
        add_moment_hint(out, symptom->field, slice_trim(symptom->found->text));
    }
    return applies;
}

bool pattern_hint(Buffer *out, const Symptom *symptom) {
    if (!found_some_text(symptom) || !pattern_refuses(symptom)) {
        return false;
    }
    Slice text = symptom->found->text;
    size_t length = pattern_longest(pattern_of(symptom->field), text, 0, NULL);
    if (length > 0) {
        buffer_add_string(out, "the whole cell must match, but the pattern ends before ");
        add_quoted(out, slice_from(text, length));
    } else {
        buffer_add_string(out, "if this text is right, widen the pattern");
        buffer_add_string(out,
                          is_delimited(symptom->layout) ? "" : "; if the field may be left out, give it a ?");
    }
    return true;
}

// What the other hints say of a line does not hold for a field.
bool part_hint(Buffer *out, const Symptom *symptom) {
    const Part *part = symptom->found->line.part;
    if (!part || number_hint(out, symptom)) {
        return part != NULL;
    }
    buffer_printf(out, "the parts of %s read only its own text, ", part->node->name.data);
    add_quoted(out, line_of(symptom));
    if (symptom->leftover) {
        buffer_add_string(out, "; to pass over the rest, add _::Text to them");
    } else if (symptom->found->kind == FOUND_END_OF_LINE) {
        buffer_add_string(out, "; put a part that may be left out in [ ]");
    }
    return true;
}

bool names_hint(Buffer *out, const Symptom *symptom) {
    const Machine *machine = symptom->machine;
    const Instruction *block = &machine->program->code[machine->instruction->block];
    if (symptom->found->kind != FOUND_END_OF_LINE || block->opcode != OP_REPEAT_BY) {
        return false;
    }
    const Loop *loop = &machine->loops[block->loops];
    buffer_printf(out,
                  "there are %" PRIu64 " names, but the line has values for %" PRIu64
                  "; if lines may be short, give the field a ?",
                  loop->count, loop->count - loop->passes_left);
    return true;
}
