// Opening a reader, its options, its verdict and its failure.
#include "native.h"

#include <errno.h>

static const char READER_CAPSULE[] = "belvm.reader";

Reader *reader_of(PyObject *capsule) {
    return PyCapsule_GetPointer(capsule, READER_CAPSULE);
}

static void free_reader(Reader *reader) {
    if (reader->handle) {
        bellows_close(reader->handle);
    }
    bellows_survey_free(reader->survey);
    Py_XDECREF(reader->leaps);
    source_close(&reader->source);
    Py_XDECREF(reader->receiver);
    Py_DECREF(reader->program);
    PyMem_Free(reader);
}

static void free_capsule(PyObject *capsule) {
    free_reader(reader_of(capsule));
}

PyObject *native_open(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *program, *data;
    const char *name;
    if (!PyArg_ParseTuple(args, "OOy", &program, &data, &name) || !program_of(program)) {
        return NULL;
    }
    Reader *reader = PyMem_Calloc(1, sizeof *reader);
    if (!reader) {
        return PyErr_NoMemory();
    }
    reader->program = Py_NewRef(program);
    source_open(&reader->source, data);
    reader->handle = bellows_open_callback(program_of(program), source_read, &reader->source, name);
    if (reader->handle) {
        source_offer_random_access(&reader->source, reader->handle);
    }
    PyObject *capsule =
        reader->handle ? PyCapsule_New(reader, READER_CAPSULE, free_capsule) : PyErr_NoMemory();
    if (!capsule) {
        free_reader(reader);
    }
    return capsule;
}

PyObject *reader_raise(Reader *reader) {
    PyObject *exception = reader->source.exception;
    reader->source.exception = NULL;
    return exception ? restore_exception(exception) : raise_error(bellows_last_error(reader->handle));
}

PyObject *native_set(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule;
    const char *option, *value;
    if (!PyArg_ParseTuple(args, "Oss", &capsule, &option, &value)) {
        return NULL;
    }
    Reader *reader = reader_of(capsule);
    if (!reader) {
        return NULL;
    }
    bellows_status status = bellows_set(reader->handle, option, value);
    return status == BELLOWS_OK ? Py_NewRef(Py_None) : reader_raise(reader);
}

// A warning that a filter makes an exception ends the run, as one from the file's read() does.
static void pass_on_warning(void *context, const bellows_error *warning) {
    Source *source = context;
    Gil gil;
    if (source->exception || !gil_take(&gil)) {
        return;
    }
    PyObject *errors = PyImport_ImportModule("belvm._errors");
    PyObject *result = errors ? PyObject_CallMethod(errors, "warn", "N", error_members(warning)) : NULL;
    source->exception = result ? NULL : take_exception();
    Py_XDECREF(result);
    Py_XDECREF(errors);
    gil_give_back(gil);
}

PyObject *native_warn(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Reader *reader = reader_of(capsule);
    if (!reader) {
        return NULL;
    }
    bellows_on_report(reader->handle, pass_on_warning, &reader->source);
    return Py_NewRef(Py_None);
}

static int pass_on_reject(void *context, const bellows_reject *reject) {
    typedef unsigned long long Count;
    Reader *reader = context;
    Gil gil;
    if (reader->source.exception || !gil_take(&gil)) {
        return ECANCELED;
    }
    PyObject *result = PyObject_CallFunction(reader->receiver, "NKKy#y", error_members(reject->error),
                                             (Count)reject->first_line, (Count)reject->last_line,
                                             reject->text, (Py_ssize_t)reject->length, reject->json);
    reader->source.exception = result ? NULL : take_exception();
    Py_XDECREF(result);
    gil_give_back(gil);
    return reader->source.exception ? ECANCELED : 0;
}

PyObject *native_set_aside(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule, *receiver;
    Reader *reader = PyArg_ParseTuple(args, "OO", &capsule, &receiver) ? reader_of(capsule) : NULL;
    if (!reader) {
        return NULL;
    }
    Py_XDECREF(reader->receiver);
    reader->receiver = Py_NewRef(receiver);
    bellows_on_reject(reader->handle, pass_on_reject, reader);
    return Py_NewRef(Py_None);
}

PyObject *native_check(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Reader *reader = reader_of(capsule);
    if (!reader) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    bellows_status status = bellows_check(reader->handle);
    PyEval_RestoreThread(thread);
    return status == BELLOWS_OK && !reader->source.exception ? Py_NewRef(Py_None) : reader_raise(reader);
}

PyObject *native_scout(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule, *pieces;
    unsigned long long from, to;
    Reader *reader = PyArg_ParseTuple(args, "OKKO!", &capsule, &from, &to, &PyList_Type, &pieces)
                         ? reader_of(capsule)
                         : NULL;
    if (!reader) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    bellows_status status =
        bellows_scout(reader->handle, from, to, collect_piece, &(Collected){.pieces = pieces});
    PyEval_RestoreThread(thread);
    return status == BELLOWS_OK && !reader->source.exception ? Py_NewRef(Py_None) : reader_raise(reader);
}

PyObject *native_use_part(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule, *leaps;
    unsigned long long from, to;
    Reader *reader = PyArg_ParseTuple(args, "OKKS", &capsule, &from, &to, &leaps) ? reader_of(capsule) : NULL;
    if (!reader) {
        return NULL;
    }
    Py_XDECREF(reader->leaps);
    reader->leaps = Py_NewRef(leaps);
    bellows_use_part(reader->handle, from, to, PyBytes_AsString(leaps), (size_t)PyBytes_Size(leaps));
    return Py_NewRef(Py_None);
}

PyObject *native_raise_failure(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Reader *reader = reader_of(capsule);
    if (!reader) {
        return NULL;
    }
    return reader->source.exception || bellows_last_error(reader->handle) ? reader_raise(reader)
                                                                          : Py_NewRef(Py_None);
}
