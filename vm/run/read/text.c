#include "vm/run/read/text.h"

#include "common/text/edges.h"
#include "common/text/utf8.h"
#include "vm/run/value.h"

// NUL beyond the line, on either side: an index before the start wraps around.
static char char_at(Slice line, size_t at) {
    return (char)(at < line.length ? line.data[at] : '\0');
}

size_t punct_at(const Layout *layout, Slice line, size_t at) {
    Slice set = layout->punct;
    for (size_t i = 0; i < set.length && at < line.length; i++) {
        uint32_t character;
        size_t length = set.data[i] == line.data[at] ? utf8_decode(slice_from(set, i), &character) : 0;
        if (mark_at(line, at, slice_part(set, i, i + length))) {
            return length;
        }
    }
    return 0;
}

static bool same_character(const Layout *layout, char a, char b) {
    return a == b || (layout->ignore_case && to_lower(a) == to_lower(b));
}

bool pass_text(const Layout *layout, Slice line, size_t *at, Slice *text) {
    size_t matched = 0;
    while (matched < text->length) {
        if (!is_blank(text->data[matched])) {
            if (*at == line.length || !same_character(layout, line.data[*at], text->data[matched])) {
                return false;
            }
            ++*at;
            matched++;
            continue;
        }
        if (*at < line.length && !is_blank(line.data[*at])) {
            return false;
        }
        while (is_blank(char_at(*text, matched))) {
            matched++;
        }
        while (is_blank(char_at(line, *at))) {
            ++*at;
        }
        if (*at == line.length) {
            break;
        }
    }
    *text = slice_from(*text, matched);
    return true;
}

bool literal_may_start(Literal literal, Slice line, size_t start) {
    return literal.kind != LITERAL_PUNCTUATION || !edge_joins_words(literal.text.data[0]) ||
           !edge_joins_words(char_at(line, start - 1));
}

static bool punctuation_may_end(Slice line, size_t end) {
    return !edge_cuts_word(line, end) && !edge_cuts_number(line, end);
}

static bool pass_punctuation(const Layout *layout, Slice text, Slice line, size_t *at) {
    if (!same_character(layout, char_at(line, *at), text.data[0])) {
        return false;
    }
    size_t end = *at;
    Slice rest = text;
    if (!literal_may_start((Literal){LITERAL_PUNCTUATION, text}, line, *at) ||
        !pass_text(layout, line, &end, &rest) || rest.length > 0 || !punctuation_may_end(line, end)) {
        return false;
    }
    *at = end;
    return true;
}

const Comment *comment_at(const Layout *layout, Slice line, size_t at) {
    const Comment *found = NULL;
    for (size_t i = 0; i < layout->comment_count; i++) {
        const Comment *comment = &layout->comments[i];
        size_t end = at;
        if ((!found || comment->start.length > found->start.length) &&
            pass_punctuation(layout, comment->start, line, &end)) {
            found = comment;
        }
    }
    return found;
}

// Whether punctuation ends a field that began at `start`.
static bool cuts_field(const Layout *layout, Slice text, Slice line, size_t start, size_t at) {
    char before = char_at(line, at - 1);
    bool in_number = at > start && is_digit(text.data[0]) &&
                     (is_digit(before) || before == '.' || before == '+' || before == '-');
    return !in_number && pass_punctuation(layout, text, line, &at);
}

bool breaks_word(const Layout *layout, Slice line, size_t start, size_t at, const LiteralList *stops) {
    if (is_delimited(layout) ? mark_at(line, at, layout->delimiter) : is_blank(line.data[at])) {
        return true;
    }
    if (layout->punct.length > 0 && punct_at(layout, line, at) > 0) {
        return true;
    }
    if (layout->comment_count > 0 && !is_delimited(layout)) {
        const Comment *comment = comment_at(layout, line, at);
        if (comment && comment->end.length > 0) {
            return true;
        }
    }
    for (size_t i = 0; stops && i < stops->count; i++) {
        const Literal *stop = &stops->literals[i];
        if (stop->kind == LITERAL_PUNCTUATION && cuts_field(layout, stop->text, line, start, at)) {
            return true;
        }
    }
    return false;
}

