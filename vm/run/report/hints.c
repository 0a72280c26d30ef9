#include "vm/run/report/clues.h"

#include <inttypes.h>

bool looks_binary(Slice line) {
    enum { MANY = 3 };
    size_t controls = 0;
    line = sample_of(line);
    for (size_t at = 0; at < line.length; at++) {
        unsigned char byte = (unsigned char)line.data[at];
        controls += byte == 0 ? MANY : byte < ' ' && !is_blank((char)byte) && byte != '\033';
    }
    return controls >= MANY;
}

// The innermost list, if the file gave its count.
static const Loop *counted_list(const Symptom *symptom) {
    const Loop *loop = NULL;
    const Instruction *list = innermost_list(symptom->machine, &loop);
    return list && list->opcode == OP_REPEAT && loop->origin.line != 0 ? loop : NULL;
}

static bool file_ends(Buffer *out, const Symptom *symptom) {
    if (symptom->found->kind != FOUND_END_OF_FILE) {
        return false;
    }
    const Loop *loop = counted_list(symptom);
    if (symptom->found->line.offset == 0) {
        buffer_add_string(out, "the file is empty");
    } else if (loop) {
        buffer_printf(out,
                      "the count promised %" PRIu64 " records, but the file ends after %" PRIu64
                      "; it is cut short, or the count is wrong",
                      loop->count, loop->count - loop->passes_left);
    } else {
        buffer_add_string(out, "the file may be cut short");
    }
    return true;
}

static bool binary_data(Buffer *out, const Symptom *symptom) {
    return say(out, looks_binary(line_of(symptom)), BINARY_HINT);
}

static bool look_alike(Buffer *out, const Symptom *symptom) {
    static const struct {
        const char *character, *name, *plain;
    } look_alikes[] = {
        {"\u00A0", "a no-break space (U+00A0)", "a space"},
        {"\u202F", "a narrow no-break space (U+202F)", "a space"},
        {"\u2009", "a thin space (U+2009)", "a space"},
        {"\u3000", "an ideographic space (U+3000)", "a space"},
        {"\u200B", "a zero-width space (U+200B)", "nothing"},
        {"\uFEFF", "a byte-order mark (U+FEFF)", "nothing"},
        {"\u2212", "a minus sign (U+2212)", "\"-\""},
        {"\u2013", "an en dash (U+2013)", "\"-\""},
    };
    bool too_few = symptom->found->kind == FOUND_END_OF_LINE && !is_delimited(symptom->layout);
    for (size_t i = 0; i < COUNT_OF(look_alikes); i++) {
        bool is_space = strcmp(look_alikes[i].plain, "a space") == 0;
        Slice text = too_few && is_space ? line_of(symptom) : symptom->found->text;
        // Text that is too much would be so with the plain character too, unless that is a blank.
        bool is_cause =
            symptom->leftover || symptom->extra
                ? look_alikes[i].plain[0] != '"' && slice_equal(text, slice_of(look_alikes[i].character))
                : occurrences(text, look_alikes[i].character) > 0;
        if (is_cause) {
            buffer_printf(out, "the line has %s; replace it with %s", look_alikes[i].name,
                          look_alikes[i].plain);
            return true;
        }
    }
    return false;
}

static bool spreadsheet_habit(Buffer *out, const Symptom *symptom) {
    Slice line = slice_trim(line_of(symptom));
    Slice quote = symptom->layout->quote;
    if (symptom->found->line.number == 1 && slice_starts_with(line, slice_of("sep="))) {
        return say(out, true, "this line only tells a spreadsheet the delimiter; remove it");
    }
    bool wholly_quoted = is_delimited(symptom->layout) && slice_starts_with(line, quote) &&
                         line.length > 2 * quote.length && mark_at(line, line.length - quote.length, quote) &&
                         occurrences(line, quote.data) == 2 &&
                         occurrences(line, symptom->layout->delimiter.data) > 0;
    return say(out, wholly_quoted,
               "the whole line is in quotes, so it is one cell; a spreadsheet saves it so if it was opened "
               "as one column");
}

// A spreadsheet pads a title to the width of the table.
static bool padded_title(Buffer *out, const Symptom *symptom) {
    Slice line = slice_trim(line_of(symptom));
    Slice delimiter = symptom->layout->delimiter;
    size_t padding = 0;
    while (line.length > delimiter.length && mark_at(line, line.length - delimiter.length, delimiter)) {
        line.length -= delimiter.length;
        padding++;
    }
    return say(out, symptom->found->line.number == 1 && padding > 1 && occurrences(line, delimiter.data) == 0,
               "only the first cell is filled; this may be a title that the description lacks");
}

static bool tab_in_columns(Buffer *out, const Symptom *symptom) {
    bool columns =
        symptom->found->kind == FOUND_CELL || (symptom->last_field && symptom->last_field->opcode == OP_CELL);
    Slice line = line_of(symptom);
    size_t end = symptom->found->at + symptom->found->length;
    Slice so_far = slice_part(line, 0, end < line.length ? end : line.length);
    return say(out, columns && occurrences(so_far, "\t") > 0,
               "the line has a tab, which counts as one column; `expand` turns tabs into spaces");
}

