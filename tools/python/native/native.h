// belvm._native: bellows.h for Python, on the stable ABI. Programs and readers are capsules, which the
// classes in src/belvm wrap. The C library always runs without the GIL.
#ifndef PYTHON_NATIVE_H
#define PYTHON_NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "common/bellows.h"
#include "common/files/input_file.h"

#include <stdbool.h>

// ---- errors.c ----

// The members of `error`, as a dict.
PyObject *error_members(const bellows_error *error);
// Sets the exception that stands for `error`, or MemoryError if that is NULL. Returns NULL.
PyObject *raise_error(const bellows_error *error);
// Likewise for an error that the library has handed over, unless a callback has raised first.
PyObject *raise_and_free(bellows_error *error);
// Clears the current exception and returns it.
PyObject *take_exception(void);
// Sets `exception` again, and takes over the reference. Returns NULL.
PyObject *restore_exception(PyObject *exception);

// ---- gil.c ----

typedef struct {
    PyGILState_STATE state;
    bool is_foreign;
} Gil;

// Whether Python does not know this thread, which then neither holds the GIL nor handles signals.
bool thread_is_foreign(void);
// On any thread, with the GIL or without. False if the thread is foreign and Python is exiting.
bool gil_take(Gil *gil);
void gil_give_back(Gil gil);
PyObject *native_prepare_exit(PyObject *module, PyObject *nothing);

// ---- program.c ----

// What the library gives through its callbacks, which are called without the GIL.
typedef struct {
    PyObject *pieces;  // a list of bytes
    PyObject *reports; // a list of dicts
} Collected;

bellows_write_fn collect_piece;
bellows_report_fn collect_report;
// Takes over `item`. Its exception, if it is NULL, stays set until the library returns.
bool append_to_list(PyObject *list, PyObject *item);

PyObject *native_compile(PyObject *module, PyObject *args);
PyObject *native_load(PyObject *module, PyObject *args);
PyObject *native_inspect(PyObject *module, PyObject *args);
// NULL, with an exception, if `capsule` holds none.
const bellows_program *program_of(PyObject *capsule);

// ---- source.c ----

// Where a reader's bytes come from: a descriptor, a bytes object, or else a Python function.
typedef struct {
    PyObject *data;
    InputFile file;          // its descriptor may be -1
    const char *memory;      // or NULL
    PyObject *read_at;       // or NULL; it is in `data`
    uint64_t size, position; // with one of those two

    double next_signal_check; // in seconds
    PyObject *exception;      // from the function or a signal handler; it has ended the run
} Source;

// `data` is a regular file's descriptor, which the source takes over; bytes; or a function that takes a size
// and gives at most that many bytes; or a pair of such a function that takes an offset first, for one thread
// only, and the size of the whole.
void source_open(Source *source, PyObject *data);
void source_close(Source *source);
// Called without the GIL, on any thread.
bellows_read_fn source_read;
// Lets the reader split a file or bytes among threads.
void source_offer_random_access(Source *source, bellows_reader *reader);

// ---- reader.c ----

typedef struct {
    bellows_reader *handle;
    PyObject *program; // the capsule, which must outlive the handle
    Source source;
    bellows_survey *survey; // or NULL
    PyObject *leaps;        // likewise
    PyObject *receiver;     // of rejects, or NULL
} Reader;

PyObject *native_open(PyObject *module, PyObject *args);
PyObject *native_set(PyObject *module, PyObject *args);
PyObject *native_scout(PyObject *module, PyObject *args);
PyObject *native_use_part(PyObject *module, PyObject *args);
PyObject *native_warn(PyObject *module, PyObject *capsule);
PyObject *native_set_aside(PyObject *module, PyObject *args);
PyObject *native_check(PyObject *module, PyObject *capsule);
PyObject *native_raise_failure(PyObject *module, PyObject *capsule);
// NULL, with an exception, if `capsule` holds none.
Reader *reader_of(PyObject *capsule);
// Sets the exception for a call on the reader that has failed. Returns NULL.
PyObject *reader_raise(Reader *reader);

// ---- arrow.c ----

PyObject *native_arrow_stream(PyObject *module, PyObject *capsule);
PyObject *native_arrow_schema(PyObject *module, PyObject *capsule);
// NULL, with an exception, if `capsule` holds none.
struct ArrowArrayStream *stream_of(PyObject *capsule);
// Sets the exception for a call on the stream that has failed. Returns NULL.
PyObject *stream_raise(struct ArrowArrayStream *outer);

// ---- survey.c ----

PyObject *native_needs_survey(PyObject *module, PyObject *capsule);
PyObject *native_take_survey(PyObject *module, PyObject *args);
PyObject *native_merge_surveys(PyObject *module, PyObject *args);
PyObject *native_use_survey(PyObject *module, PyObject *args);

// ---- finding.c ----

PyObject *native_detect(PyObject *module, PyObject *args);
PyObject *native_infer(PyObject *module, PyObject *args);

// ---- tree.c and rows.c ----

#define VALUES_MODULE "belvm._values"

PyObject *native_read(PyObject *module, PyObject *capsule);
PyObject *native_next_rows(PyObject *module, PyObject *capsule);

#endif
