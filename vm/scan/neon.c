// A block as four vectors, loaded so that lane n of vector k is byte 4n + k. NEON cannot collect one bit from
// each lane, but in this order four shifts and a narrowing make a bitmap of the four vectors' answers.
#include "vm/scan/kernels.h"

#ifdef SCAN_NEON
#include <arm_neon.h>

static inline uint8x16_t is_control(uint8x16_t bytes) {
    return vbicq_u8(vcltq_u8(bytes, vdupq_n_u8(' ')), vceqq_u8(bytes, vdupq_n_u8('\t')));
}

static inline uint8x16_t is_space(uint8x16_t bytes) {
    return vcleq_u8(bytes, vdupq_n_u8(' '));
}

static inline uint8x16_t is_digit(uint8x16_t bytes) {
    return vcleq_u8(veorq_u8(bytes, vdupq_n_u8('0')), vdupq_n_u8(9));
}

static inline uint8x16_t is_special(uint8x16_t bytes, const ScanNibbles *plain) {
    return vmvnq_u8(vtstq_u8(vqtbl1q_u8(vld1q_u8(plain->by_high), vshrq_n_u8(bytes, 4)),
                             vqtbl1q_u8(vld1q_u8(plain->by_low), vandq_u8(bytes, vdupq_n_u8(15)))));
}

// Takes the top bit of each lane.
static inline uint64_t gather(uint8x16_t first, uint8x16_t second, uint8x16_t third, uint8x16_t fourth) {
    uint8x16_t nibbles = vsriq_n_u8(vsriq_n_u8(fourth, third, 1), vsriq_n_u8(second, first, 1), 2);
    uint8x8_t bits = vshrn_n_u16(vreinterpretq_u16_u8(vsriq_n_u8(nibbles, nibbles, 4)), 4);
    return vget_lane_u64(vreinterpret_u64_u8(bits), 0);
}

#define GATHER(test, block) \
    gather(test((block).val[0]), test((block).val[1]), test((block).val[2]), test((block).val[3]))

static inline uint64_t matches(uint8x16x4_t block, char byte) {
    uint8x16_t wanted = vdupq_n_u8((uint8_t)byte);
    return gather(vceqq_u8(block.val[0], wanted), vceqq_u8(block.val[1], wanted),
                  vceqq_u8(block.val[2], wanted), vceqq_u8(block.val[3], wanted));
}

static inline uint64_t specials(uint8x16x4_t block, const ScanNibbles *plain) {
    return gather(is_special(block.val[0], plain), is_special(block.val[1], plain),
                  is_special(block.val[2], plain), is_special(block.val[3], plain));
}

static bool classify(const char *text, size_t blocks, ScanBytes chosen,
                     uint8_t *const bitmaps[SCAN_CLASSES]) {
    const ScanBitmaps out = scan_bitmaps(bitmaps);
    const ScanNibbles plain = scan_nibbles(chosen);
    uint64_t seen = 0;
    for (size_t i = 0; i < blocks; i++) {
        uint8x16x4_t block = vld4q_u8((const uint8_t *)text + i * SCAN_BLOCK);
        uint64_t control = GATHER(is_control, block);
        uint64_t high = gather(block.val[0], block.val[1], block.val[2], block.val[3]);
        scan_store(out.of[SCAN_CONTROL], i, control);
        scan_store(out.of[SCAN_SPACE], i, GATHER(is_space, block));
        scan_store(out.of[SCAN_HIGH], i, high);
        if (out.of[SCAN_DIGIT]) {
            scan_store(out.of[SCAN_DIGIT], i, GATHER(is_digit, block));
        }
        if (out.of[SCAN_SPECIAL]) {
            scan_store(out.of[SCAN_SPECIAL], i, specials(block, &plain));
        }
        seen |= high;
    }
    return seen != 0;
}

static void find(const char *text, size_t blocks, char byte, uint8_t *bitmap) {
    for (size_t i = 0; i < blocks; i++) {
        scan_store(bitmap, i, matches(vld4q_u8((const uint8_t *)text + i * SCAN_BLOCK), byte));
    }
}

const ScanKernel scan_neon = {"neon", classify, find, false};
#endif