static bool literal_is_near(const Symptom *symptom) {
    enum { NEAR = 8 };
    size_t at = symptom->found->at;
    Slice line = line_of(symptom);
    for (size_t start = at > NEAR ? at - NEAR : 0; start <= at + NEAR && start < line.length; start++) {
        if (mark_at(line, start, symptom->literal->text)) {
            return true;
        }
    }
    return false;
}

// One letter after a number may be a sign or a unit.
static bool has_two_pieces(Slice text) {
    size_t digits = 0;
    while (digits < text.length && is_digit(text.data[digits])) {
        digits++;
    }
    bool word_follows = digits > 0 && digits + 2 <= text.length && is_letter(text.data[text.length - 1]) &&
                        !is_digit(text.data[text.length - 2]);
    return word_follows || occurrences(text, " ") > 0;
}

// The signs of it are pieces of two values in a number's cell, or a literal a little out of its place.
static bool shifted_columns(Buffer *out, const Symptom *symptom) {
    bool two_pieces =
        symptom->field && node_is_number(symptom->field) && has_two_pieces(symptom->found->text);
    bool displaced = symptom->literal && symptom->literal->text.length > 0 && literal_is_near(symptom);
    return say(out, symptom->found->kind == FOUND_CELL && (two_pieces || displaced),
               "the columns may have shifted, as they do when blanks are added or lost");
}

static bool stray_bracket(Buffer *out, const Symptom *symptom) {
    Slice text = symptom->found->text;
    bool closes = text.length == 1 && (text.data[0] == ')' || text.data[0] == ']' || text.data[0] == '}');
    if (!closes || punct_at(symptom->layout, text, 0) == 0) {
        return false;
    }
    buffer_printf(out, "this \"%c\" is one too many, or something is missing before it", text.data[0]);
    return true;
}

static bool letter_case(Buffer *out, const Symptom *symptom) {
    if (!symptom->literal || symptom->literal->text.length == 0 || symptom->layout->ignore_case) {
        return false;
    }
    Layout any_case = *symptom->layout;
    any_case.ignore_case = true;
    const Found *found = symptom->found;
    size_t at = found->at;
    bool matches = found->kind == FOUND_CELL
                       ? literal_equals(&any_case, *symptom->literal, found->text)
                       : pass_literal(&any_case, *symptom->literal, found->line.text, &at, NULL);
    return say(out, matches, "only the letter case differs; to allow that, give the format case=ignore");
}

static bool other_delimiter(Buffer *out, const Symptom *symptom) {
    static const struct {
        const char *mark, *name, *qualifier;
    } delimiters[] = {
        {";", "semicolons", "';'"}, {"\t", "tabs", "\"\\t\""}, {"|", "bars", "'|'"}, {",", "commas", "','"}};
    const Layout *layout = symptom->layout;
    const Found *found = symptom->found;
    bool too_few = found->kind == FOUND_END_OF_LINE;
    for (size_t i = 0; i < COUNT_OF(delimiters) && !symptom->extra; i++) {
        const char *mark = delimiters[i].mark;
        bool unexpected = !slice_equal(slice_of(mark), layout->delimiter) && mark[0] != layout->point &&
                          (is_delimited(layout) || mark[0] != '\t');
        size_t count = occurrences(slice_trim(line_of(symptom)), mark);
        size_t own = is_delimited(layout) ? occurrences(line_of(symptom), layout->delimiter.data) : 0;
        if (unexpected && count > (found->kind == FOUND_CELL ? 2 : 0) && count + 1 >= own &&
            (too_few || occurrences(found->text, mark) > 0)) {
            buffer_printf(out, "the line has %s in it; if they part the fields, give the format delim=%s",
                          delimiters[i].name, delimiters[i].qualifier);
            return true;
        }
    }
    return false;
}

static bool no_delimiter(Buffer *out, const Symptom *symptom) {
    Slice delimiter = symptom->layout->delimiter;
    Slice line = slice_trim(line_of(symptom));
    if (!is_delimited(symptom->layout) || symptom->extra || occurrences(line, delimiter.data) > 0 ||
        occurrences(line, " ") == 0) {
        return false;
    }
    buffer_add_string(out, "the line has no ");
    add_quoted(out, delimiter);
    buffer_add_string(out, symptom->found->line.number == 1
                               ? "; it may be a title, or have blanks between its fields"
                               : "; it may have blanks between its fields, or be no row at all");
    return true;
}

static bool comment(Buffer *out, const Symptom *symptom) {
    static const char *const markers[] = {"#", "//", "!", "%"};
    Slice start = symptom->leftover ? symptom->found->text : slice_trim(line_of(symptom));
    if (symptom->literal && start.data < line_of(symptom).data + symptom->found->at) {
        return false; // something before it has matched
    }
    for (size_t i = 0; i < COUNT_OF(markers) && symptom->layout->comment_count == 0; i++) {
        if (slice_starts_with(start, slice_of(markers[i])) &&
            !(symptom->literal && slice_starts_with(symptom->literal->text, slice_of(markers[i])))) {
            buffer_printf(out, "if this is a comment, give the format comment='%s'", markers[i]);
            return true;
        }
    }
    return false;
}

