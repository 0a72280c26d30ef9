#include "common/diagnostic/diagnostic.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/random.h"
#include "vm/input/stream.h"

#include <errno.h>

#define ZLIB_CONST
#include <zlib.h>
#ifdef HAS_ZSTD
#include <zstd.h>
#endif

#define BYTES(literal) ((Slice){literal, sizeof(literal) - 1})

enum { WHOLE = 1 << 16, LONG_TEXT = 3 << 20 };

typedef struct {
    Slice rest;
    size_t piece; // the most bytes of one read
    int failure;  // in place of the end
    const char *encoding;
    bool threaded;
} Source;

typedef struct {
    Buffer text;
    StreamStatus status;
    unsigned char bad_byte;
    char message[100];
} Result;

static int read_source(void *context, void *buffer, size_t capacity, size_t *length) {
    Source *source = context;
    *length = capacity < source->piece ? capacity : source->piece;
    *length = *length < source->rest.length ? *length : source->rest.length;
    memcpy(buffer, source->rest.data, *length);
    source->rest = slice_from(source->rest, *length);
    return *length > 0 ? 0 : source->failure;
}

static Stream *open_source(Source *source) {
    const Encoding *encoding = source->encoding ? encoding_find(slice_of(source->encoding)) : NULL;
    Stream *stream = stream_new(read_source, source, "data", encoding);
    if (source->threaded) {
        stream_allow_thread(stream);
    }
    return stream;
}

static Result read_all(Source source, size_t capacity) {
    static char piece[WHOLE];
    Stream *stream = open_source(&source);
    Result result = {0};
    size_t length = 0;
    while ((result.status = stream_read(stream, piece, capacity, &length)) == STREAM_OK) {
        assert_in_range(length, 1, capacity);
        buffer_add(&result.text, piece, length);
    }
    assert_int_equal(length, 0);
    assert_int_equal(stream_read(stream, piece, capacity, &length), result.status);
    if (result.status == STREAM_UNDECODABLE) {
        result.bad_byte = stream_bad_byte(stream);
    } else if (result.status == STREAM_FAILED) {
        bellows_error *error = stream_take_error(stream);
        assert_int_equal(error->status, BELLOWS_IO);
        strncpy(result.message, error->message, sizeof result.message - 1);
        diagnostic_free(error);
    }
    stream_free(stream);
    return result;
}

// The outcome must not depend on how the bytes are cut up, on either side. Returns it without its text.
static Result expect(Slice bytes, const char *encoding, Slice text, StreamStatus status) {
    static const size_t sizes[] = {1, 2, 3, 7, WHOLE};
    Result result = {0};
    for (size_t in = 0; in < COUNT_OF(sizes); in++) {
        for (size_t out = 0; out < COUNT_OF(sizes); out++) {
            result = read_all((Source){.rest = bytes, .piece = sizes[in], .encoding = encoding}, sizes[out]);
            assert_int_equal(result.status, status);
            assert_true(slice_equal(buffer_slice(&result.text), text));
            buffer_free(&result.text);
        }
    }
    return result;
}

static void add_member(Buffer *out, Slice text, gz_header *header) {
    z_stream deflater = {.next_in = (const Bytef *)text.data, .avail_in = (uInt)text.length};
    assert_int_equal(deflateInit2(&deflater, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY), Z_OK);
    deflateSetHeader(&deflater, header);
    deflater.avail_out = (uInt)deflateBound(&deflater, (uLong)text.length) + 64;
    assert_true(buffer_reserve(out, deflater.avail_out));
    deflater.next_out = (Bytef *)out->data + out->length;
    assert_int_equal(deflate(&deflater, Z_FINISH), Z_STREAM_END);
    out->length += deflater.total_out;
    deflateEnd(&deflater);
}

static void add_gzip(Buffer *out, Slice text) {
    add_member(out, text, NULL);
}

static void add_bgzip(Buffer *out, Slice text) {
    unsigned char extra[] = {'B', 'C', 2, 0, 0, 0};
    add_member(out, text, &(gz_header){.extra = extra, .extra_len = sizeof extra});
}

#ifdef HAS_ZSTD
static void add_zstd(Buffer *out, Slice text) {
    ZSTD_CCtx *packer = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(packer, ZSTD_c_checksumFlag, 1);
    size_t room = ZSTD_compressBound(text.length);
    assert_true(buffer_reserve(out, room));
    out->length += ZSTD_compress2(packer, out->data + out->length, room, text.data, text.length);
    ZSTD_freeCCtx(packer);
}
#endif

static const struct {
    void (*add)(Buffer *out, Slice text);
    size_t signature_length;
    const char *cut, *followed;
} packers[] = {
    {add_gzip, 2, "the gzip data is cut short", "the gzip data is followed by something else"},
#ifdef HAS_ZSTD
    {add_zstd, 4, "the zstd data is cut short", "the zstd data is followed by something else"},
#endif
};

static Buffer random_text(size_t length) {
    Buffer text = {0};
    for (uint64_t seed = 1; text.length < length;) {
        buffer_printf(&text, "atom %zu\n", random_below(&seed, 100));
    }
    return text;
}

