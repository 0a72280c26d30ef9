// Compiling, loading and inspecting.
#include "native.h"

#include <errno.h>

static const char PROGRAM_CAPSULE[] = "belvm.program";

bool append_to_list(PyObject *list, PyObject *item) {
    bool appended = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return appended;
}

int collect_piece(void *context, const void *bytes, size_t length) {
    Collected *collected = context;
    PyGILState_STATE gil = PyGILState_Ensure();
    bool kept = !PyErr_Occurred() &&
                append_to_list(collected->pieces, PyBytes_FromStringAndSize(bytes, (Py_ssize_t)length));
    PyGILState_Release(gil);
    return kept ? 0 : ENOMEM;
}

void collect_report(void *context, const bellows_error *error) {
    Collected *collected = context;
    PyGILState_STATE gil = PyGILState_Ensure();
    if (!PyErr_Occurred()) {
        append_to_list(collected->reports, error_members(error));
    }
    PyGILState_Release(gil);
}

PyObject *native_compile(PyObject *Py_UNUSED(module), PyObject *args) {
    const char *source, *name;
    Py_ssize_t length;
    Collected collected;
    if (!PyArg_ParseTuple(args, "y#yO!O!", &source, &length, &name, &PyList_Type, &collected.pieces,
                          &PyList_Type, &collected.reports)) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    bellows_status status = bellows_compile(source, (size_t)length, name, BELLOWS_BYTECODE, collect_piece,
                                            collect_report, &collected);
    PyEval_RestoreThread(thread);
    if (PyErr_Occurred()) {
        return NULL;
    }
    return status == BELLOWS_NO_MEMORY ? PyErr_NoMemory() : PyBool_FromLong(status == BELLOWS_OK);
}

const bellows_program *program_of(PyObject *capsule) {
    return PyCapsule_GetPointer(capsule, PROGRAM_CAPSULE);
}

static void free_program(PyObject *capsule) {
    bellows_program_free(PyCapsule_GetPointer(capsule, PROGRAM_CAPSULE));
}

PyObject *native_load(PyObject *Py_UNUSED(module), PyObject *args) {
    const char *bytecode, *name;
    Py_ssize_t length;
    if (!PyArg_ParseTuple(args, "y#y", &bytecode, &length, &name)) {
        return NULL;
    }
    bellows_error *error = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    bellows_program *program = bellows_load_memory(bytecode, (size_t)length, name, &error);
    PyEval_RestoreThread(thread);
    if (!program) {
        return raise_and_free(error);
    }
    PyObject *capsule = PyCapsule_New(program, PROGRAM_CAPSULE, free_program);
    if (!capsule) {
        bellows_program_free(program);
    }
    return capsule;
}

PyObject *native_inspect(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule;
    const char *view;
    Collected collected = {0};
    if (!PyArg_ParseTuple(args, "OsO!", &capsule, &view, &PyList_Type, &collected.pieces)) {
        return NULL;
    }
    const bellows_program *program = program_of(capsule);
    if (!program) {
        return NULL;
    }
    bellows_error *error = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    bellows_status status = bellows_inspect(program, view, collect_piece, &collected, &error);
    PyEval_RestoreThread(thread);
    return status == BELLOWS_OK ? Py_NewRef(Py_None) : raise_and_free(error);
}
