// This test does without cmocka, so that tools/test-neon can build it with a bare cross compiler.
#include "tests/support/random.h"
#include "vm/scan/bitmap.h"
#include "vm/scan/numbers.h"

#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BLOCKS = 9,
    MARGIN = 8,
    BITMAP_SIZE = MOST_BLOCKS * SCAN_BLOCK / 8 + 2 * MARGIN,
    UNTOUCHED = 0xA5
};

typedef struct {
    uint8_t bitmaps[SCAN_CLASSES][BITMAP_SIZE];
    bool any_high;
} Result;

static void require(bool holds, const char *kernel, const char *claim) {
    if (holds) {
        return;
    }
    (void)fprintf(stderr, "not true: %s %s\n", kernel, claim);
    exit(EXIT_FAILURE);
}

static bool belongs(ScanClass kind, uint8_t byte, ScanBytes chosen) {
    bool control = byte < 0x20 && byte != '\t';
    switch (kind) {
    case SCAN_CONTROL:
        return control;
    case SCAN_SPACE:
        return byte <= 0x20;
    case SCAN_DIGIT:
        return byte >= '0' && byte <= '9';
    case SCAN_HIGH:
        return byte >= 0x80;
    default:
        return byte < 0x20 || byte >= 0x80 || memchr(chosen.special, byte, sizeof chosen.special);
    }
}

static bool classify_by_definition(const char *text, size_t blocks, ScanBytes chosen,
                                   uint8_t *const bitmaps[SCAN_CLASSES]) {
    bool any_high = false;
    for (ScanClass kind = 0; kind < SCAN_CLASSES; kind++) {
        if (!bitmaps[kind]) {
            continue;
        }
        memset(bitmaps[kind], 0, blocks * SCAN_BLOCK / 8);
        for (size_t i = 0; i < blocks * SCAN_BLOCK; i++) {
            if (belongs(kind, (uint8_t)text[i], chosen)) {
                bitmaps[kind][i / 8] |= (uint8_t)(1U << i % 8);
                any_high |= kind == SCAN_HIGH;
            }
        }
    }
    return any_high;
}

// `left_out` has a bit for each optional class.
static Result run(const ScanKernel *kernel, const char *text, size_t blocks, ScanBytes chosen,
                  size_t left_out) {
    Result result;
    memset(result.bitmaps, UNTOUCHED, sizeof result.bitmaps);
    uint8_t *bitmaps[SCAN_CLASSES];
    for (size_t i = 0; i < SCAN_CLASSES; i++) {
        bitmaps[i] =
            left_out << SCAN_FIRST_OPTIONAL >> i & 1 ? NULL : result.bitmaps[i] + 1 + (i + blocks) % MARGIN;
    }
    result.any_high = kernel->classify(text, blocks, chosen, bitmaps);
    return result;
}

// The portable kernel against the definition, and the others against the portable one, margins included.
static void compare_kernels(const char *text, size_t blocks, ScanBytes chosen, size_t left_out) {
    static const ScanKernel definition = {.name = "definition", .classify = classify_by_definition};
    const ScanKernel *kernel;
    for (size_t i = 0; (kernel = scan_kernel_at(i)); i++) {
        const ScanKernel *model = i == 0 ? &definition : scan_kernel_at(0);
        Result expected = run(model, text, blocks, chosen, left_out);
        Result found = run(kernel, text, blocks, chosen, left_out);
        require(found.any_high == expected.any_high, kernel->name, "tells whether a byte is high");
        require(memcmp(found.bitmaps, expected.bitmaps, sizeof found.bitmaps) == 0, kernel->name,
                "writes the right bits");
    }
}

static void every_byte_at_every_place_and_in_every_part(void) {
    char text[256];
    for (size_t turn = 0; turn < 256; turn++) {
        for (size_t i = 0; i < sizeof text; i++) {
            text[i] = (char)(i + turn);
        }
        ScanBytes chosen = {0};
        chosen.special[turn % SCAN_MOST_SPECIAL] = (char)(turn / 2);
        compare_kernels(text, sizeof text / SCAN_BLOCK, chosen, 0);
    }
}

static void one_high_byte_is_reported_wherever_it_is(void) {
    char text[3 * SCAN_BLOCK];
    for (size_t place = 0; place < sizeof text; place++) {
        memset(text, 0x7F, sizeof text);
        text[place] = (char)0x80;
        compare_kernels(text, sizeof text / SCAN_BLOCK, (ScanBytes){0}, 0);
    }
}