static void text_passes_as_it_is(void **state) {
    (void)state;
    // Among them, the starts of every signature.
    static const char *const texts[] = {"",    "one\r\ntwo", "\x1F", "(\xB5/",
                                        "P*M", "\xEF\xBB",   "\xFF", "\xFE"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        expect(slice_of(texts[i]), NULL, slice_of(texts[i]), STREAM_END);
    }
}

static void a_mark_is_dropped_and_wins_over_the_encoding(void **state) {
    (void)state;
    const Slice marked[] = {
        BYTES("\xEF\xBB\xBF\xC3\xA9\xF0\x9F\x98\x80"), BYTES("\xFF\xFE\xE9\0\x3D\xD8\0\xDE"),
        BYTES("\xFE\xFF\0\xE9\xD8\x3D\xDE\0"),         BYTES("\xFF\xFE\0\0\xE9\0\0\0\0\xF6\x01\0"),
        BYTES("\0\0\xFE\xFF\0\0\0\xE9\0\x01\xF6\0"),
    };
    for (size_t i = 0; i < COUNT_OF(marked); i++) {
        expect(marked[i], NULL, BYTES("é😀"), STREAM_END);
        expect(marked[i], "KOI8-R", BYTES("é😀"), STREAM_END);
    }
    expect(BYTES("\xFF\xFE"), NULL, BYTES(""), STREAM_END);
}

static void legacy_encodings_become_utf8(void **state) {
    (void)state;
    static const struct {
        const char *encoding, *bytes, *text;
    } cases[] = {
        {"latin1", "\xE9\xA4", "é¤"},
        {"iso_8859-15", "\xA4", "€"},
        {"cp1252", "\x80", "€"},
        {"Windows-1255", "\xE0", "א"}, // iconv holds it back, in case a point follows
        {"CP437", "\x82", "é"},
        {"Mac Roman", "\x8E", "é"},
        {"koi8r", "\xC4\xC1", "да"},
        {"Shift JIS", "\x93\xFA\\~", "日\\~"},
        {"EUC-JP", "\xC6\xFC", "日"},
        {"EUC-KR", "\xC7\xD1", "한"},
        {"GB18030", "\x94\x39\xFC\x36", "😀"},
        {"Big5", "\xA4\xA4", "中"},
        {"EBCDIC 037", "\xC1\xF1\x25", "A1\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_non_null(encoding_find(slice_of(cases[i].encoding)));
        expect(slice_of(cases[i].bytes), cases[i].encoding, slice_of(cases[i].text), STREAM_END);
    }
    assert_null(encoding_find(BYTES("UTF-7")));
    assert_null(encoding_find(BYTES("")));
}

static void wrong_bytes_stop_the_text_at_their_place(void **state) {
    (void)state;
    assert_int_equal(expect(BYTES("ok\x81no"), "cp1252", BYTES("ok"), STREAM_UNDECODABLE).bad_byte, 0x81);
    assert_int_equal(expect(BYTES("ok\x93"), "sjis", BYTES("ok"), STREAM_UNDECODABLE).bad_byte, 0x93);
    assert_int_equal(expect(BYTES("\xFF\xFEo\0k"), NULL, BYTES("o"), STREAM_UNDECODABLE).bad_byte, 'k');
    expect(BYTES("\xFF\xFEo\0\x3D\xD8k\0"), NULL, BYTES("o"), STREAM_UNDECODABLE);
    expect(BYTES("\xFF\xFE\0\0\0\0\x11\0"), NULL, BYTES(""), STREAM_UNDECODABLE);
}

static void members_are_joined_and_then_decoded(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(packers); i++) {
        Buffer packed = {0};
        packers[i].add(&packed, BYTES("\xFF"));
        packers[i].add(&packed, BYTES(""));
        packers[i].add(&packed, BYTES("\xFEo\0k"));
        packers[i].add(&packed, BYTES("\0"));
        expect(buffer_slice(&packed), NULL, BYTES("ok"), STREAM_END);
        buffer_add_string(&packed, "junk");
        Result result = expect(buffer_slice(&packed), NULL, BYTES("ok"), STREAM_FAILED);
        assert_string_equal(result.message, packers[i].followed);
        buffer_free(&packed);
    }
}

#ifdef HAS_ZSTD
static void zstd_may_start_with_a_skippable_frame(void **state) {
    (void)state;
    Buffer packed = {0};
    buffer_add_slice(&packed, BYTES("\x53\x2A\x4D\x18\x02\0\0\0xx"));
    add_zstd(&packed, BYTES("ok"));
    expect(buffer_slice(&packed), NULL, BYTES("ok"), STREAM_END);
    buffer_free(&packed);
}
#endif

