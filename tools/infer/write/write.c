// Writes the blocks of a description: its loops and how they end, its choices, and what it passes over.
#include "tools/infer/write/lines.h"

// The rows that a part begins with.
static RowList opening_rows(const Part *part) {
    return (RowList){part->rows.items, part->kind == PART_TABLE ? part->rows.count : 1};
}

// At the end of the file the lines are counted, so that no further table can be lost there.
static void write_skip(Writer *w, const Part *part) {
    const Part *next =
        part->next && part->next->kind != PART_SKIP && part->next->rows.count ? part->next : NULL;
    writer_begin_line(w, "skip until=");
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
            buffer_printf(w->out, "num=%llu", (unsigned long long)last - part->rows.items[0]->ordinal + 1);
        }
    }
    w->doubts++;
    writer_end_with_remark(w,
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

static const char *doubt_about_rows(const Writer *w, const Part *table) {
    RowList rows = table->rows;
    for (size_t i = 0; w->dialect.delimiter && table->form.count > 2 && i < rows.count; i++) {
        if (rows.items[i]->width == 1) {
            return "some rows have no delimiter, and may be titles or notes";
        }
    }
    return row_is_total(rows.items[rows.count - 1]) ? "the last row looks like a total" : NULL;
}

// An end that the next line marks is better than one that the rows' types do, for then a bad row is an error
// where it stands. Returns a doubt, or NULL.
static const char *add_ending(Writer *w, const Part *part) {
    const Slot *count = referred_slot(part->source);
    const Part *line = part->kind == PART_REPEAT ? part->body : part;
    bool keyworded = line->form.count > 0 && !line->form.items[0].valued;
    RowList rows = part->rows;
    RowList after = part->followers;
    if (after.count == 0 && !part->nested && part->next && part->next->rows.count > 0) { // it ends in the gap
        after = opening_rows(part->next);
    }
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
    return part->kind == PART_TABLE && !part->chosen ? doubt_about_rows(w, part) : NULL;
}

static void write_parts(Writer *w, Part *part);

static void write_loop(Writer *w, Part *part) {
    writer_begin_line(w, work_format(w->work, "each %s", part->name));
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
    writer_end_line(w, doubt);
    w->depth++;
    if (part->kind == PART_VALUES) {
        part->form.items[0].ragged = false;
    }
    if (part->kind == PART_REPEAT) {
        write_parts(w, part->body);
    } else {
        write_form_line(w, part);
    }
    w->depth--;
    writer_whole_line(w, "chae");
}

static void write_choice(Writer *w, const Part *choice) {
    writer_whole_line(w, work_format(w->work, "each %s end=EOF", choice->name));
    w->depth++;
    Part *part = choice->body;
    for (; part->kind != PART_SKIP; part = part->next) {
        writer_begin_line(w, part == choice->body ? "if " : "else if ");
        add_kind_test(w, part);
        writer_end_line(w, NULL);
        w->depth++;
        (part->kind == PART_TABLE ? write_loop : write_form_line)(w, part);
        w->depth--;
    }
    writer_whole_line(w, "else");
    writer_begin_line(w, "  other~'.*\\S'");
    writer_end_line(w, part->rows.count ? "lines of any other kind are kept as text" : NULL);
    writer_whole_line(w, "fi");
    w->depth--;
    writer_whole_line(w, "chae");
}

static void write_when(Writer *w, const Part *part) {
    const Slot *flag = referred_slot(part->source);
    writer_begin_line(w, "if ");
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
    writer_end_line(w, NULL);
    w->depth++;
    write_parts(w, part->body);
    w->depth--;
    writer_whole_line(w, "fi");
}

static void write_parts(Writer *w, Part *part) {
    for (; part; part = part->next) {
        if (part->kind == PART_HEADING) {
            write_heading(w, part);
        } else if (part->kind == PART_LINE) {
            write_form_line(w, part);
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
        write_qualifier(w->out, "delim", (Slice){&dialect->delimiter, 1});
    }
    if (dialect->quote != (is_among(dialect->delimiter, ",;") ? '"' : 0)) {
        write_qualifier(w->out, "quote", (Slice){&dialect->quote, dialect->quote != 0});
    }
    if (dialect->escape) {
        write_qualifier(w->out, "escape", (Slice){&dialect->escape, 1});
    }
    if (dialect->comment) {
        write_qualifier(w->out, "comment", slice_of(dialect->comment));
    }
    if (count_loops(w->plan->first) > 1) {
        buffer_printf(w->out, " table=%s", w->plan->main->name);
    }
}

Draft write_description(Work *work, Plan *plan, const Encoding *encoding, bool encoding_guessed) {
    Writer w = {work, plan, plan->sheet->dialect, work_buffer(work), work_buffer(work), .line = 1};
    w.name_width = widest_declared_name(plan->first);
    writer_begin_line(&w, "format data");
    add_layout(&w);
    if (encoding) {
        write_qualifier(w.out, "encoding", slice_of(encoding->name));
    }
    writer_end_line(&w, encoding_guessed ? "it is not UTF-8, and this encoding is a guess" : NULL);
    w.depth = 1;
    write_parts(&w, plan->first);
    buffer_add_string(w.out, "tamrof\n");
    Slice types = work_contents(work, w.types);
    if (types.length > 0) {
        buffer_printf(w.out, "\ntype\n%sepyt\n", types.data);
    }
    return (Draft){work_contents(work, w.out), w.doubts};
}
