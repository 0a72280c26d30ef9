// Each allocation, read and write of the libraries fails in turn. The call must then say so, or give just
// what it gives when nothing fails; and it must leave nothing allocated.
#include "common/bellows.h"
#include "common/bellows_arrow.h"
#include "common/text/slice.h"
#include "tests/faults/faults.h"
#include "tests/support/cmocka_all.h"
#include "vm/api/reader.h"

#include <errno.h>
#include <iconv.h>
#include <zlib.h>
#ifdef HAS_ZSTD
#include <zstd.h>
#endif

enum { CAPACITY = 1 << 16, READ_SIZE = 40 };

static const char description[] = "format log comment='#' comment='/* */' join='\\' null='NA'\n"
                                  "  'Version' 2\n"
                                  "  title::Text\n"
                                  "  n::Integer unit stop\n"
                                  "  each row num=n delim=','\n"
                                  "    id::Integer name depth::Float? [\"+\" extra]\n"
                                  "    if id % 2 == 1 and not next('none')\n"
                                  "      pair(x::Float y::Float){2} rest...\n"
                                  "    else\n"
                                  "      name::Raw\n"
                                  "    fi\n"
                                  "    check len(unit) > 0 and sum(id) < 100 'too large'\n"
                                  "  chae\n"
                                  "  each tree end=stop sep='--' wrap=on punct='()'\n"
                                  "    <node>\n"
                                  "  chae\n"
                                  "  code@1-3 flag::NumBool%2\n"
                                  "  [m(n(o(p(q(r(s(t(u(v(w(x(y(z(zz(zzz)))))))))))))))]\n"
                                  "tamrof\n"
                                  "format node wrap=on punct='()'\n"
                                  "  if next(\"(\")\n"
                                  "    \"(\"\n"
                                  "    each child until=next(\")\")\n"
                                  "      <node>\n"
                                  "    chae\n"
                                  "    \")\"\n"
                                  "  else\n"
                                  "    leaf\n"
                                  "  fi\n"
                                  "tamrof\n"
                                  "type\n"
                                  "  unused Float\n"
                                  "epyt\n";

#define HEAD "Version 2\nCaf\xC3\xA9 <& co>\n/* a\nb */ 2 \\\n metres END\n"
#define ROWS(x) "1,\"=a\n\"\"b\"\"\",NA,+,more\n" x ",2D0,3,4,five,six\n# note\n2,c,1.5\n raw \n"
#define TAIL "(a ((((((((((((((((((b)))))))))))))))))) c)\n--\nd\nEND\nabc 1\n"

static const char good_data[] = HEAD ROWS("1") TAIL;
static const char bad_data[] = HEAD ROWS("1;5") TAIL "left over\n";

// Of fixed size, so that the test itself allocates nothing.
typedef struct {
    char bytes[CAPACITY];
    size_t length;
} Bytes;

typedef struct Job Job;
struct Job {
    bellows_status (*run)(const Job *job);
    bellows_status status; // when nothing fails
    const char *name;      // of an output format or a view
    Slice input;
    bellows_product product;
    const char *option, *value;
    bool trace, rejects;
};

static Bytes bytecode, output;
static bellows_program *program;

static void add(Bytes *to, const void *bytes, size_t length) {
    assert_true(length <= CAPACITY - to->length);
    memcpy(to->bytes + to->length, bytes, length);
    to->length += length;
}

static int write_output(void *context, const void *bytes, size_t length) {
    (void)context;
    if (faults_strike(FAULT_WRITE)) {
        return ENOSPC;
    }
    add(&output, bytes, length);
    return 0;
}

static int read_input(void *context, void *buffer, size_t capacity, size_t *length) {
    Slice *rest = context;
    *length = rest->length < capacity ? rest->length : capacity;
    *length = *length < READ_SIZE ? *length : READ_SIZE;
    memcpy(buffer, rest->data, *length);
    *rest = slice_from(*rest, *length);
    return faults_strike(FAULT_READ) ? EIO : 0;
}

static void note_error(void *context, const bellows_error *error) {
    (void)context;
    add(&output, error->text, strlen(error->text));
}

