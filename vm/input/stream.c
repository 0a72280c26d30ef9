// The stages are chosen at the first read, by the first bytes: source -> [unpacker -> [read-ahead]] ->
// [decoder].
#include "vm/input/stream.h"

#include "common/diagnostic/diagnostic.h"
#include "common/files/input_file.h"
#include "vm/input/char_sizes.h"
#include "vm/input/decoder.h"
#include "vm/input/foreign.h"
#include "vm/input/read_ahead.h"
#include "vm/input/unpack/unpacker.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SEARCHED_FOR_DAMAGE = 32 << 20 };

struct Stream {
    bellows_read_fn *read;
    void *context;
    const char *name;
    const Encoding *encoding, *fallback;
    bool may_use_thread, counts_bytes;
    bellows_error *error;

    bool started, has_mark;
    PeekBuffer source;
    Unpacker *unpacker;   // or NULL
    ReadAhead *ahead;     // or NULL
    PeekBuffer *unpacked; // the last of these three; NULL if the stream could not start
    Decoder *decoder;     // or NULL
    CharSizes *sizes;     // or NULL
    ByteTable fallback_table;
    char storage[]; // of the source
};

static StreamStatus read_source(void *stage, char *out, size_t capacity, size_t *length) {
    Stream *stream = stage;
    size_t count = 0;
    int failure = stream->read(stream->context, out, capacity, &count);
    if (failure == INPUT_FILE_SHRANK) {
        stream->error = diagnostic_printf(BELLOWS_IO, stream->name, "the file shrank while it was read");
    } else if (failure || count > capacity) {
        stream->error = diagnostic_system(stream->name, "read", failure ? failure : EOVERFLOW);
    } else {
        *length = count;
        return count > 0 ? STREAM_OK : STREAM_END;
    }
    return STREAM_FAILED;
}

Stream *stream_new(bellows_read_fn *read, void *context, const char *name, const Encoding *encoding) {
    Stream *stream = malloc(sizeof *stream + DEFAULT_PEEK_BUFFER_SIZE);
    if (stream) {
        *stream = (Stream){.read = read, .context = context, .name = name, .encoding = encoding};
        stream->source = peek_buffer_make(read_source, stream, stream->storage, DEFAULT_PEEK_BUFFER_SIZE);
    }
    return stream;
}

void stream_allow_thread(Stream *stream) {
    stream->may_use_thread = true;
}

void stream_count_bytes(Stream *stream) {
    stream->counts_bytes = true;
}

void stream_allow_fallback(Stream *stream, const Encoding *fallback) {
    stream->fallback = fallback;
}

void stream_free(Stream *stream) {
    if (stream) {
        char_sizes_free(stream->sizes);
        decoder_free(stream->decoder);
        read_ahead_free(stream->ahead);
        unpacker_free(stream->unpacker);
        diagnostic_free(stream->error);
        free(stream);
    }
}

