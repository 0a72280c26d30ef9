// What the worker gives to the C code: see host.js, and src/worker/core.ts. One call from the page has one
// input, one output and any number of reports.
#ifndef TOOLS_PLAYGROUND_NATIVE_HOST_H
#define TOOLS_PLAYGROUND_NATIVE_HOST_H

#include "common/bellows.h"
#include "common/text/buffer.h"

// The number of bytes stored, 0 at the end, or -1 where the page wants no more to be read.
int host_read(void *buffer, size_t capacity);
void host_rewind(void);
// False if the page wants no more.
bool host_write(const void *bytes, size_t length);
void host_report(const char *json, size_t length);

// An inflater for one gzip member, known by its number.
unsigned host_inflate_open(void);
void host_inflate_close(unsigned inflater);
// Lowers the two counts by what it took and stored, and returns zlib's status.
int host_inflate(unsigned inflater, const void *in, unsigned *in_left, void *out, unsigned *out_left);
// Stores the start of the header's extra field, if there is one.
void host_inflate_extra(unsigned inflater, void *out, unsigned capacity);

// host_read, host_write and host_report as the library's callbacks. A run that the page cuts short fails with
// no report.
int read_from_page(void *context, void *buffer, size_t capacity, size_t *length);
int write_to_page(void *context, const void *bytes, size_t length);
void report_to_page(void *context, const bellows_error *error);

// These two free what they send. The error may be NULL.
void send_error(bellows_error *error);
void send_buffer(Buffer *buffer);

#endif