static bellows_status take_error(bellows_error *error) {
    bellows_status status = error ? error->status : BELLOWS_OK;
    if (error) {
        note_error(NULL, error);
    }
    bellows_error_free(error);
    return status;
}

static bellows_status compile(const Job *job) {
    return bellows_compile(job->input.data, job->input.length, "log.bel", job->product, write_output,
                           note_error, NULL);
}

static bellows_status load(const Job *job) {
    bellows_error *error = NULL;
    bellows_program *loaded = bellows_load_memory(job->input.data, job->input.length, "log.bbc", &error);
    assert_true(!loaded != !error);
    bellows_program_free(loaded);
    return take_error(error);
}

static bellows_status inspect(const Job *job) {
    bellows_error *error = NULL;
    bellows_status status = bellows_inspect(program, job->name, write_output, NULL, &error);
    assert_int_equal(take_error(error), status);
    return status;
}

static bellows_status read_events(bellows_reader *reader) {
    const bellows_event *event = NULL;
    bellows_status status = BELLOWS_OK;
    while ((status = bellows_next(reader, &event)) == BELLOWS_OK && event) {
        add(&output, event->text ? event->text : "-", event->text ? event->length : 1);
    }
    return status;
}

static int read_batches(struct ArrowArrayStream *stream) {
    struct ArrowArray batch;
    int failure = 0;
    while ((failure = stream->get_next(stream, &batch)) == 0 && batch.release) {
        add(&output, &batch.length, sizeof batch.length);
        batch.release(&batch);
    }
    return failure;
}

static bellows_status read_arrow(bellows_reader *reader) {
    struct ArrowArrayStream stream;
    bellows_status status = bellows_arrow_stream(reader, &stream);
    if (status != BELLOWS_OK) {
        return status;
    }
    struct ArrowSchema schema;
    int failure = stream.get_schema(&stream, &schema);
    if (failure) {
        status = failure == ENOMEM ? BELLOWS_NO_MEMORY : BELLOWS_USAGE;
    } else {
        schema.release(&schema);
        status = read_batches(&stream) == 0 ? BELLOWS_OK : bellows_last_error(reader)->status;
    }
    stream.release(&stream);
    return status;
}

static bellows_status read_as(bellows_reader *reader, const char *way) {
    if (strcmp(way, "events") == 0) {
        return read_events(reader);
    }
    if (strcmp(way, "arrow") == 0) {
        return read_arrow(reader);
    }
    return strcmp(way, "check") == 0 ? bellows_check(reader) : bellows_write(reader, way, write_output, NULL);
}

static int write_reject(void *context, const bellows_reject *reject) {
    return write_output(context, reject->json, strlen(reject->json));
}

static bellows_status read_data(const Job *job) {
    Slice rest = job->input;
    bellows_reader *reader = bellows_open_callback(program, read_input, &rest, "log.txt");
    if (!reader) {
        return BELLOWS_NO_MEMORY;
    }
    reader->machine_options.bytes_before_thread = 1;
    bellows_on_report(reader, note_error, NULL);
    bellows_on_reject(reader, job->rejects ? write_reject : NULL, NULL);
    bellows_on_trace(reader, job->trace ? write_output : NULL, NULL);
    bellows_status status = job->option ? bellows_set(reader, job->option, job->value) : BELLOWS_OK;
    if (status == BELLOWS_OK) {
        status = read_as(reader, job->name);
    }
    if (bellows_last_error(reader)) {
        assert_int_equal(bellows_last_error(reader)->status, status);
        note_error(NULL, bellows_last_error(reader));
    } else if (strcmp(job->name, "arrow") != 0) { // get_schema tells of a failure through the stream alone
        assert_int_equal(status, BELLOWS_OK);
    }
    bellows_close(reader);
    return status;
}

