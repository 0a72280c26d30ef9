#include "vm/detect/probes.h"

#include "common/text/utf8.h"
#include "vm/detect/sample.h"

enum {
    FIRST_LINES = 8, // formats are most themselves there, so each is a site
    MOST_WORDS = 4000,
    LONGEST_CUT = 4 << 10,
};

static const char stray_line[] = "So it goes on\n";

static void add(Probes *probes, size_t from, size_t to, Slice text) {
    for (size_t i = 0; i < probes->count; i++) {
        const Probe *other = &probes->probes[i];
        if (other->from == from && other->to == to && slice_equal(other->text, text)) {
            return;
        }
    }
    probes->probes[probes->count++] = (Probe){from, to, text};
}

static bool is_visible(char byte) {
    return byte > ' ' && byte < 0x7F;
}

static bool is_in_word(char byte) {
    return is_letter(byte) || is_digit(byte);
}

static size_t next_visible(Slice text, size_t at) {
    while (at < text.length && !is_visible(text.data[at])) {
        at++;
    }
    return at;
}

static size_t next_in_word(Slice text, size_t at, size_t end) {
    while (at < end && !is_in_word(text.data[at])) {
        at++;
    }
    return at;
}

// Another digit or letter is noticed by a count, a checksum or a literal, but not by a type.
static void add_near_miss(Probes *probes, Slice text, size_t at) {
    static const char successors[] = "1234567891";
    char old = text.data[at];
    const char *letter = old >= 'A' && old <= 'Z' ? (old == 'Q' ? "K" : "Q") : (old == 'q' ? "k" : "q");
    add(probes, at, at + 1, (Slice){is_digit(old) ? successors + (old - '0') : letter, 1});
}

static void add_misfit(Probes *probes, Slice text, size_t at) {
    add(probes, at, at + 1, slice_of(is_letter(text.data[at]) ? "`" : "q"));
}

// Delimiters and brackets are all the structure that some formats have.
static void add_lost_sign(Probes *probes, Slice text, size_t at) {
    for (size_t end = line_text_end(text, at); at < end; at++) {
        char byte = text.data[at];
        if (byte == '\t' || (is_visible(byte) && !is_in_word(byte))) {
            add(probes, at, at + 1, slice_of("q"));
            return;
        }
    }
}

static void add_short_line(Probes *probes, Slice text, size_t word, size_t end) {
    size_t cut = word + 1 + (end - word) / 3;
    while (cut < end && utf8_is_continuation(text.data[cut])) {
        cut++;
    }
    if (cut < end && end - cut <= LONGEST_CUT) {
        add(probes, cut, end, slice_of(""));
    }
}

static void add_change_of_lines(Probes *probes, Slice text, size_t at, size_t site) {
    size_t start = line_start(text, at);
    size_t end = line_text_end(text, at);
    if (site % 3 == 0) {
        add(probes, start, start, slice_of(stray_line));
    } else if (site % 3 == 1) {
        add(probes, end, end, slice_of(" q"));
    } else {
        add(probes, start, line_next(text, at), slice_of(""));
    }
}

// The signs that start a line are left alone: any format with comments would notice the loss of their mark.
static void add_site(Probes *probes, Slice text, size_t at, size_t site) {
    at = next_visible(text, at);
    if (at == text.length) {
        return;
    }
    size_t end = line_text_end(text, at);
    size_t word = next_in_word(text, line_start(text, at), end);
    if (word < end) {
        at = at > word ? at : word;
        if (site < FIRST_LINES || site % 2 == 0) {
            add_near_miss(probes, text, word);
        }
        if (site < FIRST_LINES || site % 2 == 1) {
            add_lost_sign(probes, text, at);
        }
        add_misfit(probes, text, at);
        add_short_line(probes, text, word, end);
    }
    if (site < FIRST_LINES || site % 2 == 0) {
        add_change_of_lines(probes, text, at, site);
    }
}

// A probe takes time for each word before it.
static size_t reach_of(Slice text) {
    size_t at = 1;
    for (size_t words = 0; at < text.length && words < MOST_WORDS; at++) {
        words += is_in_word(text.data[at]) && !is_in_word(text.data[at - 1]);
    }
    return at;
}

// Denser near the start, where a probe costs least.
static size_t spread(size_t length, size_t index, size_t count) {
    uint64_t step = index + 1;
    return (size_t)(length * step * step * step / (count * count * (count + 1)));
}

void probes_plan(Probes *probes, Slice text) {
    probes->count = 0;
    size_t first = next_visible(text, 0);
    if (first == text.length) {
        return;
    }
    add(probes, 0, 0, slice_of(stray_line));
    add_near_miss(probes, text, first);
    add(probes, 0, line_next(text, first), slice_of(""));
    size_t second = next_in_word(text, first + 1, text.length);
    add_near_miss(probes, text, second < text.length ? second : first);

    size_t site = 0;
    for (size_t at = first; site < FIRST_LINES && at < text.length; site++) {
        add_site(probes, text, at + (line_text_end(text, at) - at) * (site * 3 % 5) / 5, site);
        at = next_visible(text, line_next(text, at));
    }
    size_t reach = reach_of(text);
    for (size_t index = 0, count = PROBE_SITES - site; index < count; index++) {
        add_site(probes, text, spread(reach, index, count), site + index);
    }
}
