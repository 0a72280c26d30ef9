#include "tools/infer/write/lines.h"

enum { LINE_WIDTH = 100, LONGEST_HEADING = 400 };

static const char *const TYPE_NAMES[] = {
    [AS_STRING] = "String", [AS_INTEGER] = "Integer",    [AS_FLOAT] = "Float", [AS_DATE] = "Date",
    [AS_TIME] = "Time",     [AS_DATE_TIME] = "DateTime", [AS_TEXT] = "Text"};

void writer_begin_line(Writer *w, const char *text) {
    buffer_printf(w->out, "%*s%s", (int)w->depth * 2, "", text);
}

static void add_doubt(Writer *w, Buffer *out, const char *doubt) {
    if (doubt) {
        buffer_printf(out, "  // check: %s", doubt);
        w->doubts++;
    }
}

void writer_end_line(Writer *w, const char *doubt) {
    add_doubt(w, w->out, doubt);
    buffer_add_byte(w->out, '\n');
    w->line++;
}

void writer_whole_line(Writer *w, const char *text) {
    writer_begin_line(w, text);
    writer_end_line(w, NULL);
}

void writer_end_with_remark(Writer *w, const char *words, Slice text) {
    buffer_printf(w->out, "  // %s", words);
    write_remark(w->out, text);
    writer_end_line(w, NULL);
}

void write_qualifier(Buffer *out, const char *name, Slice value) {
    buffer_printf(out, " %s=", name);
    write_string(out, value);
}

// A label is worth a comment if the name has lost much of it.
static bool label_is_lost(const Slot *slot) {
    for (size_t i = 0; i < slot->label.length; i++) {
        if ((unsigned char)slot->label.data[i] > 0xC3) {
            return true;
        }
    }
    return false;
}

static bool needs_declaration(const Slot *slot) {
    return slot->null_count || slot->date_form || slot->thousands || slot->doubt || slot->unit.length ||
           label_is_lost(slot);
}

static void declare(Writer *w, const Slot *slot) {
    buffer_printf(w->types, "  %-*s  %s", (int)w->name_width, slot->name, TYPE_NAMES[slot->type]);
    if (slot->date_form) {
        write_qualifier(w->types, "form", slice_of(slot->date_form));
    }
    if (slot->thousands) {
        write_qualifier(w->types, "thousands", (Slice){&slot->thousands, 1});
    }
    for (size_t i = 0; i < slot->null_count; i++) {
        write_qualifier(w->types, "null", slot->nulls[i]);
    }
    add_doubt(w, w->types, slot->doubt);
    if (!slot->doubt && (slot->unit.length || label_is_lost(slot))) {
        buffer_add_string(w->types, "  // ");
        write_remark(w->types, slot->unit.length ? slot->unit : slot->label);
    }
    buffer_add_byte(w->types, '\n');
}

// With a guard, a value that overflows its columns is refused, not cut in two.
static void add_columns(Writer *w, const Slot *slot) {
    size_t guard = w->plan->guarded ? slot->gutter : 0;
    size_t first = greater(slot->from, w->guarded_column) + 1;
    size_t last = slot->to - (guard == slot->to);
    buffer_printf(w->out, first == last ? "@%zu" : "@%zu-%zu", first, last);
    if (guard) {
        buffer_printf(w->out, " \"\"@%zu", guard);
    }
    w->guarded_column = guard;
}

static void add_field(Writer *w, const Slot *slot, bool typed_apart) {
    bool declared =
        needs_declaration(slot) || (typed_apart && slot->type != AS_STRING && slot->type != AS_TEXT);
    buffer_add_string(w->out, slot->name);
    if (declared) {
        declare(w, slot);
    } else if (slot->type != AS_STRING) {
        buffer_printf(w->out, "::%s", TYPE_NAMES[slot->type]);
    }
    buffer_add_string(w->out, slot->optional && !slot->null_count ? "?" : "");
    if (slot->pattern) {
        buffer_printf(w->out, "~'%s'", slot->pattern);
    }
    if (slot->to) {
        add_columns(w, slot);
    }
    if (slot->times) {
        buffer_printf(w->out, "{%zu}", slot->times);
    } else if (slot->counted) {
        buffer_printf(w->out, "{%s}", slot[-1].name);
    } else if (slot->ragged) {
        buffer_add_string(w->out, "...");
    }
}

