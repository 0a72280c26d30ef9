// Builds dicts and lists from a reader's events. It alternates: read a batch of events without the GIL, then
// make their objects with it.
#include "native.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH_EVENTS = 8192, CACHED_KEYS = 251 };

typedef struct {
    bellows_event events[BATCH_EVENTS];
    size_t count;
    bool is_last;
    bool failed; // in the reader
    char *texts; // the names and texts that the events need, one after another, each with a NUL
    size_t texts_length, texts_capacity;
} Batch;

typedef struct {
    const char *text; // lives as long as the program, so its address stands for it
    PyObject *object;
} CachedKey;

typedef struct {
    Batch batch;
    CachedKey keys[CACHED_KEYS];
    // A list of the containers that have begun and not ended. A record that stands for its `$` is the place
    // for that: a tuple of the container around it, and the key or index there.
    PyObject *open;
    PyObject *helpers; // the module
} Builder;

static bool needs_text(const bellows_event *event) {
    return event->text && (event->type == BELLOWS_STRING || event->overflow);
}

static bool keep_text(Batch *batch, const char *text, size_t length) {
    size_t needed = batch->texts_length + length + 1;
    if (!batch->texts || needed > batch->texts_capacity) {
        size_t capacity = needed < SIZE_MAX / 2 ? 2 * needed : needed;
        char *texts = realloc(batch->texts, capacity);
        if (!texts) {
            return false;
        }
        batch->texts = texts;
        batch->texts_capacity = capacity;
    }
    memcpy(batch->texts + batch->texts_length, text, length);
    batch->texts[needed - 1] = '\0';
    batch->texts_length = needed;
    return true;
}

// False when out of memory.
static bool fill_batch(Batch *batch, bellows_reader *handle) {
    batch->count = batch->texts_length = 0;
    while (batch->count < BATCH_EVENTS) {
        const bellows_event *event;
        batch->failed = bellows_next(handle, &event) != BELLOWS_OK;
        batch->is_last = batch->failed || !event;
        if (batch->is_last) {
            break;
        }
        if ((event->data_name && !keep_text(batch, event->data_name, event->data_name_length)) ||
            (needs_text(event) && !keep_text(batch, event->text, event->length))) {
            return false;
        }
        batch->events[batch->count++] = *event;
    }
    return true;
}

static PyObject *new_moment(PyObject *helpers, const bellows_event *at) {
    if (at->type == BELLOWS_DATE) {
        return PyObject_CallMethod(helpers, "date", "iii", at->year, at->month, at->day);
    }
    if (at->type == BELLOWS_TIME) {
        return PyObject_CallMethod(helpers, "time", "iiii", at->hour, at->minute, at->second,
                                   at->microsecond);
    }
    PyObject *zone =
        at->has_zone ? PyObject_CallMethod(helpers, "zone", "i", at->zone_minutes) : Py_NewRef(Py_None);
    return zone ? PyObject_CallMethod(helpers, "datetime", "iiiiiiiN", at->year, at->month, at->day, at->hour,
                                      at->minute, at->second, at->microsecond, zone)
                : NULL;
}

static PyObject *new_object(PyObject *helpers, const bellows_event *event, const char *text) {
    if (event->kind == BELLOWS_BEGIN && !event->wraps) {
        return event->type == BELLOWS_LIST && !event->named ? PyList_New(0) : PyDict_New();
    }
    if (event->kind == BELLOWS_BEGIN || !event->text) {
        return Py_NewRef(Py_None);
    }
    if (event->type >= BELLOWS_DATE && !event->overflow) {
        return new_moment(helpers, event);
    }
    switch (event->type) {
    case BELLOWS_INTEGER:
        return event->overflow ? PyObject_CallMethod(helpers, "long_integer", "s", text)
                               : PyLong_FromLongLong(event->integer);
    case BELLOWS_FLOAT:
        return PyFloat_FromDouble(event->number);
    case BELLOWS_BOOL:
        return PyBool_FromLong(event->integer != 0);
    default:
        return PyUnicode_FromStringAndSize(text, (Py_ssize_t)event->length);
    }
}

// A borrowed reference.
static PyObject *key_object(Builder *builder, const char *text) {
    CachedKey *key = &builder->keys[(uintptr_t)text % CACHED_KEYS];
    if (key->text != text) {
        Py_XDECREF(key->object);
        *key = (CachedKey){text, PyUnicode_InternFromString(text)};
    }
    return key->object;
}

