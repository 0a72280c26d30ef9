/* Bellows: read line-oriented text files from a description of their format.
 *
 * libbellows runs bytecode; libbellowsc has bellows_compile alone. Neither prints, exits or keeps global
 * state. A program may be shared by any number of threads; a reader belongs to one thread at a time.
 * All text is UTF-8. The library allocates every struct below, so later releases may add members at
 * their ends. */
#ifndef BELLOWS_H
#define BELLOWS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BELLOWS_VERSION "1.0.0"

#if defined(__GNUC__)
#define BELLOWS_API __attribute__((visibility("default")))
#else
#define BELLOWS_API
#endif

/* ---- Errors ---- */

typedef enum bellows_status {
    BELLOWS_OK = 0,
    BELLOWS_MISMATCH = 1,     /* the data does not conform, or the description does not compile */
    BELLOWS_USAGE = 2,        /* a wrong option or call */
    BELLOWS_BAD_BYTECODE = 3, /* damaged, invalid, or from a newer release */
    BELLOWS_IO = 4,           /* cannot read or write; damaged compressed input too */
    BELLOWS_NO_MEMORY = 5
} bellows_status;

typedef enum bellows_severity { BELLOWS_ERROR, BELLOWS_WARNING, BELLOWS_NOTICE } bellows_severity;

/* What does not apply is NULL or 0. Lines and columns count from 1, and columns count characters.
 * No string holds a control character, but for the line ends in `text`. */
typedef struct bellows_error {
    bellows_status status;
    bellows_severity severity;
    int system_error; /* an errno value */
    const char *text; /* all of the following, as the commands print it */

    const char *file;
    uint64_t line, column;
    const char *message;
    const char *field;    /* the name of the field that was being read */
    const char *expected; /* a type, a literal in quotes, or a phrase such as "the end of the line" */
    const char *found;    /* the text that stood there, cut if long */

    const char *excerpt;   /* the line, or a window on it */
    uint64_t caret_offset; /* characters of `excerpt` before the place */
    uint64_t caret_width;

    const char *path;              /* of the record: /file/items/item[2] */
    uint64_t record, record_count; /* in the innermost `each`, if it has a count: record 2 of 3 */
    uint64_t counted_line, counted_column;

    const char *source_file; /* the item's place in the description */
    uint64_t source_line, source_column;

    const char *note; /* a further fact, such as where an unclosed list began */
    const char *hint; /* the likely cause, and what to do */
} bellows_error;

/* Frees an error that a function gave through a `bellows_error **`. Such a parameter may be NULL. */
BELLOWS_API void bellows_error_free(bellows_error *error);

/* ---- Callbacks ---- */

/* Stores up to `capacity` bytes and their number, 0 at the end. Returns 0, or an errno value. */
typedef int bellows_read_fn(void *context, void *buffer, size_t capacity, size_t *length);
/* Takes all `length` bytes. Returns 0, or an errno value, which ends the run. */
typedef int bellows_write_fn(void *context, const void *bytes, size_t length);
/* `error` is valid during the call. */
typedef void bellows_report_fn(void *context, const bellows_error *error);

/* ---- The compiler (libbellowsc) ---- */

typedef enum bellows_product {
    BELLOWS_BYTECODE,
    BELLOWS_STRIPPED_BYTECODE, /* without the source and its line table */
    BELLOWS_TREE_XML,          /* the syntax tree */
    BELLOWS_TREE_SEXP
} bellows_product;

/* Compiles the description called `name`. Errors and warnings go to `report`; the product goes to `write`
 * in one call, and only if there was no error. Either may be NULL, and both get `context`. */
BELLOWS_API bellows_status bellows_compile(const void *source, size_t length, const char *name,
                                           bellows_product product, bellows_write_fn *write,
                                           bellows_report_fn *report, void *context);

/* ---- Programs ---- */

typedef struct bellows_program bellows_program;

/* The release of the library in use, which may be later than BELLOWS_VERSION. */
BELLOWS_API const char *bellows_version(void);