static bool quotes(Buffer *out, const Symptom *symptom) {
    bool quoted = symptom->leftover ? occurrences(line_of(symptom), "\"") >= 2
                                    : slice_starts_with(symptom->found->text, slice_of("\""));
    return say(out, quoted && symptom->layout->quote.length == 0 && !symptom->extra,
               "if quotes hold a field together, give the format quote='\"'");
}

static bool too_many_words(Buffer *out, const Symptom *symptom) {
    if (!symptom->leftover) {
        return false;
    }
    const Instruction *last = symptom->last_field;
    const Node *field = last ? &symptom->machine->program->nodes[last->a] : NULL;
    if (symptom->layout->wrap) {
        buffer_add_string(out, "the wrapped block is complete before this; a count may be too small");
    } else if (last && last->opcode == OP_CELL) {
        bool touches = symptom->found->at > 0 && !is_blank(line_of(symptom).data[symptom->found->at - 1]);
        buffer_printf(out, "the line goes on after the columns of %s; %s add _::Text", field->name.data,
                      touches ? "they may be shifted or too few, or else" : "to pass over the rest,");
    } else if (is_delimited(symptom->layout)) {
        buffer_add_string(out, "the line has more cells than the description has fields");
        buffer_add_string(out, slice_equal(symptom->layout->delimiter, slice_of(","))
                                   ? "; a comma in a text or a number needs quotes"
                                   : "");
    } else if (field && field->kind <= NODE_STRING) {
        buffer_printf(out, "the line has more words than fields; if %s is free text, write %s::Text",
                      field->name.data, field->name.data);
    } else {
        buffer_add_string(out, "the line has more words than fields; to pass over the rest, add _::Text");
    }
    bool counted = !symptom->layout->wrap && counted_list(symptom);
    buffer_add_string(out, counted ? "; or the count is too large, and this line is something else" : "");
    return true;
}

static bool too_many_lines(Buffer *out, const Symptom *symptom) {
    return say(out, symptom->extra,
               "all that is described has been read; a count may be too small, or a loop has ended early");
}

static bool blank_line_taken(Buffer *out, const Symptom *symptom) {
    uint64_t blank = symptom->machine->empty_text_line;
    return say(
        out, blank != 0 && blank + 1 == symptom->found->line.number,
        "the blank line before this one was read as Text; if the file has gained blank lines, remove them");
}

static bool has_digit(Slice text) {
    for (size_t at = 0; at < sample_of(text).length; at++) {
        if (is_digit(text.data[at])) {
            return true;
        }
    }
    return false;
}

// After a title that went into a Text field, the line that was meant for that field is what fails.
static bool title(Buffer *out, const Symptom *symptom) {
    const Found *found = symptom->found;
    bool starts_line = slice_trim(slice_part(found->line.text, 0, found->length ? found->at : 0)).length == 0;
    bool prose = (found->kind == FOUND_END_OF_LINE || starts_line) && !has_digit(found->text);
    const Loop *loop = NULL;
    prose &= !innermost_list(symptom->machine, &loop) || loop->records <= 1;
    return say(
        out, prose && found->line.number <= (found->kind == FOUND_END_OF_LINE ? 1 : 2),
        "the file may start with a title or a header that the description lacks, or be of another format");
}

void add_hint(Buffer *out, const Symptom *symptom) {
    // The more certain a cause is, the earlier it stands.
    static bool (*const causes[])(Buffer *, const Symptom *) = {
        file_ends,      binary_data,       look_alike,      moment_hint,    pattern_hint, part_hint,
        names_hint,     spreadsheet_habit, padded_title,    tab_in_columns, number_hint,  stray_bracket,
        letter_case,    comment,           other_delimiter, no_delimiter,   quotes,       too_many_words,
        too_many_lines, blank_line_taken,  shifted_columns, title,
    };
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        if (causes[i](out, symptom)) {
            return;
        }
    }
}

void add_quote_hint(Buffer *out, const Layout *layout, const Cursor *cursor) {
    Slice rest = cursor_rest(cursor);
    Slice before = slice_part(cursor->line.text, 0, cursor_index(cursor));
    if (rest.length > 0 && (rest.data[0] == ';' || rest.data[0] == ',' || rest.data[0] == '|')) {
        buffer_printf(out, "if this parts the fields, give the format delim='%c'", rest.data[0]);
    } else if (layout->escape.length == 0 && before.length >= 2 && before.data[before.length - 2] == '\\') {
        buffer_add_string(out, "if a backslash makes a quote plain, give the format escape='\\'");
    } else {
        buffer_add_string(out, "a quote inside a quoted field is written twice");
    }
}
