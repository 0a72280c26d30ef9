#include "vm/detect/probes.h"

#include "common/text/utf8.h"
#include "vm/detect/sample.h"

enum {
    FIRST_LINES = 8, // formats are most themselves there, so each is a site
    SITES = 26,
    MOST_OF_A_KIND = 10, // in the second look
    MOST_TOKENS = 2000,
    LONGEST_COMMENTS = 16 << 10,
    LONGEST_CUT = 4 << 10,
};

static const char stray_line[] = "So it goes on\n";

static void add(Probes *probes, size_t from, size_t to, Slice text) {
    bool ranks = probes->kind <= PROBE_LATER;
    for (size_t i = 0; i < probes->count; i++) {
        const Probe *other = &probes->probes[i];
        if ((ranks || other->kind == probes->kind) && other->from == from && other->to == to &&
            slice_equal(other->text, text)) {
            return;
        }
    }
    if (probes->count < MOST_PROBES) {
        probes->probes[probes->count++] = (Probe){from, to, text, probes->kind};
    }
}

static bool is_visible(char byte) {
    return byte > ' ' && byte < 0x7F;
}

static bool is_in_word(char byte) {
    return is_letter(byte) || is_digit(byte);
}

static bool is_sign(char byte) {
    return byte == '\t' || (is_visible(byte) && !is_in_word(byte));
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
        if (is_sign(text.data[at])) {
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

// A probe takes time for each sign, and each run of letters or of digits, before it.
static size_t reach_of(Slice text) {
    size_t at = 1;
    for (size_t tokens = 0; at < text.length && tokens < MOST_TOKENS; at++) {
        char byte = text.data[at];
        char before = text.data[at - 1];
        tokens +=
            is_sign(byte) || (is_letter(byte) && !is_letter(before)) || (is_digit(byte) && !is_digit(before));
    }
    return at;
}

// Denser near the start, where a probe costs least.
static size_t spread(size_t length, size_t index, size_t count) {
    uint64_t step = index + 1;
    return (size_t)(length * step * step * step / (count * count * (count + 1)));
}

static void plan_opening(Probes *probes, Slice text, size_t first) {
    probes->kind = PROBE_PROSE_FIRST;
    add(probes, 0, 0, slice_of(stray_line));
    probes->kind = PROBE_OPENING;
    add_near_miss(probes, text, first);
    add(probes, 0, line_next(text, first), slice_of(""));
    size_t second = next_in_word(text, first + 1, text.length);
    add_near_miss(probes, text, second < text.length ? second : first);
}

// Where a long run of lines ends that start with the same sign, as comments do. `first` if there is none.
static size_t after_comments(Slice text, size_t first) {
    size_t at = first;
    size_t lines = 0;
    for (; at < text.length && is_sign(text.data[at]) && text.data[at] == text.data[first]; lines++) {
        at = next_visible(text, line_next(text, at));
    }
    return lines >= FIRST_LINES && at < text.length && at <= LONGEST_COMMENTS ? at : first;
}

static void plan_sites(Probes *probes, Slice text, size_t first, size_t reach) {
    probes->kind = PROBE_EARLY;
    size_t site = 0;
    for (size_t at = first; site < FIRST_LINES && at < reach; site++) {
        size_t end = line_text_end(slice_part(text, 0, reach), at);
        add_site(probes, text, at + (end - at) * (site * 3 % 5) / 5, site);
        at = next_visible(text, line_next(text, at));
    }
    probes->kind = PROBE_LATER;
    for (size_t index = 0, count = SITES - site; index < count; index++) {
        add_site(probes, text, first + spread(reach - first, index, count), site + index);
    }
}

static void plan_first_line(Probes *probes, Slice text, size_t first) {
    probes->kind = PROBE_FIRST_LINE;
    size_t end = line_text_end(text, first);
    for (size_t at = first, words = 0; at < end && words < MOST_OF_A_KIND; at++) {
        if (is_in_word(text.data[at]) && (at == first || !is_in_word(text.data[at - 1]))) {
            add_misfit(probes, text, at);
            words++;
        }
    }
}

static void plan_lines(Probes *probes, Slice text, size_t reach) {
    for (size_t i = 1; i <= MOST_OF_A_KIND; i++) {
        size_t start = line_start(text, next_visible(text, reach * i / (MOST_OF_A_KIND + 1)));
        if (start > 0 && start < text.length) {
            probes->kind = PROBE_STRAY_LINE;
            add(probes, start, start, slice_of(stray_line));
            probes->kind = PROBE_LOST_LINE;
            add(probes, start, line_next(text, start), slice_of(""));
        }
    }
}

// Not one that starts a line, for it may mark a comment.
static bool is_inner_sign(Slice text, size_t at) {
    return is_sign(text.data[at]) && line_text_end(slice_part(text, 0, at), at - 1) == at;
}

static void plan_signs(Probes *probes, Slice text, size_t reach) {
    size_t counts[128] = {0};
    for (size_t at = 1; at < reach; at++) {
        counts[text.data[at] & 0x7F] += is_inner_sign(text, at);
    }
    for (probes->kind = PROBE_LOST_SIGN; probes->kind < PROBE_KINDS; probes->kind++) {
        size_t sign = 0;
        for (size_t other = 1; other < COUNT_OF(counts); other++) {
            sign = counts[other] > counts[sign] ? other : sign;
        }
        for (size_t at = 1, share = 0; at < reach && counts[sign] > 0; at++) {
            share += text.data[at] == (char)sign && is_inner_sign(text, at) ? MOST_OF_A_KIND : 0;
            if (share >= counts[sign]) {
                share %= counts[sign];
                add(probes, at, at + 1, slice_of("q"));
            }
        }
        counts[sign] = 0;
    }
}

void probes_plan(Probes *probes, Slice text) {
    probes->count = 0;
    size_t first = next_visible(text, 0);
    if (first == text.length) {
        return;
    }
    size_t reach = reach_of(text);
    size_t body = after_comments(text, first);
    plan_opening(probes, text, first);
    plan_sites(probes, text, body, body + reach_of(slice_from(text, body)));
    plan_first_line(probes, text, first);
    plan_lines(probes, text, reach);
    plan_signs(probes, text, reach);
}