// The text ends where its allocation does, so that a sanitizer sees a read past it.
static void random_text_of_any_length_and_alignment(void) {
    uint64_t seed = 2007;
    for (int round = 0; round < 2000; round++) {
        size_t blocks = random_below(&seed, MOST_BLOCKS + 1);
        size_t start = 1 + random_below(&seed, SCAN_BLOCK);
        size_t size = start + blocks * SCAN_BLOCK;
        size_t alphabet = (size_t)64 << round % 3;
        char *text = malloc(size);
        if (!text) {
            abort();
        }
        for (size_t i = 0; i < size; i++) {
            text[i] = (char)random_below(&seed, alphabet);
        }
        ScanBytes chosen = {0};
        for (size_t i = 0; i < SCAN_MOST_SPECIAL; i++) {
            chosen.special[i] = (char)random_below(&seed, 0x80);
        }
        compare_kernels(text + start, blocks, chosen,
                        random_below(&seed, 1 << (SCAN_CLASSES - SCAN_FIRST_OPTIONAL)));
        free(text);
    }
}

static const ScanKernel *choose(const char *name) {
    if ((name ? setenv("BELLOWS_KERNEL", name, 1) : unsetenv("BELLOWS_KERNEL")) != 0) {
        abort();
    }
    return scan_kernel_choose();
}

static void the_fastest_is_chosen_unless_one_is_named(void) {
    const ScanKernel *last = scan_kernel_at(0);
    require(choose("portable") == last, "portable", "is the first");
    for (size_t i = 0; scan_kernel_at(i); i++) {
        last = scan_kernel_at(i);
        require(choose(last->name) == last, last->name, "is chosen by its name");
        printf("compared %s\n", last->name);
    }
    require(choose("") == last && choose(NULL) == last, last->name, "is the default");
    require(!choose("abacus"), "abacus", "is refused");
#if defined(__x86_64__)
    require(choose("sse2"), "sse2", "runs on every x86-64");
#elif defined(__AARCH64EL__)
    require(choose("neon"), "neon", "runs on every AArch64");
#endif
}

enum { NUMBER_BLOCKS = 300, NUMBER_BYTES = NUMBER_BLOCKS * SCAN_BLOCK };

// Mostly digits, so that many words are plain numbers, and some are longer than a block.
static void write_near_numbers(char text[NUMBER_BYTES], uint64_t *seed) {
    static const char alphabet[] = "..--e\xAE\xB0    0000012345678912345678";
    for (size_t at = 0; at < NUMBER_BYTES - SCAN_BLOCK;) {
        char byte = alphabet[random_below(seed, sizeof alphabet - 1)];
        for (size_t copies = byte == '7' && random_below(seed, 20) == 0 ? 150 : 1;
             copies > 0 && at < NUMBER_BYTES - SCAN_BLOCK; copies--) {
            text[at++] = byte;
        }
    }
    memset(text + NUMBER_BYTES - SCAN_BLOCK, 0, SCAN_BLOCK);
}

static void compare_with_pattern(const ScanKernel *kernel, char *text, const uint8_t *odd,
                                 const char *pattern) {
    regex_t plain;
    require(regcomp(&plain, pattern, REG_EXTENDED | REG_NOSUB) == 0, pattern, "compiles");
    for (size_t start = strcspn(text, " "); text[start] == ' ';) {
        size_t end = ++start;
        end += strcspn(text + start, " ");
        char after = text[end];
        text[end] = '\0';
        bool is_plain = regexec(&plain, text + start, 0, NULL, 0) == 0;
        require(start == end || is_plain == (bitmap_next_before(odd, start, end) >= end), kernel->name,
                text + start);
        text[end] = after;
        start = end;
    }
    regfree(&plain);
}

static void a_word_has_no_odd_byte_just_if_it_is_a_plain_number(void) {
    static char text[NUMBER_BYTES];
    static uint8_t storage[SCAN_BITMAPS][NUMBER_BYTES / 8];
    uint8_t *bitmaps[SCAN_BITMAPS];
    for (size_t i = 0; i < SCAN_BITMAPS; i++) {
        bitmaps[i] = storage[i];
    }
    uint64_t seed = 7;
    for (size_t round = 0; round < 8; round++) {
        write_near_numbers(text, &seed);
        const ScanKernel *kernel;
        for (size_t i = 0; (kernel = scan_kernel_at(i)); i++) {
            kernel->classify(text, NUMBER_BLOCKS, (ScanBytes){0}, bitmaps);
            scan_numbers(kernel, text, NUMBER_BLOCKS, bitmaps);
            compare_with_pattern(kernel, text, bitmaps[SCAN_ODD_INTEGER], "^-?(0|[1-9][0-9]*)$");
            compare_with_pattern(kernel, text, bitmaps[SCAN_ODD_FLOAT], "^-?(0|[1-9][0-9]*)(\\.[0-9]+)?$");
        }
    }
}

int main(void) {
    a_word_has_no_odd_byte_just_if_it_is_a_plain_number();
    every_byte_at_every_place_and_in_every_part();
    one_high_byte_is_reported_wherever_it_is();
    random_text_of_any_length_and_alignment();
    the_fastest_is_chosen_unless_one_is_named();
    return EXIT_SUCCESS;
}
