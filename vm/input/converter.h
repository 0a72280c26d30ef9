// Opens iconv's converters.
#ifndef VM_INPUT_CONVERTER_H
#define VM_INPUT_CONVERTER_H

#include <errno.h>
#include <iconv.h>
#include <stdint.h>

// Returns 0; ENOMEM; or another errno value if this system cannot convert between the two.
static inline int converter_open(iconv_t *converter, const char *to, const char *from) {
    *converter = iconv_open(to, from);
    return (intptr_t)*converter == -1 ? errno : 0;
}

#endif
