// From the library's errors to exceptions, whose classes are in src/belvm/_errors.py.
#include "native.h"

PyObject *error_members(const bellows_error *error) {
    typedef unsigned long long Count;
    return Py_BuildValue("{si si si sz sz sK sK sz sz sz sz sz sz sz}", "status", (int)error->status,
                         "severity", (int)error->severity, "errno", error->system_error, "text", error->text,
                         "file", error->file, "line", (Count)error->line, "column", (Count)error->column,
                         "message", error->message, "field", error->field, "expected", error->expected,
                         "found", error->found, "path", error->path, "note", error->note, "hint",
                         error->hint);
}

PyObject *raise_error(const bellows_error *error) {
    if (!error || error->status == BELLOWS_NO_MEMORY) {
        return PyErr_NoMemory();
    }
    PyObject *errors = PyImport_ImportModule("belvm._errors");
    if (!errors) {
        return NULL;
    }
    PyObject *exception = PyObject_CallMethod(errors, "exception_for", "N", error_members(error));
    Py_DECREF(errors);
    return exception ? restore_exception(exception) : NULL;
}

PyObject *raise_and_free(bellows_error *error) {
    if (!PyErr_Occurred()) {
        raise_error(error);
    }
    bellows_error_free(error);
    return NULL;
}

PyObject *take_exception(void) {
    PyObject *type, *exception, *traceback;
    PyErr_Fetch(&type, &exception, &traceback);
    PyErr_NormalizeException(&type, &exception, &traceback);
    if (traceback) {
        PyException_SetTraceback(exception, traceback);
    }
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return exception;
}

PyObject *restore_exception(PyObject *exception) {
    PyErr_Restore(PyObject_Type(exception), exception, PyException_GetTraceback(exception));
    return NULL;
}