// False if the job ended before that turn.
static bool fail_once(const Job *job, Fault fault, long turn, const Bytes *expected) {
    long blocks = faults_live_blocks();
    output.length = 0;
    faults_arm(fault, turn);
    bellows_status status = job->run(job);
    bool struck = faults_struck();
    faults_arm(FAULT_NONE, 0);

    bool is_memory = fault == FAULT_ALLOCATION || fault == FAULT_EXHAUSTION;
    bool told = struck && status == (is_memory ? BELLOWS_NO_MEMORY : BELLOWS_IO);
    bool unharmed = status == job->status && slice_equal((Slice){output.bytes, output.length},
                                                         (Slice){expected->bytes, expected->length});
    long leaked = faults_live_blocks() - blocks;
    if (!(told || (unharmed && (is_memory || !struck))) || leaked > 0) {
        fail_msg("%s, fault %d at turn %ld: status %d, %ld blocks leaked, after\n%.*s",
                 job->name ? job->name : "job", fault, turn, status, leaked, (int)output.length,
                 output.bytes);
    }
    return struck;
}

static void fail_each_call(Job job) {
    static Bytes expected;
    output.length = 0;
    if (job.run(&job) != job.status) {
        fail_msg("with no fault: %.*s", (int)output.length, output.bytes);
    }
    expected = output;
    for (Fault fault = FAULT_ALLOCATION; fault <= FAULT_WRITE; fault++) {
        long turn = 1;
        while (fail_once(&job, fault, turn, &expected)) {
            turn++;
        }
        assert_true(turn > 1 || fault >= FAULT_READ);
    }
}

static void compiling(void **state) {
    (void)state;
    for (bellows_product product = BELLOWS_BYTECODE; product <= BELLOWS_TREE_SEXP; product++) {
        fail_each_call((Job){.run = compile, .input = slice_of(description), .product = product});
    }
    static const char *const wrong[] = {"format f\n each x num=(\n a b{\n if 'x\n",
                                        "format f\n total::Flaot\n check totl > 1\n <g>\n"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        fail_each_call((Job){compile, BELLOWS_MISMATCH, .input = slice_of(wrong[i])});
    }
}

static void loading(void **state) {
    (void)state;
    fail_each_call((Job){.run = load, .input = {bytecode.bytes, bytecode.length}});
    fail_each_call((Job){load, BELLOWS_BAD_BYTECODE, .input = {bytecode.bytes, bytecode.length - 1}});
}

static void inspecting(void **state) {
    (void)state;
    static const char *const views[] = {"xsd", "json-schema", "outline", "source", "disassembly"};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        fail_each_call((Job){.run = inspect, .name = views[i]});
    }
}

static void reading_in_each_way(void **state) {
    (void)state;
    static const char *const ways[] = {"check", "xml", "json", "jsonl", "csv", "events", "arrow"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        Job job = {read_data, BELLOWS_OK, ways[i], slice_of(good_data), .option = "select", .value = "row"};
        fail_each_call(job);
        job.status = BELLOWS_MISMATCH;
        job.input = slice_of(bad_data);
        fail_each_call(job);
    }
}

static void reading_with_options(void **state) {
    (void)state;
    Slice good = slice_of(good_data);
    fail_each_call((Job){read_data, BELLOWS_OK, "check", good, .trace = true});
    fail_each_call((Job){read_data, BELLOWS_OK, "jsonl", good, .option = "select", .value = "tree"});
    fail_each_call((Job){read_data, BELLOWS_OK, "json", good, .option = "read-ahead", .value = "on"});
    fail_each_call((Job){read_data, BELLOWS_USAGE, "csv", good, .option = "select", .value = "unknown"});
    fail_each_call((Job){read_data, BELLOWS_USAGE, "xml", good, .option = "encoding", .value = "unknown"});
    fail_each_call((Job){read_data, BELLOWS_MISMATCH, "json", slice_of(bad_data), .option = "keep-going",
                         .value = "on"});
    fail_each_call((Job){read_data, BELLOWS_OK, "jsonl", slice_of(HEAD ROWS("1") ")\n\xFF\n" TAIL),
                         .option = "select", .value = "tree", .rejects = true});
}

static void reading_an_encoding(void **state) {
    (void)state;
    iconv_t keeps_module_loaded = iconv_open("UTF-8", "ISO-8859-1");
    fail_each_call(
        (Job){read_data, BELLOWS_OK, "xml", slice_of(good_data), .option = "encoding", .value = "latin1"});
    iconv_close(keeps_module_loaded);
}

