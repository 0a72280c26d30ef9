// Vector kernels that sort text into classes, 64 bytes at a time. They take bytes and give one bitmap for
// each class: byte i of the text is bit i % 8 of byte i / 8. All kernels give the same bits.
#ifndef VM_SCAN_SCAN_H
#define VM_SCAN_SCAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SCAN_BLOCK = 64, SCAN_MOST_SPECIAL = 6 };

typedef enum {
    SCAN_CONTROL, // below 0x20, but for tab: line ends, and bytes that need a closer look
    SCAN_SPACE,   // up to 0x20: all that ends a word
    SCAN_HIGH,    // from 0x80
    SCAN_FIRST_OPTIONAL,
    SCAN_DIGIT = SCAN_FIRST_OPTIONAL,
    SCAN_SPECIAL, // the special bytes, and those below 0x20 or from 0x80: what keeps text from being plain
    SCAN_CLASSES,
} ScanClass;

// What the description and the output choose.
typedef struct {
    char special[SCAN_MOST_SPECIAL]; // each below 0x80; 0 where there is none
} ScanBytes;

typedef struct {
    const char *name;
    // Reads `blocks` whole blocks, and writes 8 bytes of each bitmap for each. Nothing need be aligned, and
    // an optional bitmap may be NULL. Returns whether any byte was SCAN_HIGH.
    bool (*classify)(const char *text, size_t blocks, ScanBytes chosen, uint8_t *const bitmaps[SCAN_CLASSES]);
    // Likewise, for a bitmap of one byte below 0x80.
    void (*find)(const char *text, size_t blocks, char byte, uint8_t *bitmap);
    bool has_bmi; // it is chosen only on a processor with BMI1 and BMI2
} ScanKernel;

// The kernels that this processor can run: the portable one is number 0, the fastest is last, then NULL.
const ScanKernel *scan_kernel_at(size_t index);
// The one named by BELLOWS_KERNEL, or else the fastest. NULL if that names none that runs here.
const ScanKernel *scan_kernel_choose(void);

#endif
