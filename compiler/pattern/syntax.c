// From a pattern's text to its tree.
#include "common/text/utf8.h"
#include "compiler/pattern/stages.h"

enum { MAX_SOURCE_BYTES = 16384, MAX_DEPTH = 100, NOT_ONE_CHARACTER = TABLE_LAST_CHARACTER + 1 };

typedef struct {
    PatternWork *work;
    Slice source;
    size_t at;
    bool ignore_case;
    int depth;
} Parser;

static bool at_end(const Parser *parser) {
    return parser->at >= parser->source.length;
}

static char ahead(const Parser *parser, size_t distance) {
    return parser->at + distance < parser->source.length ? parser->source.data[parser->at + distance] : '\0';
}

static bool pass(Parser *parser, char wanted) {
    bool there = ahead(parser, 0) == wanted;
    parser->at += there;
    return there;
}

static bool is_one_of(char c, const char *signs) {
    return c != '\0' && strchr(signs, c);
}

static bool fail_here(Parser *parser, const char *message, const char *hint) {
    return work_fail(parser->work, parser->at, message, hint);
}

static bool add_term(Parser *parser, Term term, uint32_t *index) {
    *index = (uint32_t)parser->work->terms.count;
    return WORK_ADD(parser->work, terms, term);
}

static bool add_range(Parser *parser, uint32_t first, uint32_t last) {
    return first > last || WORK_ADD(parser->work, ranges, (CharacterRange){first, last});
}

// Adds the part of a range that lies in one alphabet, as letters of the other.
static bool add_other_case(Parser *parser, CharacterRange range, uint32_t from_a, uint32_t to_a) {
    uint32_t from_z = from_a + ('z' - 'a');
    uint32_t first = range.first > from_a ? range.first : from_a;
    uint32_t last = range.last < from_z ? range.last : from_z;
    return first > last || add_range(parser, first - from_a + to_a, last - from_a + to_a);
}

static bool add_characters(Parser *parser, CharacterRange range) {
    return add_range(parser, range.first, range.last) &&
           (!parser->ignore_case ||
            (add_other_case(parser, range, 'a', 'A') && add_other_case(parser, range, 'A', 'a')));
}

// \d, \s or \w, or with a capital all the other characters.
static bool add_named_set(Parser *parser, char name) {
    char lower = to_lower(name);
    const char *bounds = lower == 'd' ? "09" : lower == 's' ? "\t\r  " : "09AZ__az";
    uint32_t gap = 0;
    for (; *bounds; bounds += 2) {
        uint32_t first = (uint32_t)bounds[0];
        uint32_t last = (uint32_t)bounds[1];
        if (!(name == lower ? add_range(parser, first, last) : add_range(parser, gap, first - 1))) {
            return false;
        }
        gap = last + 1;
    }
    return name == lower || add_range(parser, gap, TABLE_LAST_CHARACTER);
}