static void reading_gzip(void **state) {
    (void)state;
    static Bytes packed;
    z_stream stream = {.next_in = (Bytef *)good_data,
                       .avail_in = sizeof good_data - 1,
                       .next_out = (Bytef *)packed.bytes,
                       .avail_out = CAPACITY};
    assert_int_equal(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY), Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    fail_each_call((Job){read_data, BELLOWS_OK, "xml", .input = {packed.bytes, stream.total_out}});
    deflateEnd(&stream);
}

#ifdef HAS_ZSTD
static void reading_zstd(void **state) {
    (void)state;
    static Bytes packed;
    packed.length = ZSTD_compress(packed.bytes, CAPACITY, good_data, sizeof good_data - 1, 1);
    fail_each_call((Job){read_data, BELLOWS_OK, "xml", .input = {packed.bytes, packed.length}});
}
#endif

static int keep_bytecode(void *context, const void *bytes, size_t length) {
    add(context, bytes, length);
    return 0;
}

static void loading_version_2(void **state) {
    (void)state;
    static const char source[] = "format f quote='\"' quote=\"'\" fold=' ' thousands=','\n"
                                 "  code~'[A-Z]+' amount::Float day\n"
                                 "tamrof\n"
                                 "type\n"
                                 "  day Date form='%d.%m.%Y'\n"
                                 "epyt\n";
    static Bytes compiled;
    bellows_compile(source, sizeof source - 1, "f.bel", BELLOWS_BYTECODE, keep_bytecode, NULL, &compiled);
    fail_each_call((Job){.run = load, .input = {compiled.bytes, compiled.length}});
}

static void reading_columns_from_the_data(void **state) {
    (void)state;
    static const char source[] = "format f\n"
                                 "  title\n"
                                 "  each row end=EOF\n"
                                 "    at(t::DateTime) tag::(#key \"=\" $::Auto){by=#key}\n"
                                 "  chae\n"
                                 "tamrof\n";
    static const char *const ways[] = {"xml", "events", "jsonl", "csv", "arrow"};
    static Bytes compiled;
    bellows_compile(source, sizeof source - 1, "f.bel", BELLOWS_BYTECODE, keep_bytecode, NULL, &compiled);
    bellows_program *usual = program;
    program = bellows_load_memory(compiled.bytes, compiled.length, "f.bbc", NULL);
    Slice data = slice_of("T\n2024-03-05T06:12Z a=1 b=x\n2024-03-05T06:13Z c=2 a=0.5\n");
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        fail_each_call((Job){read_data, BELLOWS_OK, ways[i], .input = data});
    }
    for (size_t i = 2; i < COUNT_OF(ways); i++) {
        fail_each_call((Job){read_data, BELLOWS_OK, ways[i], data, .option = "columns", .value = "tag.c,at"});
        fail_each_call((Job){read_data, BELLOWS_USAGE, ways[i], data, .option = "columns", .value = "tag.z"});
    }
    bellows_program_free(program);
    program = usual;
}

static int load_program(void **state) {
    (void)state;
    bellows_compile(description, sizeof description - 1, "log.bel", BELLOWS_BYTECODE, keep_bytecode, NULL,
                    &bytecode);
    program = bellows_load_memory(bytecode.bytes, bytecode.length, "log.bbc", NULL);
    return program ? 0 : -1;
}

static int free_program(void **state) {
    (void)state;
    bellows_program_free(program);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compiling),
        cmocka_unit_test(loading),
        cmocka_unit_test(loading_version_2),
        cmocka_unit_test(inspecting),
        cmocka_unit_test(reading_in_each_way),
        cmocka_unit_test(reading_with_options),
        cmocka_unit_test(reading_an_encoding),
        cmocka_unit_test(reading_gzip),
#ifdef HAS_ZSTD
        cmocka_unit_test(reading_zstd),
#endif
        cmocka_unit_test(reading_columns_from_the_data),
    };
    return cmocka_run_group_tests(tests, load_program, free_program);
}