// Takes a byte-order mark, and returns its encoding; NULL if there is none.
static const Encoding *take_mark(PeekBuffer *bytes) {
    // The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
    static const struct {
        Slice mark;
        const char *encoding;
    } marks[] = {
        {{"\xEF\xBB\xBF", 3}, "UTF-8"}, {{"\xFF\xFE\0\0", 4}, "UTF-32LE"}, {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
        {{"\xFF\xFE", 2}, "UTF-16LE"},  {{"\xFE\xFF", 2}, "UTF-16BE"},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (peek_buffer_starts_with(bytes, marks[i].mark)) {
            peek_buffer_take(bytes, marks[i].mark.length);
            return encoding_find(slice_of(marks[i].encoding));
        }
    }
    return NULL;
}

// Returns the bytes without compression, or NULL after a failure.
static PeekBuffer *start_unpacking(Stream *stream) {
    const Codec *codec = unpacker_recognize(&stream->source);
    if (!codec) {
        return &stream->source;
    }
    stream->unpacker = unpacker_new(codec, &stream->source, stream->name, &stream->error);
    if (!stream->unpacker) {
        stream->error = diagnostic_no_memory();
        return NULL;
    }
    PeekBuffer *unpacked = unpacker_output(stream->unpacker);
    stream->ahead = stream->may_use_thread ? read_ahead_new(unpacked) : NULL;
    return stream->ahead ? read_ahead_output(stream->ahead) : unpacked;
}

// Takes an errno value, or 0.
static bool is_set_up(Stream *stream, const Encoding *encoding, int failure) {
    if (!failure) {
        return true;
    }
    stream->error = failure == ENOMEM
                        ? diagnostic_no_memory()
                        : diagnostic_printf(BELLOWS_IO, stream->name, "this system's iconv cannot decode %s",
                                            encoding->name);
    return false;
}

static bool start_decoding(Stream *stream, PeekBuffer *bytes) {
    const Encoding *marked = take_mark(bytes);
    if (bytes->status == STREAM_FAILED) {
        return false; // what came may be part of a signature, and must not pass for text
    }
    if (marked) {
        stream->has_mark = true;
        stream->encoding = marked;
    }
    if (!stream->encoding && stream->fallback) {
        return is_set_up(stream, stream->fallback,
                         byte_table_make(&stream->fallback_table, stream->fallback));
    }
    if (!stream->encoding || !stream->encoding->iconv_name) {
        return true;
    }
    int failure = decoder_new(stream->encoding, bytes, &stream->decoder);
    if (!failure && stream->counts_bytes && !stream->encoding->one_byte) {
        failure = char_sizes_new(stream->encoding, &stream->sizes);
    }
    return is_set_up(stream, stream->encoding, failure);
}

StreamStatus stream_read(Stream *stream, char *out, size_t capacity, size_t *length) {
    *length = 0;
    if (!stream->started) {
        stream->started = true;
        PeekBuffer *bytes = start_unpacking(stream);
        stream->unpacked = bytes && start_decoding(stream, bytes) ? bytes : NULL;
    }
    if (!stream->unpacked) {
        return STREAM_FAILED;
    }
    return stream->decoder ? decoder_read(stream->decoder, out, capacity, length)
                           : peek_buffer_read(stream->unpacked, out, capacity, length);
}

bool stream_is_plain(const Stream *stream, size_t *mark_length) {
    *mark_length = stream->has_mark ? strlen("\xEF\xBB\xBF") : 0;
    return stream->unpacked == &stream->source && !stream->decoder && !stream->error;
}

void stream_restart(Stream *stream) {
    stream->started = true;
    stream->unpacked = &stream->source;
    stream->source.pending.length = 0;
    stream->source.status = STREAM_OK;
}

static bool proves_damaged(Stream *stream) {
    if (!stream->unpacker) {
        return false;
    }
    StreamStatus status = STREAM_OK;
    for (size_t searched = 0; status == STREAM_OK && searched < MOST_SEARCHED_FOR_DAMAGE;) {
        searched += stream->unpacked->pending.length;
        peek_buffer_take(stream->unpacked, stream->unpacked->pending.length);
        status = peek_buffer_more(stream->unpacked, SIZE_MAX);
    }
    return status == STREAM_FAILED && stream->error && unpacker_met_damage(stream->unpacker);
}

bellows_error *stream_find_cause(Stream *stream) {
    if (!stream->unpacked) {
        return NULL;
    }
    const ForeignKind *kind = foreign_kind_of(stream->unpacked);
    if (!kind) {
        return proves_damaged(stream) ? stream_take_error(stream) : NULL;
    }
    char message[80];
    snprintf(message, sizeof message, "this is %s, not a text file", kind->what);
    return diagnostic_new(&(bellows_error){.status = BELLOWS_MISMATCH,
                                           .file = stream->name,
                                           .line = 1,
                                           .column = 1,
                                           .message = message,
                                           .hint = kind->advice});
}

const char *stream_encoding_name(const Stream *stream) {
    return stream->encoding ? stream->encoding->name : "UTF-8";
}

const ByteTable *stream_fallback(const Stream *stream) {
    return stream->fallback && !stream->encoding ? &stream->fallback_table : NULL;
}

size_t stream_bytes_of(Stream *stream, Slice character) {
    if (stream->sizes) {
        return char_sizes_get(stream->sizes, character);
    }
    return stream->decoder ? 1 : character.length;
}

unsigned char stream_bad_byte(const Stream *stream) {
    return (unsigned char)stream->unpacked->pending.data[0];
}

bellows_error *stream_take_error(Stream *stream) {
    bellows_error *error = stream->error;
    stream->error = NULL;
    return error;
}