static void every_cut_inside_a_member_fails(void **state) {
    (void)state;
    Buffer text = random_text(300);
    for (size_t i = 0; i < COUNT_OF(packers); i++) {
        Buffer packed = {0};
        packers[i].add(&packed, buffer_slice(&text));
        size_t between = packed.length;
        packers[i].add(&packed, buffer_slice(&text));
        for (size_t cut = packers[i].signature_length; cut < packed.length; cut++) {
            Result result = read_all((Source){.rest = {packed.data, cut}, .piece = WHOLE}, WHOLE);
            assert_string_equal(result.message, cut == between ? "" : packers[i].cut);
            buffer_free(&result.text);
        }
        buffer_free(&packed);
    }
    buffer_free(&text);
}

static void bgzip_reveals_a_cut_between_members(void **state) {
    (void)state;
    Buffer packed = {0};
    add_bgzip(&packed, BYTES("ok"));
    assert_string_equal(expect(buffer_slice(&packed), NULL, BYTES("ok"), STREAM_FAILED).message,
                        packers[0].cut);
    add_bgzip(&packed, BYTES(""));
    expect(buffer_slice(&packed), NULL, BYTES("ok"), STREAM_END);
    buffer_free(&packed);
}

static void no_changed_byte_gives_other_text_in_silence(void **state) {
    (void)state;
    Buffer text = random_text(300);
    for (size_t i = 0; i < COUNT_OF(packers); i++) {
        Buffer packed = {0};
        packers[i].add(&packed, buffer_slice(&text));
        for (size_t at = packers[i].signature_length; at < packed.length; at++) {
            packed.data[at] ^= 0x10;
            Result result = read_all((Source){.rest = buffer_slice(&packed), .piece = WHOLE}, WHOLE);
            assert_true(result.status == STREAM_FAILED ||
                        slice_equal(buffer_slice(&result.text), buffer_slice(&text)));
            buffer_free(&result.text);
            packed.data[at] ^= 0x10;
        }
        buffer_free(&packed);
    }
    buffer_free(&text);
}

#ifdef HAS_ZSTD
static void a_huge_zstd_window_is_refused(void **state) {
    (void)state;
    Result result = expect(BYTES("\x28\xB5\x2F\xFD\0\xA0\x01\0\0"), NULL, BYTES(""), STREAM_FAILED);
    assert_non_null(strstr(result.message, "needs a window of over 128 MiB"));
}
#endif

static void a_failed_read_is_never_the_end(void **state) {
    (void)state;
    Buffer packed = {0};
    add_gzip(&packed, BYTES("ok"));
    const Slice inputs[] = {BYTES(""), BYTES("ok"), BYTES("\xFF\xFEo\0"), buffer_slice(&packed)};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        Result result = read_all((Source){.rest = inputs[i], .piece = 1, .failure = EIO}, WHOLE);
        assert_string_equal(result.message, "cannot read: Input/output error");
        buffer_free(&result.text);
    }
    buffer_free(&packed);
}

// Reads `pieces` times, as a run does that then meets a mismatch.
static bool proves_damaged(Source source, int pieces) {
    static char piece[WHOLE];
    Stream *stream = open_source(&source);
    for (size_t length = 0; pieces-- > 0;) {
        assert_int_equal(stream_read(stream, piece, sizeof piece, &length), STREAM_OK);
    }
    bellows_error *cause = stream_find_cause(stream);
    bool damaged = cause != NULL;
    diagnostic_free(cause);
    stream_free(stream);
    return damaged;
}

static void a_long_input_is_the_same_with_a_second_thread(void **state) {
    (void)state;
    Buffer text = random_text(LONG_TEXT);
    for (size_t i = 0; i < 2 * COUNT_OF(packers); i++) {
        Buffer packed = {0};
        packers[i / 2].add(&packed, buffer_slice(&text));
        Source source = {.rest = buffer_slice(&packed), .piece = WHOLE, .threaded = i % 2};
        for (int cut = 0; cut < 2; cut++) {
            assert_false(proves_damaged(source, 1));
            Result result = read_all(source, 5000);
            assert_string_equal(result.message, cut ? packers[i / 2].cut : "");
            assert_true(slice_equal(buffer_slice(&result.text), buffer_slice(&text)));
            buffer_free(&result.text);
            source.rest.length--;
        }
        source.rest = buffer_slice(&packed);
        packed.data[packed.length - 1] ^= 1;
        assert_true(proves_damaged(source, 30));
        buffer_free(&packed);
    }
    buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_passes_as_it_is),
        cmocka_unit_test(a_mark_is_dropped_and_wins_over_the_encoding),
        cmocka_unit_test(legacy_encodings_become_utf8),
        cmocka_unit_test(wrong_bytes_stop_the_text_at_their_place),
        cmocka_unit_test(members_are_joined_and_then_decoded),
#ifdef HAS_ZSTD
        cmocka_unit_test(zstd_may_start_with_a_skippable_frame),
#endif
        cmocka_unit_test(every_cut_inside_a_member_fails),
        cmocka_unit_test(bgzip_reveals_a_cut_between_members),
        cmocka_unit_test(no_changed_byte_gives_other_text_in_silence),
#ifdef HAS_ZSTD
        cmocka_unit_test(a_huge_zstd_window_is_refused),
#endif
        cmocka_unit_test(a_failed_read_is_never_the_end),
        cmocka_unit_test(a_long_input_is_the_same_with_a_second_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
