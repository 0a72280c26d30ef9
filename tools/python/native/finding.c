// Detecting a format, and inferring a description.
#include "native.h"

#include "tools/infer/bellows_infer.h"

// Closes the source, and raises its exception if it has one.
static bool close_source(Source *source) {
    PyObject *exception = source->exception;
    source->exception = NULL;
    source_close(source);
    return !exception || restore_exception(exception);
}

// ---- Detecting ----

typedef struct {
    const bellows_program **programs;
    const char **names;
    size_t count;
} Candidates;

// They point into the lists.
static bool list_candidates(Candidates *candidates, PyObject *programs, PyObject *names) {
    size_t count = candidates->count = (size_t)PyList_Size(programs);
    candidates->programs = PyMem_Calloc(count, sizeof(bellows_program *));
    candidates->names = PyMem_Calloc(count, sizeof(char *));
    if (!candidates->programs || !candidates->names) {
        return PyErr_NoMemory();
    }
    for (Py_ssize_t i = 0; (size_t)i < count; i++) {
        PyObject *name = PyList_GetItem(names, i);
        candidates->names[i] = name ? PyUnicode_AsUTF8AndSize(name, NULL) : NULL;
        candidates->programs[i] = candidates->names[i] ? program_of(PyList_GetItem(programs, i)) : NULL;
        if (!candidates->programs[i]) {
            return false;
        }
    }
    return true;
}

static PyObject *verdict_of(const bellows_detection *detection) {
    PyObject *best = PyList_New(0);
    for (size_t i = 0; best && i < detection->count; i++) {
        if (!append_to_list(best, PyLong_FromSize_t(detection->best[i]))) {
            Py_CLEAR(best);
        }
    }
    return best ? Py_BuildValue("NnN", best, (Py_ssize_t)detection->nearest,
                                detection->error ? error_members(detection->error) : Py_NewRef(Py_None))
                : NULL;
}

PyObject *native_detect(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *programs, *names, *data;
    const char *name, *encoding;
    if (!PyArg_ParseTuple(args, "O!O!Oyz", &PyList_Type, &programs, &PyList_Type, &names, &data, &name,
                          &encoding)) {
        return NULL;
    }
    Source source;
    source_open(&source, data);
    Candidates candidates;
    bellows_detection *detection = NULL;
    bellows_error *error = NULL;
    if (list_candidates(&candidates, programs, names)) {
        PyThreadState *thread = PyEval_SaveThread();
        detection = bellows_detect(candidates.programs, candidates.names, candidates.count, source_read,
                                   &source, name, encoding, &error);
        PyEval_RestoreThread(thread);
    }
    PyObject *verdict = close_source(&source) && detection ? verdict_of(detection) : raise_and_free(error);
    bellows_detection_free(detection);
    PyMem_Free((void *)candidates.programs);
    PyMem_Free((void *)candidates.names);
    return verdict;
}

// ---- Inferring ----

static bool open_example(bellows_example *example, Source *source, PyObject *pair) {
    PyObject *data;
    if (!PyArg_ParseTuple(pair, "Oy", &data, &example->name)) {
        return false;
    }
    source_open(source, data);
    example->read = source_read;
    example->context = source;
    return true;
}

PyObject *native_infer(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *pairs;
    const char *encoding;
    Collected collected;
    if (!PyArg_ParseTuple(args, "O!zO!O!", &PyList_Type, &pairs, &encoding, &PyList_Type, &collected.pieces,
                          &PyList_Type, &collected.reports)) {
        return NULL;
    }
    size_t count = (size_t)PyList_Size(pairs);
    bellows_example *examples = PyMem_Calloc(count, sizeof *examples);
    Source *sources = PyMem_Calloc(count, sizeof *sources);
    size_t opened = 0;
    while (examples && sources && opened < count &&
           open_example(&examples[opened], &sources[opened], PyList_GetItem(pairs, (Py_ssize_t)opened))) {
        opened++;
    }
    bellows_status status = BELLOWS_NO_MEMORY;
    if (opened == count) {
        PyThreadState *thread = PyEval_SaveThread();
        status = bellows_infer(examples, count, encoding, collect_piece, collect_report, &collected);
        PyEval_RestoreThread(thread);
    }
    while (opened > 0) {
        close_source(&sources[--opened]);
    }
    PyMem_Free(sources);
    PyMem_Free(examples);
    if (PyErr_Occurred()) {
        return NULL;
    }
    return status == BELLOWS_NO_MEMORY ? PyErr_NoMemory() : Py_NewRef(Py_None);
}
