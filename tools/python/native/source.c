// Feeds a reader. Every way of reading passes through here, so this is also where Ctrl-C is noticed.
#include "native.h"

#include <errno.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

// Handlers need the GIL, and a busy thread gives it up only after some milliseconds.
static const double SECONDS_BETWEEN_SIGNAL_CHECKS = 0.1;

void source_open(Source *source, PyObject *data) {
    *source = (Source){.data = Py_NewRef(data), .file.fd = -1};
    if (PyLong_Check(data)) {
        struct stat facts;
        source->file.fd = (int)PyLong_AsLong(data);
        source->file.size = fstat(source->file.fd, &facts) == 0 ? facts.st_size : 0;
    } else if (PyBytes_Check(data)) {
        source->memory = PyBytes_AsString(data);
        source->size = (uint64_t)PyBytes_Size(data);
    } else if (PyTuple_Check(data) && PyTuple_Size(data) == 2) {
        source->read_at = PyTuple_GetItem(data, 0);
        source->size = PyLong_AsUnsignedLongLong(PyTuple_GetItem(data, 1));
    }
}

void source_close(Source *source) {
    if (source->file.fd >= 0) {
        close(source->file.fd);
    }
    Py_DECREF(source->data);
    Py_XDECREF(source->exception);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void check_signals(Source *source) {
    double now = seconds_now();
    if (now < source->next_signal_check || thread_is_foreign()) {
        return;
    }
    source->next_signal_check = now + SECONDS_BETWEEN_SIGNAL_CHECKS;
    PyGILState_STATE gil = PyGILState_Ensure();
    if (PyErr_CheckSignals() < 0) {
        source->exception = take_exception();
    }
    PyGILState_Release(gil);
}

static int read_file(const InputFile *file, void *buffer, size_t capacity, size_t *length) {
    ssize_t count = read(file->fd, buffer, capacity);
    if (count < 0) {
        return errno;
    }
    *length = (size_t)count;
    return count == 0 ? input_file_judge_end(file) : 0;
}

static bool copy_piece(PyObject *piece, void *buffer, size_t capacity, size_t *length) {
    char *bytes;
    Py_ssize_t count;
    if (PyBytes_AsStringAndSize(piece, &bytes, &count) < 0) {
        return false;
    }
    if ((size_t)count > capacity) {
        PyErr_Format(PyExc_ValueError, "read(%zu) returned %zd bytes", capacity, count);
        return false;
    }
    *length = (size_t)count;
    memcpy(buffer, bytes, *length);
    return true;
}

static int read_function(Source *source, uint64_t offset, void *buffer, size_t capacity, size_t *length) {
    Gil gil;
    if (!gil_take(&gil)) {
        return ECANCELED;
    }
    PyObject *piece =
        source->read_at
            ? PyObject_CallFunction(source->read_at, "Kn", (unsigned long long)offset, (Py_ssize_t)capacity)
            : PyObject_CallFunction(source->data, "n", (Py_ssize_t)capacity);
    if (!piece || !copy_piece(piece, buffer, capacity, length)) {
        source->exception = take_exception();
    }
    Py_XDECREF(piece);
    gil_give_back(gil);
    return source->exception ? ECANCELED : 0;
}

static int read_at(void *context, uint64_t offset, void *buffer, size_t capacity, size_t *length) {
    Source *source = context;
    if (source->file.fd >= 0) {
        return input_file_read_at(&source->file, offset, buffer, capacity, length);
    }
    if (!source->memory) {
        return source->exception ? ECANCELED : read_function(source, offset, buffer, capacity, length);
    }
    size_t left = offset < source->size ? (size_t)(source->size - offset) : 0;
    *length = left < capacity ? left : capacity;
    memcpy(buffer, source->memory + source->size - left, *length);
    return 0;
}

static int read_once(Source *source, void *buffer, size_t capacity, size_t *length) {
    if (!source->exception) {
        check_signals(source);
    }
    if (source->exception) {
        return ECANCELED;
    }
    if (source->file.fd >= 0) {
        return read_file(&source->file, buffer, capacity, length);
    }
    int failure = read_at(source, source->position, buffer, capacity, length);
    source->position += failure ? 0 : *length;
    return failure;
}

int source_read(void *context, void *buffer, size_t capacity, size_t *length) {
    int failure = EINTR;
    while (failure == EINTR) {
        failure = read_once(context, buffer, capacity, length);
    }
    return failure;
}

static int seek(void *context, uint64_t offset) {
    Source *source = context;
    if (!source->exception) {
        check_signals(source);
    }
    source->position = offset;
    if (source->exception) {
        return ECANCELED;
    }
    return source->file.fd < 0 || lseek(source->file.fd, (off_t)offset, SEEK_SET) >= 0 ? 0 : errno;
}

void source_offer_random_access(Source *source, bellows_reader *reader) {
    uint64_t size = source->file.fd < 0 ? source->size : (uint64_t)source->file.size;
    if (size > 0) {
        bellows_on_random_access(reader, read_at, seek, size);
    }
}
