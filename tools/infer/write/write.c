#include "tools/infer/write/write.h"

enum { LINE_WIDTH = 100, LONGEST_HEADING = 400 };

typedef struct {
    Work *work;
    Plan *plan;
    Dialect dialect;
    Buffer *out, *types;
    size_t depth, name_width;
    uint64_t line;
    size_t doubts;
} Writer;

static const char *const TYPE_NAMES[] = {
    [AS_STRING] = "String", [AS_INTEGER] = "Integer",    [AS_FLOAT] = "Float", [AS_DATE] = "Date",
    [AS_TIME] = "Time",     [AS_DATE_TIME] = "DateTime", [AS_TEXT] = "Text"};

static void begin_line(Writer *w, const char *text) {
    buffer_printf(w->out, "%*s%s", (int)w->depth * 2, "", text);
}

static void add_doubt(Writer *w, Buffer *out, const char *doubt) {
    if (doubt) {
        buffer_printf(out, "  // check: %s", doubt);
        w->doubts++;
    }
}

static void end_line(Writer *w, const char *doubt) {
    add_doubt(w, w->out, doubt);
    buffer_add_byte(w->out, '\n');
    w->line++;
}

static void whole_line(Writer *w, const char *text) {
    begin_line(w, text);
    end_line(w, NULL);
}

static void end_with_remark(Writer *w, const char *words, Slice text) {
    buffer_printf(w->out, "  // %s", words);
    write_remark(w->out, text);
    end_line(w, NULL);
}

static void add_qualifier(Buffer *out, const char *name, Slice value) {
    buffer_printf(out, " %s=", name);
    write_string(out, value);
}

