// Verifies a pattern's table.
#include "common/pattern/table.h"
#include "common/text/utf8.h"

static bool head_is_right(const Pattern *pattern) {
    return pattern->state_count <= PATTERN_MAX_STATES && pattern->class_count <= PATTERN_MAX_CLASSES &&
           pattern->range_count > 0 && pattern->start > 0 && pattern->start <= pattern->state_count &&
           pattern->first_accepting > 0 && pattern->first_accepting <= pattern->state_count + 1;
}

static bool classes_are_right(const Pattern *pattern) {
    for (size_t i = 0; i < TABLE_ASCII; i++) {
        if (pattern->ascii_classes[i] >= pattern->class_count) {
            return false;
        }
    }
    for (size_t i = 0; i < pattern->range_count; i++) {
        uint32_t first = table_range_first(pattern, i);
        bool in_order = i == 0 ? first == TABLE_ASCII : first > table_range_first(pattern, i - 1);
        if (!in_order || first > TABLE_LAST_CHARACTER ||
            table_range_class(pattern, i) >= pattern->class_count) {
            return false;
        }
    }
    return true;
}

static bool transitions_are_right(const Pattern *pattern) {
    for (size_t i = 0; i < (size_t)pattern->state_count * pattern->class_count; i++) {
        if (table_number(pattern->transitions, i) > pattern->state_count) {
            return false;
        }
    }
    return true;
}

static void set_range(PatternLoop *loop, size_t index, size_t first, size_t spread) {
    memset(loop->first[index], (int)first, PATTERN_LOOP_BYTES);
    memset(loop->spread[index], (int)spread, PATTERN_LOOP_BYTES);
}

// Keeps the widest ranges, the widest first. Unused places repeat the last.
static void add_range(PatternLoop *loop, size_t *count, size_t first, size_t end) {
    size_t at = *count;
    for (; at > 0 && loop->spread[at - 1][0] < end - first - 1; at--) {
        if (at < PATTERN_LOOP_RANGES) {
            set_range(loop, at, loop->first[at - 1][0], loop->spread[at - 1][0]);
        }
    }
    for (size_t i = at; i < (at == *count ? PATTERN_LOOP_RANGES : at + 1); i++) {
        set_range(loop, i, first, end - first - 1);
    }
    *count += *count < PATTERN_LOOP_RANGES;
}

// Returns how many characters lead back to the state.
static size_t find_loop(const Pattern *pattern, uint32_t state, PatternLoop *loop) {
    const uint8_t *row = table_row(pattern, state);
    *loop = (PatternLoop){.state = state};
    size_t ranges = 0;
    size_t width = 0;
    for (size_t first = 0, at = 0; at <= TABLE_ASCII; at++) {
        if (at == TABLE_ASCII || table_number(row, pattern->ascii_classes[at]) != state) {
            if (at > first) {
                add_range(loop, &ranges, first, at);
            }
            width += at - first;
            first = at + 1;
        } else {
            loop->rows[at % PATTERN_LOOP_BYTES] |= (uint8_t)(1U << at / PATTERN_LOOP_BYTES);
        }
    }
    return width;
}

static void choose_loop(Pattern *pattern) {
    enum { MOST_STATES = 32 }; // so that loading stays quick
    size_t widest = 0;
    for (uint32_t state = 1; state <= pattern->state_count && state <= MOST_STATES; state++) {
        PatternLoop loop;
        size_t width = find_loop(pattern, state, &loop);
        if (width > widest) {
            widest = width;
            pattern->loop = loop;
        }
    }
}

bool pattern_load(Slice bytes, Pattern *out) {
    if (bytes.length < TABLE_HEAD_BYTES) {
        return false;
    }
    const uint8_t *head = (const uint8_t *)bytes.data;
    Pattern pattern = {.state_count = table_number(head, 0),
                       .class_count = table_number(head, 1),
                       .range_count = table_number(head, 2),
                       .start = table_number(head, 3),
                       .first_accepting = table_number(head, 4)};
    if (!head_is_right(&pattern)) {
        return false;
    }
    size_t ranges = TABLE_HEAD_BYTES + TABLE_ASCII;
    size_t transitions = ranges + (size_t)pattern.range_count * TABLE_RANGE_BYTES;
    size_t source = transitions + (size_t)pattern.state_count * pattern.class_count * TABLE_STATE_BYTES;
    if (source > bytes.length) {
        return false;
    }
    pattern.ascii_classes = head + TABLE_HEAD_BYTES;
    pattern.ranges = head + ranges;
    pattern.transitions = head + transitions;
    pattern.source = slice_from(bytes, source);
    if (!classes_are_right(&pattern) || !transitions_are_right(&pattern) ||
        utf8_valid_length(pattern.source) != pattern.source.length) {
        return false;
    }
    choose_loop(&pattern);
    *out = pattern;
    return true;
}

void pattern_first_bytes(const Pattern *pattern, bool first[256]) {
    const uint8_t *row = table_row(pattern, pattern->start);
    bool beyond_ascii = false;
    for (size_t i = 0; i < pattern->range_count; i++) {
        beyond_ascii = beyond_ascii || table_number(row, table_range_class(pattern, i)) != 0;
    }
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        first[byte] =
            byte < TABLE_ASCII ? table_number(row, pattern->ascii_classes[byte]) != 0 : beyond_ascii;
    }
}

void pattern_loop_bytes(const Pattern *pattern, bool enters[256], bool ends[256]) {
    uint32_t state = pattern->loop.state;
    for (size_t byte = 0; byte <= UINT8_MAX; byte++) {
        bool known = byte < TABLE_ASCII && state >= pattern->first_accepting;
        enters[byte] =
            known && table_number(table_row(pattern, pattern->start), pattern->ascii_classes[byte]) == state;
        ends[byte] = known && table_number(table_row(pattern, state), pattern->ascii_classes[byte]) == 0;
    }
}