// The texts that the batch has kept for an event.
typedef struct {
    const char *name, *value;
} Texts;

static PyObject *new_key(Builder *builder, const bellows_event *event, Texts texts) {
    return event->data_name ? PyUnicode_FromStringAndSize(texts.name, (Py_ssize_t)event->data_name_length)
                            : Py_XNewRef(key_object(builder, event->key));
}

static bool add_to(Builder *builder, PyObject *parent, const bellows_event *event, Texts texts,
                   PyObject *object) {
    if (PyList_CheckExact(parent)) {
        return PyList_Append(parent, object) == 0;
    }
    if (PyTuple_CheckExact(parent)) {
        return PyObject_SetItem(PyTuple_GetItem(parent, 0), PyTuple_GetItem(parent, 1), object) == 0;
    }
    PyObject *key = new_key(builder, event, texts);
    bool added = key && PyDict_SetItem(parent, key, object) == 0;
    Py_XDECREF(key);
    return added;
}

// Of what add_to has just added.
static PyObject *new_place(Builder *builder, PyObject *parent, const bellows_event *event, Texts texts) {
    if (PyTuple_CheckExact(parent)) {
        return Py_NewRef(parent);
    }
    return PyList_CheckExact(parent) ? Py_BuildValue("On", parent, PyList_Size(parent) - 1)
                                     : Py_BuildValue("ON", parent, new_key(builder, event, texts));
}

static bool apply_event(Builder *builder, const bellows_event *event, Texts texts) {
    Py_ssize_t innermost = PyList_Size(builder->open) - 1;
    if (event->kind == BELLOWS_END) {
        return PySequence_DelItem(builder->open, innermost) == 0;
    }
    PyObject *parent = PyList_GetItem(builder->open, innermost);
    PyObject *object = new_object(builder->helpers, event, texts.value);
    bool applied = object && add_to(builder, parent, event, texts, object);
    if (applied && event->kind == BELLOWS_BEGIN) {
        applied = append_to_list(builder->open,
                                 event->wraps ? new_place(builder, parent, event, texts) : Py_NewRef(object));
    }
    Py_XDECREF(object);
    return applied;
}

static bool apply_batch(Builder *builder) {
    const Batch *batch = &builder->batch;
    const char *next = batch->texts;
    for (const bellows_event *event = batch->events; event < batch->events + batch->count; event++) {
        Texts texts = {.name = next};
        if (event->data_name) {
            next += event->data_name_length + 1;
        }
        texts.value = next;
        if (needs_text(event)) {
            next += event->length + 1;
        }
        if (!apply_event(builder, event, texts)) {
            return false;
        }
    }
    return true;
}

// The collector would walk the growing tree again and again, and it has no cycle. No other thread runs
// meanwhile.
static bool apply_batch_uncollected(Builder *builder) {
    bool was_collecting = PyGC_Disable();
    bool applied = apply_batch(builder);
    if (was_collecting) {
        PyGC_Enable();
    }
    return applied;
}

static PyObject *build(Builder *builder, Reader *reader) {
    while (!builder->batch.is_last) {
        PyThreadState *thread = PyEval_SaveThread();
        bool filled = fill_batch(&builder->batch, reader->handle);
        PyEval_RestoreThread(thread);
        if (!filled) {
            return PyErr_NoMemory();
        }
        if (builder->batch.failed || reader->source.exception) {
            return reader_raise(reader);
        }
        if (!apply_batch_uncollected(builder) || PyErr_CheckSignals() < 0) {
            return NULL;
        }
    }
    return PySequence_GetItem(PyList_GetItem(builder->open, 0), 0);
}

PyObject *native_read(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Reader *reader = reader_of(capsule);
    if (!reader) {
        return NULL;
    }
    Builder *builder = calloc(1, sizeof *builder);
    if (!builder) {
        return PyErr_NoMemory();
    }
    builder->open = Py_BuildValue("[[]]"); // the inner list receives the root
    builder->helpers = builder->open ? PyImport_ImportModule(VALUES_MODULE) : NULL;
    PyObject *root = builder->helpers ? build(builder, reader) : NULL;
    Py_XDECREF(builder->helpers);
    Py_XDECREF(builder->open);
    for (size_t i = 0; i < CACHED_KEYS; i++) {
        Py_XDECREF(builder->keys[i].object);
    }
    free(builder->batch.texts);
    free(builder);
    return root;
}
