// Eight bytes at a time in a 64-bit word. Each test leaves its answer in the top bit of each byte.
#include "vm/scan/kernels.h"

static inline uint64_t repeat(uint8_t byte) {
    return byte * UINT64_C(0x0101010101010101);
}

// The first byte goes lowest, whatever the byte order. Compilers make this one load.
static inline uint64_t load(const uint8_t *bytes) {
    return (uint64_t)bytes[0] | (uint64_t)bytes[1] << 8 | (uint64_t)bytes[2] << 16 |
           (uint64_t)bytes[3] << 24 | (uint64_t)bytes[4] << 32 | (uint64_t)bytes[5] << 40 |
           (uint64_t)bytes[6] << 48 | (uint64_t)bytes[7] << 56;
}

// These three take bytes of seven bits, so that no sum carries into the next byte.
static inline uint64_t at_least(uint64_t bytes, uint8_t limit) {
    return bytes + repeat((uint8_t)(0x80 - limit));
}

static inline uint64_t differs(uint64_t bytes, uint8_t byte) {
    return at_least(bytes ^ repeat(byte), 1);
}

static inline uint64_t is_plain(uint64_t bytes, const ScanBytes *chosen) {
    uint64_t plain = at_least(bytes, ' ');
    for (size_t i = 0; i < SCAN_MOST_SPECIAL; i++) {
        plain &= differs(bytes, (uint8_t)chosen->special[i]);
    }
    return plain;
}

// The product has the eight top bits side by side in its highest byte.
static inline uint8_t gather(uint64_t answers) {
    return (uint8_t)((answers & repeat(0x80)) * UINT64_C(0x0002040810204081) >> 56);
}

static bool classify(const char *text, size_t blocks, ScanBytes chosen,
                     uint8_t *const bitmaps[SCAN_CLASSES]) {
    const ScanBitmaps out = scan_bitmaps(bitmaps);
    uint64_t seen = 0;
    for (size_t i = 0; i < blocks * (SCAN_BLOCK / 8); i++) {
        uint64_t word = load((const uint8_t *)text + 8 * i);
        uint64_t low = word & repeat(0x7F);
        uint64_t control = ~(word | at_least(low, ' ')) & differs(low, '\t');
        out.of[SCAN_CONTROL][i] = gather(control);
        out.of[SCAN_SPACE][i] = gather(~(word | at_least(low, ' ' + 1)));
        out.of[SCAN_HIGH][i] = gather(word);
        if (out.of[SCAN_DIGIT]) {
            out.of[SCAN_DIGIT][i] = gather(~(word | at_least(low ^ repeat('0'), 10)));
        }
        if (out.of[SCAN_SPECIAL]) {
            out.of[SCAN_SPECIAL][i] = gather(word | ~is_plain(low, &chosen));
        }
        seen |= word;
    }
    return gather(seen) != 0;
}

static void find(const char *text, size_t blocks, char byte, uint8_t *bitmap) {
    for (size_t i = 0; i < blocks * (SCAN_BLOCK / 8); i++) {
        uint64_t word = load((const uint8_t *)text + 8 * i);
        bitmap[i] = gather(~(word | differs(word & repeat(0x7F), (uint8_t)byte)));
    }
}

const ScanKernel scan_portable = {"portable", classify, find, false};