// Types stand in the line while that stays short, and otherwise in the type section.
static bool is_long(const Form *form) {
    size_t length = 0;
    for (size_t i = 0; i < form->count; i++) {
        const Slot *slot = &form->items[i];
        length += slot->literal.length + (slot->valued ? strlen(slot->name) + 1 : 3) + (slot->to ? 6 : 0);
        length += slot->valued && slot->type != AS_STRING ? strlen(TYPE_NAMES[slot->type]) + 2 : 0;
    }
    return length > LINE_WIDTH;
}

// A line of nothing but Text would take a blank line for its own.
static bool text_meets_blank(const Part *part) {
    const Slot *slot = part->form.items;
    bool blank = false;
    for (size_t i = 0; i < part->rows.count; i++) {
        blank |= part->rows.items[i]->blank_before;
    }
    return blank && part->form.count == 1 && slot->type == AS_TEXT && slot->literal.length == 0;
}

void write_form_line(Writer *w, Part *part) {
    const Form *form = &part->form;
    part->source_line = w->line;
    w->guarded_column = 0;
    if (text_meets_blank(part)) {
        writer_whole_line(w, work_format(w->work, "%s~'.*\\S'", form->items[0].name));
        return;
    }
    writer_begin_line(w, "");
    bool typed_apart = is_long(form);
    for (const Slot *slot = form->items; slot < form->items + form->count; slot++) {
        buffer_add_string(w->out, slot > form->items ? " " : "");
        Slice literal = slot->literal;
        for (; !slot->valued && slot + 1 < form->items + form->count && !slot[1].valued && !w->dialect.quote;
             slot++) {
            literal.length = (size_t)(slot[1].literal.data - literal.data) + slot[1].literal.length;
        }
        if (literal.length > 0) {
            write_punctuation(w->out, literal);
            buffer_add_string(w->out, slot->valued ? " " : "");
        }
        if (slot->valued) {
            add_field(w, slot, typed_apart);
        }
    }
    writer_end_line(w, NULL);
}

static bool can_be_literals(const Writer *w, const Row *row) {
    bool possible =
        !row->rule && row->text.length < LONGEST_HEADING && (w->dialect.delimiter || !w->dialect.quote);
    for (size_t i = 0; possible && i < row->count; i++) {
        Slice text = row->cells[i].text;
        possible = can_be_quoted(text) &&
                   !(text.length && w->dialect.quote && memchr(text.data, w->dialect.quote, text.length));
    }
    return possible;
}

void write_heading(Writer *w, const Part *part) {
    const Row *row = part->rows.items[0];
    const Part *table = part->next;
    while (table && table->kind == PART_HEADING) {
        table = table->next;
    }
    bool doubtful = table && table->header == row && table->doubtful_header;
    const char *doubt = doubtful ? "taken for the names of the columns, not for a row" : NULL;
    if (!can_be_literals(w, row)) {
        writer_begin_line(w, row->rule ? "skip num=1  // a rule"
                             : doubt   ? "skip num=1"
                                       : "skip num=1  // the header");
        writer_end_line(w, doubt);
        return;
    }
    writer_begin_line(w, "");
    for (size_t i = 0; i < (w->dialect.delimiter ? row->count : 1); i++) {
        Slice text = w->dialect.delimiter ? row->cells[i].text : slice_trim(row->text);
        buffer_add_string(w->out, i > 0 ? " " : "");
        if (text.length == 0) {
            buffer_add_byte(w->out, '_');
        } else {
            write_punctuation(w->out, text);
        }
    }
    writer_end_line(w, doubt);
}

size_t widest_declared_name(const Part *part) {
    size_t width = 0;
    for (; part; part = part->next) {
        bool typed_apart = is_long(&part->form);
        for (const Slot *slot = part->form.items;
             part->form.count && slot < part->form.items + part->form.count; slot++) {
            bool declared =
                slot->valued && (needs_declaration(slot) || (typed_apart && slot->type != AS_STRING));
            width = greater(width, declared ? strlen(slot->name) : 0);
        }
        width = greater(width, widest_declared_name(part->body));
    }
    return width;
}