// ---- Lines ----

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
        add_qualifier(w->types, "form", slice_of(slot->date_form));
    }
    if (slot->thousands) {
        add_qualifier(w->types, "thousands", (Slice){&slot->thousands, 1});
    }
    for (size_t i = 0; i < slot->null_count; i++) {
        add_qualifier(w->types, "null", slot->nulls[i]);
    }
    add_doubt(w, w->types, slot->doubt);
    if (!slot->doubt && (slot->unit.length || label_is_lost(slot))) {
        buffer_add_string(w->types, "  // ");
        write_remark(w->types, slot->unit.length ? slot->unit : slot->label);
    }
    buffer_add_byte(w->types, '\n');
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
    if (slot->to) {
        buffer_printf(w->out, slot->to == slot->from + 1 ? "@%zu" : "@%zu-%zu", slot->from + 1, slot->to);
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

static void write_line(Writer *w, Part *part) {
    const Form *form = &part->form;
    part->source_line = w->line;
    if (text_meets_blank(part)) {
        whole_line(w, work_format(w->work, "%s~'.*\\S'", form->items[0].name));
        return;
    }
    begin_line(w, "");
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
    end_line(w, NULL);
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

// The header is matched, so that a file with its columns in another order is refused.
static void write_heading(Writer *w, const Part *part) {
    const Row *row = part->rows.items[0];
    const Part *table = part->next;
    while (table && table->kind == PART_HEADING) {
        table = table->next;
    }
    bool doubtful = table && table->header == row && table->doubtful_header;
    const char *doubt = doubtful ? "taken for the names of the columns, not for a row" : NULL;
    if (!can_be_literals(w, row)) {
        begin_line(w, row->rule ? "skip num=1  // a rule"
                      : doubt   ? "skip num=1"
                                : "skip num=1  // the header");
        end_line(w, doubt);
        return;
    }
    begin_line(w, "");
    for (size_t i = 0; i < (w->dialect.delimiter ? row->count : 1); i++) {
        Slice text = w->dialect.delimiter ? row->cells[i].text : slice_trim(row->text);
        buffer_add_string(w->out, i > 0 ? " " : "");
        if (text.length == 0) {
            buffer_add_byte(w->out, '_');
        } else {
            write_punctuation(w->out, text);
        }
    }
    end_line(w, doubt);
}

// The rows that a part begins with.
static RowList opening_rows(const Part *part) {
    return (RowList){part->rows.items, part->kind == PART_TABLE ? part->rows.count : 1};
}

// At the end of the file the lines are counted, so that no further table can be lost there.
static void write_skip(Writer *w, const Part *part) {
    const Part *next =
        part->next && part->next->kind != PART_SKIP && part->next->rows.count ? part->next : NULL;
    begin_line(w, "skip until=");
    size_t undo = w->out->length - strlen("until=");
    bool tested =
        next && (write_test_by_marks(w->out, w->dialect,
                                     (RowList){next->rows.items, next->kind != PART_TABLE}, part->rows) ||
                 write_test_by_types(w->out, w->dialect, opening_rows(next), part->rows));
    if (!tested && !w->out->failed) {
        uint64_t last = part->rows.items[part->rows.count - 1]->ordinal;
        w->out->length = undo;
        if (w->plan->loose && !part->next) {
            buffer_add_string(w->out, "end=EOF");
        } else {
            buffer_printf(w->out, "num=%llu", (unsigned long long)(last - part->rows.items[0]->ordinal + 1));
        }
    }
    w->doubts++;
    end_with_remark(w,
                    work_format(w->work, "check: %zu line%s passed over, from: ", part->rows.count,
                                part->rows.count == 1 ? "" : "s"),
                    part->rows.items[0]->text);
}

// ---- Loops ----

static bool try_test(Writer *w, const char *qualifier,
                     bool (*write_test)(Buffer *, Dialect, RowList, RowList), RowList yes, RowList no) {
    size_t undo = w->out->length;
    buffer_add_string(w->out, qualifier);
    bool written = write_test(w->out, w->dialect, yes, no);
    w->out->length = written ? w->out->length : undo;
    return written;
}

static bool all_after_blanks(RowList rows) {
    for (size_t i = 0; i < rows.count; i++) {
        if (!rows.items[i]->blank_before) {
            return false;
        }
    }
    return true;
}

// What tells the lines of one arm of a choice from all others.
static void add_kind_test(Writer *w, const Part *part) {
    if (part->keywords.count == 0) {
        write_test_by_types(w->out, w->dialect, part->rows, part->followers);
    }
    for (size_t i = 0; i < part->keywords.count; i++) {
        buffer_add_string(w->out, i ? " or next(" : "next(");
        write_punctuation(w->out, part->keywords.items[i]);
        buffer_add_byte(w->out, ')');
    }
}

// An end that the next line marks is better than one that the rows' types do, for then a bad row is an error
// where it stands. Returns a doubt, or NULL.
static const char *add_ending(Writer *w, const Part *part) {
    const Slot *count = referred_slot(part->source);
    const Part *line = part->kind == PART_REPEAT ? part->body : part;
    bool keyworded = line->form.count > 0 && !line->form.items[0].valued;
    RowList rows = part->rows;
    RowList after = part->followers;
    if (count) {
        buffer_printf(w->out, " num=%s", count->name);
        return part->rows.count < 4 && !part->nested ? "so small a count may be chance" : NULL;
    }
    if (part->chosen) {
        buffer_add_string(w->out, " while=");
        add_kind_test(w, part);
    } else if (after.count == 0) {
        buffer_add_string(w->out, " end=EOF");
    } else if (keyworded && try_test(w, " while=", write_test_by_marks, rows, after)) {
        return NULL;
    } else if (!part->inner_blank && all_after_blanks(after)) {
        buffer_add_string(w->out, " end=''");
    } else if (!try_test(w, " until=", write_test_by_marks, after, rows) &&
               !try_test(w, " while=", write_test_by_types, rows, after) &&
               !try_test(w, " until=", write_test_by_types, after, rows)) {
        uint64_t length = part->kind == PART_TABLE
                              ? rows.items[rows.count - 1]->ordinal - rows.items[0]->ordinal + 1
                              : rows.count;
        buffer_printf(w->out, " num=%llu", (unsigned long long)length);
        return "nothing marks the end, so this is the number in the example";
    }
    return NULL;
}

static void write_parts(Writer *w, Part *part);

static void write_loop(Writer *w, Part *part) {
    begin_line(w, work_format(w->work, "each %s", part->name));
    const char *doubt = add_ending(w, part);
    size_t length = strlen(part->name);
    if (part_is_glued(part)) {
        buffer_add_string(w->out, part->form.items[0].type == AS_TEXT ? " glue=\"\\n\"" : " glue=''");
    } else if (part->name[length - 1] == 'y' && length > 2 && !is_among(part->name[length - 2], "aeiou")) {
        buffer_printf(w->out, " as=%.*sies", (int)length - 1, part->name);
    } else if (is_among(part->name[length - 1], "sx")) {
        bool latin = length > 2 && strcmp(part->name + length - 2, "ex") == 0;
        buffer_printf(w->out, " as=%.*s%s", (int)length - 2 * latin, part->name, latin ? "ices" : "es");
    }
    buffer_add_string(w->out, part->form.mark == ',' ? " decimal=','" : "");
    buffer_add_string(w->out, part->kind == PART_VALUES ? " wrap=on" : "");
    end_line(w, doubt);
    w->depth++;
    if (part->kind == PART_VALUES) {
        part->form.items[0].ragged = false;
    }
    if (part->kind == PART_REPEAT) {
        write_parts(w, part->body);
    } else {
        write_line(w, part);
    }
    w->depth--;
    whole_line(w, "chae");
}

static void write_choice(Writer *w, const Part *choice) {
    whole_line(w, work_format(w->work, "each %s end=EOF", choice->name));
    w->depth++;
    Part *part = choice->body;
    for (; part->kind != PART_SKIP; part = part->next) {
        begin_line(w, part == choice->body ? "if " : "else if ");
        add_kind_test(w, part);
        end_line(w, NULL);
        w->depth++;
        (part->kind == PART_TABLE ? write_loop : write_line)(w, part);
        w->depth--;
    }
    whole_line(w, "else");
    begin_line(w, "  other~'.*\\S'");
    end_line(w, part->rows.count ? "lines of any other kind are kept as text" : NULL);
    whole_line(w, "fi");
    w->depth--;
    whole_line(w, "chae");
}

static void write_when(Writer *w, const Part *part) {
    const Slot *flag = referred_slot(part->source);
    begin_line(w, "if ");
    for (size_t i = 0; flag && i < part->values.count; i++) {
        buffer_printf(w->out, "%s%s == ", i ? " or " : "", flag->name);
        if (flag->type == AS_INTEGER) {
            buffer_add_slice(w->out, part->values.items[i]);
        } else {
            write_string(w->out, part->values.items[i]);
        }
    }
    if (!flag && !write_test_by_marks(w->out, w->dialect, part->rows, part->followers)) {
        write_test_by_types(w->out, w->dialect, part->rows, part->followers);
    }
    end_line(w, NULL);
    w->depth++;
    write_parts(w, part->body);
    w->depth--;
    whole_line(w, "fi");
}

static void write_parts(Writer *w, Part *part) {
    for (; part; part = part->next) {
        if (part->kind == PART_HEADING) {
            write_heading(w, part);
        } else if (part->kind == PART_LINE) {
            write_line(w, part);
        } else if (part->kind == PART_SKIP) {
            write_skip(w, part);
        } else if (part->kind == PART_CHOICE) {
            write_choice(w, part);
        } else if (part->kind == PART_WHEN) {
            write_when(w, part);
        } else {
            write_loop(w, part);
        }
    }
}

// ---- The whole ----

static size_t widest_name(const Part *part) {
    size_t width = 0;
    for (; part; part = part->next) {
        bool typed_apart = is_long(&part->form);
        for (const Slot *slot = part->form.items;
             part->form.count && slot < part->form.items + part->form.count; slot++) {
            bool declared =
                slot->valued && (needs_declaration(slot) || (typed_apart && slot->type != AS_STRING));
            width = greater(width, declared ? strlen(slot->name) : 0);
        }
        width = greater(width, widest_name(part->body));
    }
    return width;
}

static size_t count_loops(const Part *part) {
    size_t count = 0;
    for (; part; part = part->next) {
        count += (part_is_loop(part) || part->kind == PART_CHOICE) + count_loops(part->body);
    }
    return count;
}

static void add_layout(Writer *w) {
    const Dialect *dialect = &w->dialect;
    if (dialect->delimiter) {
        add_qualifier(w->out, "delim", (Slice){&dialect->delimiter, 1});
    }
    if (dialect->quote != (is_among(dialect->delimiter, ",;") ? '"' : 0)) {
        add_qualifier(w->out, "quote", (Slice){&dialect->quote, dialect->quote != 0});
    }
    if (dialect->escape) {
        add_qualifier(w->out, "escape", (Slice){&dialect->escape, 1});
    }
    if (dialect->comment) {
        add_qualifier(w->out, "comment", slice_of(dialect->comment));
    }
    if (count_loops(w->plan->first) > 1) {
        buffer_printf(w->out, " table=%s", w->plan->main->name);
    }
}

Draft write_description(Work *work, Plan *plan, const Encoding *encoding, bool encoding_guessed) {
    Writer w = {work, plan, plan->sheet->dialect, work_buffer(work), work_buffer(work), .line = 1};
    w.name_width = widest_name(plan->first);
    begin_line(&w, "format data");
    add_layout(&w);
    if (encoding) {
        add_qualifier(w.out, "encoding", slice_of(encoding->name));
    }
    end_line(&w, encoding_guessed ? "it is not UTF-8, and this encoding is a guess" : NULL);
    w.depth = 1;
    write_parts(&w, plan->first);
    buffer_add_string(w.out, "tamrof\n");
    Slice types = work_contents(work, w.types);
    if (types.length > 0) {
        buffer_printf(w.out, "\ntype\n%sepyt\n", types.data);
    }
    return (Draft){work_contents(work, w.out), w.doubts};
}
