// Finds the line that names the columns of a run: above it, above a rule or a row of units, or in a comment.
#include "tools/infer/find/find.h"

enum { MOST_LINES_ABOVE = 4 };

static bool is_bracketed(const Row *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        count += row->cells[i].text.length > 1 && is_among(row->cells[i].text.data[0], "([");
    }
    return count * 4 >= row->count * 3;
}

// How many of the row's cells have a word of the header over them.
static size_t covered(const Row *header, const Row *row) {
    size_t count = 0;
    size_t word = 0;
    for (size_t i = 0; i < row->count; i++) {
        while (word < header->count && header->cells[word].to <= row->cells[i].from) {
            word++;
        }
        count += word < header->count && header->cells[word].from < row->cells[i].to;
    }
    return count;
}

// `ruled` says that a rule stands between them.
static bool can_name(const Row *header, const Row *row, bool ruled) {
    if (header->numbers > 0 && (!ruled || header->numbers * 3 > header->count)) {
        return false;
    }
    if (header->count < 2 || row->count < 2) {
        return header->count == row->count && header->digited == 0 && row->cells[0].kind == CELL_FLOAT;
    }
    if (ruled) {
        return header->spaced || header->count == row->count || covered(header, row) >= 2;
    }
    Slice first = header->cells[0].text;
    bool captioned = first.length > 0 && (row_sign(header) || first.data[first.length - 1] == ':');
    bool as_many = header->count == row->count || (captioned && header->count == row->count + 1) ||
                   (header->spaced && row_phrases(header) == row->count);
    bool over =
        header->spaced && covered(header, row) * 2 > row->count && covered(row, header) * 2 > header->count;
    bool just_over = !row->blank_before && covered(header, row) == row->count;
    as_many = as_many && (header->spaced || row->numbers * 2 >= row->count || just_over);
    return (as_many || over) && row->digited > 0 && header->digited < row->digited + (row->numbers > 0);
}

static void find_in_comments(Run *run, const Row *row) {
    const Row *comment = row->comment;
    for (size_t i = 0; comment && i < MOST_LINES_ABOVE; i++, comment = comment->comment) {
        if (comment->rule || is_bracketed(comment)) {
            run->units = comment->rule ? run->units : comment;
        } else if (can_name(comment, row, false)) {
            run->header = comment;
            return;
        }
    }
    run->units = NULL;
}

void find_header(const Sheet *sheet, Run *run, size_t floor) {
    const Row *row = &sheet->items[run->first];
    const Row *units = NULL;
    bool ruled = false;
    run->top = run->first;
    for (size_t at = run->first; at > floor && run->first - at < MOST_LINES_ABOVE; at--) {
        const Row *above = &sheet->items[at - 1];
        if (above->rule || (is_bracketed(above) && above->count > 1)) {
            ruled |= above->rule;
            units = above->rule ? units : above;
            continue;
        }
        // A header of several lines is known by its fullest.
        for (size_t up = at - 1; up > floor && at - up < 3 && (ruled || above->spaced); up--) {
            const Row *upper = &sheet->items[up - 1];
            if (upper[1].blank_before || upper->rule || upper->numbers > 0 || !upper->spaced) {
                break;
            }
            if (covered(upper, row) > covered(above, row) && !(above->count == row->count && !ruled)) {
                above = upper;
            }
        }
        if (!row->comment && can_name(above, row, ruled)) {
            *run =
                (Run){run->first, run->end, row_index(sheet, above), above, units, !ruled && !above->spaced};
            return;
        }
        break;
    }
    find_in_comments(run, row);
}