static int hex_value(char c) {
    char lower = to_lower(c);
    return is_digit(c) ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

static bool fail_for_anchor(Parser *parser) {
    return fail_here(parser, "a pattern has no anchors",
                     "it starts where the field does, and a comparison takes the whole value, so leave this "
                     "out; for the signs themselves, write \\^ and \\$");
}

static bool fail_for_escape(Parser *parser, char name) {
    if (is_one_of(name, "123456789k")) {
        return fail_here(parser, "a pattern has no back-references",
                         "read the parts as fields, and compare them with 'check'");
    }
    if (is_one_of(name, "AZzbB")) {
        return fail_for_anchor(parser);
    }
    if (is_one_of(name, "nr")) {
        return fail_here(parser, "a pattern has no \\n or \\r",
                         "it reads within a line; for a line end inside quotes, write \\x0A or \\x0D");
    }
    return fail_here(
        parser, name == 'x' ? "\\x needs two hexadecimal digits" : "a pattern has no such escape",
        "the escapes are \\d \\w \\s \\D \\W \\S \\t \\xHH, and \\ before a sign, as in \\. or \\\\");
}

// A named set is added at once, and gives NOT_ONE_CHARACTER.
static bool parse_character(Parser *parser, uint32_t *character) {
    if (ahead(parser, 0) != '\\') {
        parser->at += utf8_decode(slice_from(parser->source, parser->at), character);
        return true;
    }
    char name = ahead(parser, 1);
    if (is_one_of(name, "dswDSW")) {
        parser->at += 2;
        *character = NOT_ONE_CHARACTER;
        return add_named_set(parser, name);
    }
    int high = hex_value(ahead(parser, 2));
    int low = hex_value(ahead(parser, 3));
    if (name == 'x' && high >= 0 && low >= 0) {
        parser->at += 4;
        *character = (uint32_t)(high * 16 + low);
        return true;
    }
    if (name != 't' && (name == '\0' || is_letter(name) || is_digit(name))) {
        return fail_for_escape(parser, name);
    }
    parser->at++;
    parser->at += utf8_decode(slice_from(parser->source, parser->at), character);
    *character = name == 't' ? '\t' : *character;
    return true;
}

// One character or named set, or inside [ ] also a range.
static bool parse_member(Parser *parser, bool in_brackets) {
    size_t start = parser->at;
    CharacterRange range = {0};
    if (!parse_character(parser, &range.first)) {
        return false;
    }
    range.last = range.first;
    if (in_brackets && ahead(parser, 0) == '-' && ahead(parser, 1) != ']' && ahead(parser, 1) != '\0') {
        parser->at++;
        if (!parse_character(parser, &range.last)) {
            return false;
        }
        if (range.last == NOT_ONE_CHARACTER || range.first > range.last) {
            return work_fail(parser->work, start, "a range must go from one character up to another",
                             "for the sign itself, put - last or write \\-");
        }
    }
    return range.first == NOT_ONE_CHARACTER || add_characters(parser, range);
}

static bool is_posix_class(const Parser *parser) {
    size_t end = 2;
    while (is_letter(ahead(parser, end))) {
        end++;
    }
    return ahead(parser, 0) == '[' && ahead(parser, 1) == ':' && end > 2 && ahead(parser, end) == ':' &&
           ahead(parser, end + 1) == ']';
}

static bool parse_brackets(Parser *parser, bool *negated) {
    size_t start = parser->at++;
    *negated = pass(parser, '^');
    if (ahead(parser, 0) == ']') {
        return fail_here(parser, "this [ ] is empty", "for the sign itself, write \\]");
    }
    while (!pass(parser, ']')) {
        if (at_end(parser)) {
            return work_fail(parser->work, start, "this [ has no ]", "for the sign itself, write \\[");
        }
        if (is_posix_class(parser)) {
            return fail_here(parser, "a pattern has no classes such as [:alpha:]",
                             "write \\d, \\w, \\s or ranges, as in [A-Za-z]");
        }
        if (!parse_member(parser, true)) {
            return false;
        }
    }
    return true;
}

static bool parse_set(Parser *parser, uint32_t *index) {
    Term set = {.kind = TERM_SET, .first_range = parser->work->ranges.count};
    if (pass(parser, '.')) {
        set.negated = true;
    } else if (!(ahead(parser, 0) == '[' ? parse_brackets(parser, &set.negated)
                                         : parse_member(parser, false))) {
        return false;
    }
    set.range_end = parser->work->ranges.count;
    return add_term(parser, set, index);
}

static bool parse_choice(Parser *parser, uint32_t *index);

static bool parse_group(Parser *parser, uint32_t *index) {
    size_t start = parser->at;
    if (ahead(parser, 1) == '?') {
        return fail_here(parser, "a pattern has no (? groups",
                         "plain ( ) only groups; for any case, use case=ignore; to look ahead, use next()");
    }
    if (++parser->depth > MAX_DEPTH) {
        return fail_here(parser, "this pattern has more than 100 levels of ( )", NULL);
    }
    parser->at++;
    if (!parse_choice(parser, index)) {
        return false;
    }
    parser->depth--;
    return pass(parser, ')') ||
           work_fail(parser->work, start, "this ( has no )", "for the sign itself, write \\(");
}

static bool at_repeat(const Parser *parser) {
    return is_one_of(ahead(parser, 0), "*+?{");
}

static bool parse_atom(Parser *parser, uint32_t *index) {
    if (at_repeat(parser)) {
        return fail_here(parser, "there is nothing here to repeat",
                         "for the sign itself, put \\ before it; any text is .*");
    }
    if (is_one_of(ahead(parser, 0), "^$")) {
        return fail_for_anchor(parser);
    }
    return ahead(parser, 0) == '(' ? parse_group(parser, index) : parse_set(parser, index);
}

// A count that is too large stays so, without overflow.
static bool parse_count(Parser *parser, uint32_t *count) {
    if (!is_digit(ahead(parser, 0))) {
        return false;
    }
    for (*count = 0; is_digit(ahead(parser, 0)); parser->at++) {
        *count = *count > PATTERN_MAX_STATES ? *count : *count * 10 + (uint32_t)(ahead(parser, 0) - '0');
    }
    return true;
}

static bool parse_counts(Parser *parser, Term *repeat) {
    size_t start = parser->at++;
    bool has_least = parse_count(parser, &repeat->least);
    repeat->most = repeat->least;
    if (pass(parser, ',') && !parse_count(parser, &repeat->most)) {
        repeat->most = TERM_UNBOUNDED;
    }
    if (!has_least || !pass(parser, '}')) {
        return work_fail(parser->work, start, "a count is written {n}, {n,} or {n,m}",
                         "for the sign itself, write \\{");
    }
    if (repeat->least > PATTERN_MAX_STATES ||
        (repeat->most > PATTERN_MAX_STATES && repeat->most != TERM_UNBOUNDED)) {
        return work_too_large(parser->work);
    }
    return repeat->least <= repeat->most ||
           work_fail(parser->work, start, "in {n,m}, n must not be greater than m", NULL);
}

static bool parse_repeat(Parser *parser, uint32_t *index) {
    if (!parse_atom(parser, index)) {
        return false;
    }
    if (!at_repeat(parser)) {
        return true;
    }
    char sign = ahead(parser, 0);
    Term repeat = {.kind = TERM_REPEAT,
                   .last_child = *index,
                   .least = sign == '+',
                   .most = sign == '?' ? 1 : TERM_UNBOUNDED};
    if (sign != '{') {
        parser->at++;
    } else if (!parse_counts(parser, &repeat)) {
        return false;
    }
    if (ahead(parser, 0) == '?') {
        return fail_here(parser, "a pattern has no lazy repeats",
                         "it takes the longest match, so say what may not come: [^,]* reads up to a comma");
    }
    if (at_repeat(parser)) {
        return fail_here(parser, "a repeat cannot follow another", "put the first in ( )");
    }
    return add_term(parser, repeat, index);
}

static bool parse_child(Parser *parser, Term *parent, bool (*parse)(Parser *, uint32_t *)) {
    uint32_t child = 0;
    if (!parse(parser, &child)) {
        return false;
    }
    parser->work->terms.items[child].previous_sibling = parent->last_child;
    parent->last_child = child;
    return true;
}

static bool parse_sequence(Parser *parser, uint32_t *index) {
    Term sequence = {.kind = TERM_SEQUENCE};
    while (!at_end(parser) && !is_one_of(ahead(parser, 0), "|)")) {
        if (!parse_child(parser, &sequence, parse_repeat)) {
            return false;
        }
    }
    return add_term(parser, sequence, index);
}

static bool parse_choice(Parser *parser, uint32_t *index) {
    Term choice = {.kind = TERM_CHOICE};
    do {
        if (!parse_child(parser, &choice, parse_sequence)) {
            return false;
        }
    } while (pass(parser, '|'));
    return add_term(parser, choice, index);
}

bool pattern_parse(PatternWork *work, Slice source, bool ignore_case) {
    if (source.length > MAX_SOURCE_BYTES) {
        return work_fail(work, 0, "this pattern is longer than 16,384 bytes", NULL);
    }
    if (utf8_valid_length(source) < source.length) {
        return work_fail(work, utf8_valid_length(source), "this pattern is not valid UTF-8", NULL);
    }
    Parser parser = {.work = work, .source = source, .ignore_case = ignore_case};
    return WORK_ADD(work, terms, (Term){.kind = TERM_SEQUENCE}) && parse_choice(&parser, &work->root) &&
           (at_end(&parser) || fail_here(&parser, "this ) has no (", "for the sign itself, write \\)"));
}
