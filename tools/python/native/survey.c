// The first pass that finds a table's columns. Python holds a survey as its bytes, which can go to a worker.
#include "native.h"

static const char FORMAT[] = "arrow";

static bellows_survey *load(PyObject *bytes) {
    char *data;
    Py_ssize_t length;
    if (PyBytes_AsStringAndSize(bytes, &data, &length) < 0) {
        return NULL;
    }
    bellows_error *error = NULL;
    bellows_survey *survey = bellows_survey_load(data, (size_t)length, &error);
    if (!survey) {
        raise_and_free(error);
    }
    return survey;
}

// Frees the survey. An exception may be set already.
static PyObject *save(bellows_survey *survey, PyObject *pieces) {
    bellows_error *error = NULL;
    bool saved =
        !PyErr_Occurred() &&
        bellows_survey_save(survey, collect_piece, &(Collected){.pieces = pieces}, &error) == BELLOWS_OK;
    bellows_survey_free(survey);
    return saved ? Py_NewRef(Py_None) : raise_and_free(error);
}

PyObject *native_needs_survey(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Reader *reader = reader_of(capsule);
    return reader ? PyBool_FromLong(bellows_needs_survey(reader->handle, FORMAT)) : NULL;
}

PyObject *native_take_survey(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule, *pieces;
    Reader *reader =
        PyArg_ParseTuple(args, "OO!", &capsule, &PyList_Type, &pieces) ? reader_of(capsule) : NULL;
    if (!reader) {
        return NULL;
    }
    bellows_survey *survey = bellows_survey_new();
    if (!survey) {
        return PyErr_NoMemory();
    }
    PyThreadState *thread = PyEval_SaveThread();
    bellows_status status = bellows_take_survey(reader->handle, FORMAT, survey);
    PyEval_RestoreThread(thread);
    if (status != BELLOWS_OK || reader->source.exception) {
        reader_raise(reader);
    }
    return save(survey, pieces);
}

PyObject *native_merge_surveys(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *surveys, *pieces;
    if (!PyArg_ParseTuple(args, "O!O!", &PyList_Type, &surveys, &PyList_Type, &pieces)) {
        return NULL;
    }
    bellows_survey *whole = bellows_survey_new();
    if (!whole) {
        return PyErr_NoMemory();
    }
    for (Py_ssize_t i = 0; i < PyList_Size(surveys) && !PyErr_Occurred(); i++) {
        bellows_survey *later = load(PyList_GetItem(surveys, i));
        bellows_error *error = NULL;
        if (later && bellows_survey_merge(whole, later, &error) != BELLOWS_OK) {
            raise_and_free(error);
        }
        bellows_survey_free(later);
    }
    return save(whole, pieces);
}

PyObject *native_use_survey(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule, *bytes;
    Reader *reader = PyArg_ParseTuple(args, "OO", &capsule, &bytes) ? reader_of(capsule) : NULL;
    bellows_survey *survey = reader ? load(bytes) : NULL;
    if (!survey) {
        return NULL;
    }
    bellows_survey_free(reader->survey);
    reader->survey = survey;
    bellows_use_survey(reader->handle, survey);
    return Py_NewRef(Py_None);
}
