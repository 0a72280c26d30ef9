// What the stages of one compilation share: its memory, its source, and the problems found so far.
//
// All memory belongs to the Compiler and is freed with it. So a stage never frees or checks anything: when
// memory runs out, or there is no sense in going on, control jumps back to bellows_compile.
#ifndef COMPILER_CONTEXT_H
#define COMPILER_CONTEXT_H

#include "common/bellows.h"
#include "common/text/buffer.h"

#include <setjmp.h>
#include <stdint.h>

// A piece of the source, on one line. A zeroed Span is no place.
typedef struct {
    Slice text;
    uint32_t line, column;
} Span;

typedef struct {
    const char *name;
    Slice source; // UTF-8 with LF line ends, and a NUL after it

    struct Problem *problems; // in source order
    size_t error_count, warning_count;

    struct Chunk *chunks;
    struct OwnedBuffer *buffers;
    Buffer scratch;
    bool out_of_memory;
    jmp_buf give_up;
} Compiler;

// Zeroed memory; never NULL.
void *compiler_allocate(Compiler *compiler, size_t size);
#define NEW(compiler, Type) ((Type *)compiler_allocate(compiler, sizeof(Type)))

// The copy has a NUL after it.
Slice compiler_copy(Compiler *compiler, Slice text);
const char *compiler_format(Compiler *compiler, const char *format, ...) PRINTF_LIKE(2);
const char *compiler_vformat(Compiler *compiler, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

Buffer *compiler_buffer(Compiler *compiler);
// What a buffer holds. Gives up if an addition to it has failed.
Slice compiler_contents(Compiler *compiler, const Buffer *buffer);
// Likewise, for a buffer that whole structs were added to.
void *compiler_array(Compiler *compiler, Buffer *buffer);

_Noreturn void compiler_give_up(Compiler *compiler);
void compiler_free(Compiler *compiler);

static inline bool slice_is(Slice text, const char *string) {
    return slice_equal(text, slice_of(string));
}

// From the start of `first` to the end of `last`.
static inline Span span_join(Span first, Span last) {
    first.text.length = (size_t)(last.text.data - first.text.data) + last.text.length;
    return first;
}

#endif