/* Load and verify bytecode, or return NULL. The bytes are copied; `name` is for messages. */
BELLOWS_API bellows_program *bellows_load_memory(const void *bytes, size_t length, const char *name,
                                                 bellows_error **error);
BELLOWS_API bellows_program *bellows_load_path(const char *path, bellows_error **error);
/* A program must outlive its readers. */
BELLOWS_API void bellows_program_free(bellows_program *program);

/* Writes a view of the program: "xsd", "json-schema", "outline", "source" or "disassembly".
 * The source is exact, so unlike the others it may hold control characters. */
BELLOWS_API bellows_status bellows_inspect(const bellows_program *program, const char *view,
                                           bellows_write_fn *write, void *context, bellows_error **error);

/* ---- Readers ---- */

typedef struct bellows_reader bellows_reader;

/* A reader makes one pass over one input. These return NULL only when out of memory: a file that cannot be
 * opened fails the first read. `name` is for messages. The descriptor and the memory stay the caller's. */
BELLOWS_API bellows_reader *bellows_open_path(const bellows_program *program, const char *path);
BELLOWS_API bellows_reader *bellows_open_fd(const bellows_program *program, int fd, const char *name);
BELLOWS_API bellows_reader *bellows_open_memory(const bellows_program *program, const void *bytes,
                                                size_t length, const char *name);
BELLOWS_API bellows_reader *bellows_open_callback(const bellows_program *program, bellows_read_fn *read,
                                                  void *context, const char *name);
/* May be called at any point, to stop early. */
BELLOWS_API void bellows_close(bellows_reader *reader);

/* Sets an option, before the first read. Numbers are decimal; switches are "on" or "off".
 *   encoding      the data's encoding, unless it has a byte-order mark
 *   max-depth     of calls; 10000
 *   max-line      bytes in a line or a quoted field; 1073741824
 *   read-size     bytes of text taken in at a time; 65536
 *   read-ahead    read long input on other threads, until the reader is closed; off
 *   threads       how many read a long input that allows random access, and write its pieces; 1
 *   piece-size    bytes of input in such a piece, for tests; 262144, or 1048576 for Arrow
 *   keep-going    go on after a value of the wrong type or a failed check; off
 *   max-errors    how many of those are reported; 100
 *   select        the record that makes a row, for jsonl, csv and Arrow
 *   columns       the columns of csv or Arrow, in order, as a line of CSV: a,b,"c,d"; all
 *   file-column   start each row with the input's name; off
 *   header        start csv with its header; on
 *   raw-cells     leave csv cells that a spreadsheet would take for formulas as they are; off
 *   batch-rows    the most rows in an Arrow batch; 65536
 *   dashes        hints spell options as a command does, --select; off */
BELLOWS_API bellows_status bellows_set(bellows_reader *reader, const char *option, const char *value);
/* Where notices go, and the errors that keep-going passes. A read that passed errors and still reached the
 * end fails with a mismatch that counts them; it is the only one without a line. */
BELLOWS_API void bellows_on_report(bellows_reader *reader, bellows_report_fn *report, void *context);

/* A record that was set aside. All of it is valid during the call. */
typedef struct bellows_reject {
    const bellows_error *error; /* why it does not conform */
    uint64_t first_line, last_line;
    const char *text; /* those lines, without the last line end or a NUL. Invalid bytes are as they were */
    size_t length;
    const char *json; /* all of the above as a line of JSON, with its line end */
} bellows_reject;

/* Returns 0, or an errno value, which ends the run. */
typedef int bellows_reject_fn(void *context, const bellows_reject *reject);
/* Before the first read of jsonl, csv or Arrow: a row of an open-ended list that does not conform goes to
 * `reject`, and reading resumes at the next line where one reads. That alone does not fail the read. A reader
 * that takes a survey needs this too, but does not call it. */
BELLOWS_API void bellows_on_reject(bellows_reader *reader, bellows_reject_fn *reject, void *context);

