// From the bytes of a file to UTF-8: it undoes compression, drops a byte-order mark, and decodes.
// Input that is UTF-8 already is passed on unchecked, for the window validates as it scans.
#ifndef VM_INPUT_STREAM_H
#define VM_INPUT_STREAM_H

#include "common/bellows.h"
#include "vm/input/byte_table.h"

typedef struct Stream Stream;

typedef enum {
    STREAM_OK,
    STREAM_END,
    STREAM_UNDECODABLE, // the text so far was good; the next bytes are not of the encoding
    STREAM_FAILED,      // see stream_take_error
} StreamStatus;

// Reads nothing yet. `encoding` may be NULL, and `name` must outlive the stream. NULL when out of memory.
Stream *stream_new(bellows_read_fn *read, void *context, const char *name, const Encoding *encoding);
// Before the first read: compressed input may be read and unpacked on a second thread.
void stream_allow_thread(Stream *stream);
// Before the first read: stream_bytes_of will be asked.
void stream_count_bytes(Stream *stream);
// Before the first read: stream_fallback will be asked.
void stream_allow_fallback(Stream *stream, const Encoding *fallback);
void stream_free(Stream *stream);

// With STREAM_OK, stores 1 to `capacity` bytes, which may end inside a character; otherwise none.
// It returns as soon as it has some, so that a slow pipe is not held up.
StreamStatus stream_read(Stream *stream, char *out, size_t capacity, size_t *length);

// Once something has been read: whether the text is the source's own bytes, after a mark of this length.
bool stream_is_plain(const Stream *stream, size_t *mark_length);
// For a plain or new stream, whose source has moved: drops what it holds, and looks for no signature.
void stream_restart(Stream *stream);

// After a mismatch: an error that names its real cause, for the caller to take over, or NULL. The input may
// be an archive or a document. Or it is damaged, and unpacks to wrong text long before a checksum tells; so
// this reads on, for up to 32 MiB of text, and drops it.
bellows_error *stream_find_cause(Stream *stream);

// The name of the encoding in use, once something has been read.
const char *stream_encoding_name(const Stream *stream);
// Likewise, the table for lines that are not UTF-8. NULL if the caller or a byte-order mark named an
// encoding.
const ByteTable *stream_fallback(const Stream *stream);
// Likewise, how many bytes of the file a character took, given its UTF-8.
size_t stream_bytes_of(Stream *stream, Slice character);
// After STREAM_UNDECODABLE: the first byte that is wrong.
unsigned char stream_bad_byte(const Stream *stream);
// After STREAM_FAILED: the error, which the caller takes over.
bellows_error *stream_take_error(Stream *stream);

#endif
