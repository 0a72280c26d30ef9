// The library's Arrow stream, wrapped so that it keeps its reader alive and reads without the GIL.
// A consumer may call it on any thread, with the GIL or without.
#include "native.h"

#include "common/bellows_arrow.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char STREAM_CAPSULE[] = "arrow_array_stream";
static const char SCHEMA_CAPSULE[] = "arrow_schema";

typedef struct {
    struct ArrowArrayStream inner;
    PyObject *reader;     // the capsule
    const Source *source; // its
    char *message;        // if an exception has ended the run
} Stream;

// A consumer turns any failure into an exception of its own, which `except Exception` would swallow.
// So the interpreter raises KeyboardInterrupt or SystemExit again, unless raise_failure already has.
static int raise_again(void *capsule) {
    Reader *reader = reader_of(capsule);
    bool pending = reader->source.exception != NULL;
    if (pending) {
        reader_raise(reader);
    }
    Py_DECREF(capsule);
    return pending ? -1 : 0;
}

static void note_exception(Stream *stream) {
    PyObject *exception = reader_of(stream->reader)->source.exception;
    if (!exception || stream->message) {
        return;
    }
    PyObject *text = PyObject_Repr(exception);
    const char *message = text ? PyUnicode_AsUTF8AndSize(text, NULL) : NULL;
    stream->message = message ? strdup(message) : NULL;
    Py_XDECREF(text);
    PyErr_Clear();
    if (!PyErr_GivenExceptionMatches(exception, PyExc_Exception) &&
        Py_AddPendingCall(raise_again, stream->reader) == 0) {
        Py_INCREF(stream->reader);
    }
}

static int get_schema(struct ArrowArrayStream *outer, struct ArrowSchema *schema) {
    Stream *stream = outer->private_data;
    return stream->inner.get_schema(&stream->inner, schema);
}

static int next_without_gil(Stream *stream, struct ArrowArray *batch) {
    if (thread_is_foreign()) {
        return stream->inner.get_next(&stream->inner, batch);
    }
    // The stable ABI cannot tell whether the GIL is held, so it is taken in order to be released.
    PyGILState_STATE state = PyGILState_Ensure();
    PyThreadState *thread = PyEval_SaveThread();
    int failure = stream->inner.get_next(&stream->inner, batch);
    PyEval_RestoreThread(thread);
    PyGILState_Release(state);
    return failure;
}

static int get_next(struct ArrowArrayStream *outer, struct ArrowArray *batch) {
    Stream *stream = outer->private_data;
    int failure = next_without_gil(stream, batch);
    if (!failure && stream->source->exception) { // from a warning
        if (batch->release) {
            batch->release(batch);
        }
        failure = ECANCELED;
    }
    Gil gil;
    if (failure && gil_take(&gil)) {
        note_exception(stream);
        gil_give_back(gil);
    }
    return failure;
}

static const char *get_last_error(struct ArrowArrayStream *outer) {
    Stream *stream = outer->private_data;
    return stream->message ? stream->message : stream->inner.get_last_error(&stream->inner);
}

static void release(struct ArrowArrayStream *outer) {
    Stream *stream = outer->private_data;
    stream->inner.release(&stream->inner);
    Gil gil;
    if (gil_take(&gil)) {
        Py_DECREF(stream->reader);
        gil_give_back(gil);
    }
    free(stream->message);
    free(stream);
    outer->release = NULL;
}

struct ArrowArrayStream *stream_of(PyObject *capsule) {
    return PyCapsule_GetPointer(capsule, STREAM_CAPSULE);
}

PyObject *stream_raise(struct ArrowArrayStream *outer) {
    Stream *stream = outer->private_data;
    return reader_raise(reader_of(stream->reader));
}

static void free_stream(PyObject *capsule) {
    struct ArrowArrayStream *outer = stream_of(capsule);
    if (outer->release) {
        outer->release(outer);
    }
    free(outer);
}

static bool open_stream(struct ArrowArrayStream *outer, PyObject *reader_capsule) {
    Reader *reader = reader_of(reader_capsule);
    if (!reader) {
        return false;
    }
    Stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        PyErr_NoMemory();
        return false;
    }
    if (bellows_arrow_stream(reader->handle, &stream->inner) != BELLOWS_OK) {
        free(stream);
        reader_raise(reader);
        return false;
    }
    stream->source = &reader->source;
    stream->reader = Py_NewRef(reader_capsule);
    *outer = (struct ArrowArrayStream){get_schema, get_next, get_last_error, release, stream};
    return true;
}

PyObject *native_arrow_stream(PyObject *Py_UNUSED(module), PyObject *capsule) {
    struct ArrowArrayStream *outer = calloc(1, sizeof *outer);
    if (!outer) {
        return PyErr_NoMemory();
    }
    PyObject *result = PyCapsule_New(outer, STREAM_CAPSULE, free_stream);
    if (!result) {
        free(outer);
    } else if (!open_stream(outer, capsule)) {
        Py_CLEAR(result);
    }
    return result;
}

static void free_schema(PyObject *capsule) {
    struct ArrowSchema *schema = PyCapsule_GetPointer(capsule, SCHEMA_CAPSULE);
    if (schema->release) {
        schema->release(schema);
    }
    free(schema);
}

PyObject *native_arrow_schema(PyObject *Py_UNUSED(module), PyObject *capsule) {
    struct ArrowArrayStream *outer = stream_of(capsule);
    if (!outer) {
        return NULL;
    }
    struct ArrowSchema *schema = calloc(1, sizeof *schema);
    if (!schema) {
        return PyErr_NoMemory();
    }
    PyObject *result = PyCapsule_New(schema, SCHEMA_CAPSULE, free_schema);
    if (!result) {
        free(schema);
    } else if (outer->get_schema(outer, schema) != 0) {
        Py_CLEAR(result);
        stream_raise(outer);
    }
    return result;
}
