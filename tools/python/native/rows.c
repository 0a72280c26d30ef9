// Turns a batch of the library's Arrow stream into a list of dicts, so that `records` needs no pyarrow.
// The library's arrays are never slices: their offset is 0.
#include "native.h"

#include "common/bellows_arrow.h"

#include <string.h>

enum { VALIDITY, VALUES, CHARACTERS }; // an array's buffers

typedef struct {
    const struct ArrowSchema *schema;
    const struct ArrowArray *array;
    PyObject *children; // a list with a pair for each: its name, and the list of its values
    PyObject *helpers;  // the module, for a column of dates or times
} Column;

static PyObject *list_of_values(const struct ArrowSchema *schema, const struct ArrowArray *array);

static bool bit_at(const uint8_t *bits, Py_ssize_t index) {
    return (bits[index / 8] >> (index % 8)) & 1;
}

static Py_ssize_t offset_at(const Column *column, Py_ssize_t index) {
    return ((const int32_t *)column->array->buffers[VALUES])[index];
}

static PyObject *string_at(const Column *column, Py_ssize_t index) {
    const char *characters = column->array->buffers[CHARACTERS];
    Py_ssize_t start = offset_at(column, index), length = offset_at(column, index + 1) - start;
    return PyUnicode_FromStringAndSize(length ? characters + start : "", length);
}

static PyObject *list_at(const Column *column, Py_ssize_t index) {
    PyObject *members = PyTuple_GetItem(PyList_GetItem(column->children, 0), 1);
    return PyList_GetSlice(members, offset_at(column, index), offset_at(column, index + 1));
}

static PyObject *dict_at(const Column *column, Py_ssize_t index) {
    PyObject *dict = PyDict_New();
    for (Py_ssize_t i = 0; dict && i < column->array->n_children; i++) {
        PyObject *child = PyList_GetItem(column->children, i);
        if (PyDict_SetItem(dict, PyTuple_GetItem(child, 0),
                           PyList_GetItem(PyTuple_GetItem(child, 1), index)) < 0) {
            Py_CLEAR(dict);
        }
    }
    return dict;
}

static PyObject *moment_at(const Column *column, Py_ssize_t index) {
    const void *values = column->array->buffers[VALUES];
    const char *format = column->schema->format;
    long long count = format[1] == 'd' ? ((const int32_t *)values)[index] : ((const int64_t *)values)[index];
    return PyObject_CallMethod(column->helpers, "arrow_moment", "sL", format, count);
}

static PyObject *value_at(const Column *column, Py_ssize_t index) {
    const void **buffers = column->array->buffers;
    const char *format = column->schema->format;
    if (format[0] == 'n' || (buffers[VALIDITY] && !bit_at(buffers[VALIDITY], index))) {
        return Py_NewRef(Py_None);
    }
    switch (format[0]) {
    case 'l':
        return PyLong_FromLongLong(((const int64_t *)buffers[VALUES])[index]);
    case 'g':
        return PyFloat_FromDouble(((const double *)buffers[VALUES])[index]);
    case 'b':
        return PyBool_FromLong(bit_at(buffers[VALUES], index));
    case 'u':
        return string_at(column, index);
    case 't':
        return moment_at(column, index);
    case '+':
        return format[1] == 's' ? dict_at(column, index) : list_at(column, index);
    default:
        return PyErr_Format(PyExc_SystemError, "unknown Arrow format %s", format);
    }
}

// Takes over `item`, which is NULL after a failure. Then it drops the list.
static void set_or_drop(PyObject **list, Py_ssize_t index, PyObject *item) {
    if (!item || PyList_SetItem(*list, index, item) < 0) {
        Py_CLEAR(*list);
    }
}

static PyObject *list_of_children(const struct ArrowSchema *schema, const struct ArrowArray *array) {
    PyObject *children = PyList_New((Py_ssize_t)array->n_children);
    for (Py_ssize_t i = 0; children && i < array->n_children; i++) {
        PyObject *values = list_of_values(schema->children[i], array->children[i]);
        set_or_drop(&children, i, Py_BuildValue("zN", schema->children[i]->name, values));
    }
    return children;
}

static PyObject *list_of_values(const struct ArrowSchema *schema, const struct ArrowArray *array) {
    Column column = {schema, array, NULL, NULL};
    if (schema->format[0] == 't') {
        column.helpers = PyImport_ImportModule(VALUES_MODULE);
        if (!column.helpers) {
            return NULL;
        }
    }
    column.children = list_of_children(schema, array);
    PyObject *values = column.children ? PyList_New((Py_ssize_t)array->length) : NULL;
    for (Py_ssize_t i = 0; values && i < array->length; i++) {
        set_or_drop(&values, i, value_at(&column, i));
    }
    Py_XDECREF(column.children);
    Py_XDECREF(column.helpers);
    return values;
}

static PyObject *next_rows(struct ArrowArrayStream *stream, const struct ArrowSchema *schema) {
    struct ArrowArray batch;
    if (stream->get_next(stream, &batch) != 0) {
        return stream_raise(stream);
    }
    if (!batch.release) {
        return Py_NewRef(Py_None);
    }
    PyObject *rows = list_of_values(schema, &batch);
    batch.release(&batch);
    return rows;
}

PyObject *native_next_rows(PyObject *Py_UNUSED(module), PyObject *capsule) {
    struct ArrowArrayStream *stream = stream_of(capsule);
    if (!stream) {
        return NULL;
    }
    struct ArrowSchema schema;
    if (stream->get_schema(stream, &schema) != 0) {
        return stream_raise(stream);
    }
    PyObject *rows = next_rows(stream, &schema);
    schema.release(&schema);
    return rows;
}
