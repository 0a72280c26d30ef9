// Arrow IPC, written by nanoarrow.
#include "vm/output/tables/table_format.h"

#ifdef BELLOWS_HAS_NANOARROW

#include <errno.h>
#include <nanoarrow/nanoarrow_ipc.h>
#include <stdlib.h>

typedef struct {
    const TableTarget *target;
    bool is_file;
    int write_failure;
    struct ArrowIpcWriter writer;
    struct ArrowArrayView view;
    struct ArrowError error;
} Ipc;

static int write_bytes(struct ArrowIpcOutputStream *stream, const void *bytes, int64_t length,
                       int64_t *written, struct ArrowError *error) {
    (void)error;
    Ipc *ipc = stream->private_data;
    *written = length;
    ipc->write_failure = ipc->target->write(ipc->target->context, bytes, (size_t)length);
    return ipc->write_failure;
}

static void release_stream(struct ArrowIpcOutputStream *stream) {
    stream->release = NULL;
}

static bellows_error *error_of(const Ipc *ipc, int code) {
    if (code == NANOARROW_OK) {
        return NULL;
    }
    if (ipc->write_failure || code == ENOMEM) {
        return diagnostic_system(NULL, "write", code);
    }
    return diagnostic_printf(BELLOWS_IO, NULL, "cannot write Arrow: %s", ipc->error.message);
}

static bellows_error *open_ipc(void **state, const struct ArrowSchema *schema, const TableTarget *target,
                               bool is_file) {
    Ipc *ipc = *state = calloc(1, sizeof *ipc);
    if (!ipc) {
        return diagnostic_no_memory();
    }
    ipc->target = target;
    ipc->is_file = is_file;
    struct ArrowIpcOutputStream stream = {write_bytes, release_stream, ipc};
    int code = ArrowArrayViewInitFromSchema(&ipc->view, schema, &ipc->error);
    code = code ? code : ArrowIpcWriterInit(&ipc->writer, &stream);
    code = code || !is_file ? code : ArrowIpcWriterStartFile(&ipc->writer, &ipc->error);
    return error_of(ipc, code ? code : ArrowIpcWriterWriteSchema(&ipc->writer, schema, &ipc->error));
}

static bellows_error *open_file(void **state, const struct ArrowSchema *schema, const TableTarget *target) {
    return open_ipc(state, schema, target, true);
}

static bellows_error *open_stream(void **state, const struct ArrowSchema *schema, const TableTarget *target) {
    return open_ipc(state, schema, target, false);
}

static bellows_error *add(void *state, const struct ArrowArray *batch) {
    Ipc *ipc = state;
    int code = ArrowArrayViewSetArray(&ipc->view, batch, &ipc->error);
    return error_of(ipc, code ? code : ArrowIpcWriterWriteArrayView(&ipc->writer, &ipc->view, &ipc->error));
}

static bellows_error *finish(void *state, bool whole) {
    Ipc *ipc = state;
    if (!whole) {
        return NULL;
    }
    int code = ArrowIpcWriterWriteArrayView(&ipc->writer, NULL, &ipc->error);
    return error_of(ipc,
                    code || !ipc->is_file ? code : ArrowIpcWriterFinalizeFile(&ipc->writer, &ipc->error));
}

static void free_ipc(void *state) {
    Ipc *ipc = state;
    ArrowIpcWriterReset(&ipc->writer);
    ArrowArrayViewReset(&ipc->view);
    free(ipc);
}

const TableFormat arrow_table_format = {NULL, open_file, add, finish, free_ipc};
const TableFormat arrow_stream_table_format = {NULL, open_stream, add, finish, free_ipc};

#else

static bellows_error *refuse(const char *folder) {
    (void)folder;
    return diagnostic_new(&(bellows_error){
        .status = BELLOWS_USAGE,
        .message = "this belvm was built without nanoarrow, which it needs for Arrow and Parquet files",
        .hint = "in the source folder, run tools/nanoarrow/fetch, and build or install again"});
}

const TableFormat arrow_table_format = {.check = refuse};
const TableFormat arrow_stream_table_format = {.check = refuse};

#endif
