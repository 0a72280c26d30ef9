// The module's functions. src/belvm/_native.pyi has their signatures.
#include "native.h"

static PyMethodDef functions[] = {
    {"compile", native_compile, METH_VARARGS, NULL},
    {"load", native_load, METH_VARARGS, NULL},
    {"inspect", native_inspect, METH_VARARGS, NULL},
    {"open", native_open, METH_VARARGS, NULL},
    {"set", native_set, METH_VARARGS, NULL},
    {"check", native_check, METH_O, NULL},
    {"read", native_read, METH_O, NULL},
    {"arrow_stream", native_arrow_stream, METH_O, NULL},
    {"arrow_schema", native_arrow_schema, METH_O, NULL},
    {"next_rows", native_next_rows, METH_O, NULL},
    {"raise_failure", native_raise_failure, METH_O, NULL},
    {"warn", native_warn, METH_O, NULL},
    {"set_aside", native_set_aside, METH_VARARGS, NULL},
    {"needs_survey", native_needs_survey, METH_O, NULL},
    {"take_survey", native_take_survey, METH_VARARGS, NULL},
    {"merge_surveys", native_merge_surveys, METH_VARARGS, NULL},
    {"use_survey", native_use_survey, METH_VARARGS, NULL},
    {"scout", native_scout, METH_VARARGS, NULL},
    {"use_part", native_use_part, METH_VARARGS, NULL},
    {"detect", native_detect, METH_VARARGS, NULL},
    {"infer", native_infer, METH_VARARGS, NULL},
    {"prepare_exit", native_prepare_exit, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "belvm._native", .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "VERSION", bellows_version()) < 0) {
        Py_CLEAR(module);
    }
    return module;
}