size_t word_end(const Layout *layout, Slice line, size_t start, const LiteralList *stops) {
    size_t at = start;
    while (at < line.length && !breaks_word(layout, line, start, at, stops)) {
        at++;
    }
    return at;
}

bool word_ends_at(const Layout *layout, Slice line, size_t at, const LiteralList *stops) {
    while (is_delimited(layout) && spacing_at(layout, line, at)) {
        at++;
    }
    return at == line.length || breaks_word(layout, line, 0, at, stops);
}

static bool follows_punct(const Layout *layout, Slice line, size_t at) {
    do {
        at--;
    } while (at > 0 && utf8_is_continuation(line.data[at]));
    return punct_at(layout, line, at) > 0;
}

bool literal_may_end(const Layout *layout, Literal literal, Slice line, size_t end,
                     const LiteralList *stops) {
    if (literal.kind == LITERAL_PUNCTUATION) {
        return punctuation_may_end(line, end);
    }
    return follows_punct(layout, line, end) || word_ends_at(layout, line, end, stops);
}

static bool spells_number(const Layout *layout, Slice number, Slice word) {
    Value wanted = value_of_text(number, NODE_UNTYPED, '.');
    Value found = value_of_text(word, NODE_UNTYPED, layout->point);
    bool equal = false;
    return value_is_number(&found) && value_compare(&wanted, RELATION_EQUAL, &found, false, &equal) && equal;
}

bool pass_literal(const Layout *layout, Literal literal, Slice line, size_t *at, const LiteralList *stops) {
    if (literal.kind == LITERAL_PUNCTUATION) {
        return pass_punctuation(layout, literal.text, line, at);
    }
    size_t end = *at;
    bool matches;
    if (literal.kind == LITERAL_NUMBER) {
        end = word_end(layout, line, *at, stops);
        matches = spells_number(layout, literal.text, slice_trim_end(slice_part(line, *at, end)));
    } else {
        Slice rest = literal.text;
        matches = pass_text(layout, line, &end, &rest) && rest.length == 0 &&
                  literal_may_end(layout, literal, line, end, stops);
    }
    *at = matches ? end : *at;
    return matches;
}

bool literal_equals(const Layout *layout, Literal literal, Slice text) {
    if (literal.kind == LITERAL_NUMBER) {
        return spells_number(layout, literal.text, text);
    }
    size_t at = 0;
    return pass_text(layout, text, &at, &literal.text) && literal.text.length == 0 && at == text.length;
}

static bool starts_word(const Layout *layout, Slice line, size_t start, size_t at) {
    if (at == start || punct_at(layout, line, at) > 0 || follows_punct(layout, line, at)) {
        return true;
    }
    size_t delimiter = layout->delimiter.length;
    if (!is_delimited(layout) || spacing_at(layout, line, at)) {
        return !is_delimited(layout) && is_blank(line.data[at - 1]);
    }
    for (; at > start; at--) {
        if (at >= delimiter && mark_at(line, at - delimiter, layout->delimiter)) {
            return true;
        }
        if (!is_blank(line.data[at - 1])) {
            return false;
        }
    }
    return true;
}

bool text_ends_at(const Layout *layout, Slice line, size_t start, size_t at, const LiteralList *stops) {
    for (size_t i = 0; i < stops->count; i++) {
        const Literal *stop = &stops->literals[i];
        size_t end = at;
        if (stop->kind == LITERAL_PUNCTUATION
                ? cuts_field(layout, stop->text, line, start, at)
                : starts_word(layout, line, start, at) && pass_literal(layout, *stop, line, &end, NULL)) {
            return true;
        }
    }
    return false;
}

size_t text_end(const Layout *layout, Slice line, size_t start, const LiteralList *stops) {
    for (size_t at = start; stops->count > 0 && at < line.length; at++) {
        if (text_ends_at(layout, line, start, at, stops)) {
            return at;
        }
    }
    return line.length;
}