/* Where to write each data line beside the description's line that read it. */
BELLOWS_API void bellows_on_trace(bellows_reader *reader, bellows_write_fn *write, void *context);

/* Lets a reader of a callback go back to the start for a second pass, so that it need not keep the input in a
 * temporary file. `rewind` gets the context of `read`. It returns 0, ESTALE if the input has changed, or
 * another errno value. */
typedef int bellows_rewind_fn(void *context);
BELLOWS_API void bellows_on_rewind(bellows_reader *reader, bellows_rewind_fn *rewind);

/* Lets a reader of a callback split its input of `size` bytes among `threads`; a path, a descriptor and
 * memory need no such help. Both get the context of `read`, and their offsets count from the input's start.
 * `read_at` is called on several threads at once, until the reader is closed. `seek` is called on the
 * reader's own thread as pieces are done, and says where `read` goes on. Both return 0, or an errno value. */
typedef int bellows_read_at_fn(void *context, uint64_t offset, void *buffer, size_t capacity, size_t *length);
typedef int bellows_seek_fn(void *context, uint64_t offset);
BELLOWS_API void bellows_on_random_access(bellows_reader *reader, bellows_read_at_fn *read_at,
                                          bellows_seek_fn *seek, uint64_t size);

/* Why the last call failed, or NULL. Valid until the next call on the reader. */
BELLOWS_API const bellows_error *bellows_last_error(const bellows_reader *reader);

/* ---- Four ways to read; a reader does one of them ---- */

/* Gives the verdict that XML output would. */
BELLOWS_API bellows_status bellows_check(bellows_reader *reader);

/* Writes "xml", "json", "jsonl" or "csv". After a mismatch, all that matched has been written. */
BELLOWS_API bellows_status bellows_write(bellows_reader *reader, const char *format, bellows_write_fn *write,
                                         void *context);

typedef enum bellows_event_kind { BELLOWS_BEGIN, BELLOWS_VALUE, BELLOWS_END } bellows_event_kind;

typedef enum bellows_type {
    BELLOWS_RECORD, /* the root, a record of an `each`, a group or a call */
    BELLOWS_LIST,   /* an `each` or a repeat */
    BELLOWS_STRING,
    BELLOWS_INTEGER,
    BELLOWS_FLOAT,
    BELLOWS_BOOL,
    BELLOWS_DATE, /* the text of these three is in ISO 8601 */
    BELLOWS_TIME,
    BELLOWS_DATETIME
} bellows_type;

typedef struct bellows_event {
    bellows_event_kind kind;
    bellows_type type; /* of an Auto field, what this value spells; BELLOWS_STRING if it is missing */
    const char *name;  /* as in XML; it lives as long as the program */
    const char *key;   /* as in JSON, where `x` may be `x_2`; likewise */
    uint64_t line, column;

    const char *text; /* a value as spelled, with no NUL after it; NULL if the value is missing */
    size_t length;
    int64_t integer; /* of an Integer or a NumBool */
    int overflow; /* the Integer does not fit in 64 bits, or a time has digits below `microsecond`: use `text`
                   */
    double number; /* of a Float, correctly rounded */

    /* Of an item in a list that is named by the data, at its BEGIN or VALUE: its name, with no NUL after it.
     * Otherwise NULL. */
    const char *data_name;
    size_t data_name_length;
    int named; /* a list whose items have such names: an object in JSON */
    int wraps; /* a record that stands for its one child, a `$`; it is missing if it has none */
    int bare;  /* that child */

    /* Of a date or a time. Parts that its type lacks are those of 1970-01-01T00:00:00. */
    int year, month, day, hour, minute, second, microsecond;
    int has_zone, zone_minutes; /* east of UTC */
} bellows_event;

/* Gives the next event, valid until the next call, or NULL after the last. */
BELLOWS_API bellows_status bellows_next(bellows_reader *reader, const bellows_event **event);

/* Gives the selected records through the Arrow C stream interface; get the struct from Arrow's abi.h or
 * from bellows_arrow.h. The reader must outlive the stream; the batches need neither. When get_next fails,
 * bellows_last_error has the details. */
struct ArrowArrayStream;
BELLOWS_API bellows_status bellows_arrow_stream(bellows_reader *reader, struct ArrowArrayStream *stream);

/* ---- One table from several inputs ----
 *
 * Where the data names the columns of csv or Arrow, or gives them their types, a reader surveys its input in
 * a first pass. For several inputs to get the same columns, survey each, merge the surveys in order, and give
 * the result to the readers that make the rows. All must have the same program, `select` and `columns`. */

typedef struct bellows_survey bellows_survey;

/* An empty survey, or NULL when out of memory. */
BELLOWS_API bellows_survey *bellows_survey_new(void);
BELLOWS_API void bellows_survey_free(bellows_survey *survey);

/* Whether the columns of `format`, "csv" or "arrow", depend on the data. It reads nothing. */
BELLOWS_API int bellows_needs_survey(const bellows_reader *reader, const char *format);
/* Reads the input, and adds what it finds to the survey. Bad data only ends it early: that is for the reader
 * of the rows to report. */
BELLOWS_API bellows_status bellows_take_survey(bellows_reader *reader, const char *format,
                                               bellows_survey *survey);
/* Adds the survey of later input. */
BELLOWS_API bellows_status bellows_survey_merge(bellows_survey *survey, const bellows_survey *later,
                                                bellows_error **error);
/* Takes the place of the reader's first pass. The survey must outlive the reader, and many threads may
 * use one. A value that it has no column for is an error. */
BELLOWS_API void bellows_use_survey(bellows_reader *reader, const bellows_survey *survey);

/* A survey as bytes, for another process with the same release. Loading returns NULL if it fails. */
BELLOWS_API bellows_status bellows_survey_save(const bellows_survey *survey, bellows_write_fn *write,
                                               void *context, bellows_error **error);
BELLOWS_API bellows_survey *bellows_survey_load(const void *bytes, size_t length, bellows_error **error);

/* ---- One table from parts of an input ----
 *
 * For processes that share a long input with random access. Offsets may be chosen freely: parts that meet
 * give each row once, as one reader would. A reader gets to its part by leaps, and reads in order where none
 * fits. */

/* Checks the records from about `from` to about `to`, and writes a leap over them, or nothing if it cannot
 * vouch for them. To be of use to a part, it should end a few records before that. */
BELLOWS_API bellows_status bellows_scout(bellows_reader *reader, uint64_t from, uint64_t to,
                                         bellows_write_fn *write, void *context);
/* Confines the Arrow stream to the rows that begin from `from` up to `to`, which is UINT64_MAX for the last
 * part. `leaps` are those of the same release, program, options and input, joined in order. They must outlive
 * the reader. They are not verified, so take them only from a process that you trust. */
BELLOWS_API void bellows_use_part(bellows_reader *reader, uint64_t from, uint64_t to, const void *leaps,
                                  size_t length);

/* ---- Finding the format ---- */

typedef struct bellows_detection {
    size_t count;         /* of the candidates that fit best: 1, several that fit equally, or 0 */
    const size_t *best;   /* their indexes */
    const double *scores; /* for each candidate, 0 to 1: how much it checked of what it read */

    /* If none fits, but one read far enough to suggest a damaged file of its format: */
    const bellows_error *error; /* or NULL */
    size_t nearest;
} bellows_detection;

/* Tries the candidates on the start of an input, which it takes from `read`: keep those bytes if the input
 * cannot be read again. `names` are the formats' names; they and the extension of the input's `name` break
 * ties. Either may be NULL, and so may `encoding`. Returns NULL if the input cannot be read. */
BELLOWS_API bellows_detection *bellows_detect(const bellows_program *const *candidates,
                                              const char *const *names, size_t count, bellows_read_fn *read,
                                              void *context, const char *name, const char *encoding,
                                              bellows_error **error);
BELLOWS_API void bellows_detection_free(bellows_detection *detection);

#ifdef __cplusplus
}
#endif

#endif
