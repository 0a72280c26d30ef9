// Bytes that are held back to be written later, in constant memory: what does not fit in a small buffer
// goes to a nameless file in $TMPDIR.
#ifndef VM_COMMAND_BACKLOG_H
#define VM_COMMAND_BACKLOG_H

#include "common/bellows.h"
#include "common/files/spool.h"
#include "common/text/buffer.h"

// A zeroed Backlog is empty.
typedef struct {
    Buffer memory; // comes before what is in the file
    Spool file;
    int failure; // the first errno value of its own
} Backlog;

// Its context is a Backlog.
bellows_write_fn backlog_write;
// Copies bytes from `offset` on, as a read callback would.
int backlog_read(const Backlog *backlog, uint64_t offset, char *buffer, size_t capacity, size_t *length);
// Hands all the bytes to `write`, if that is not NULL, until it fails. The backlog is then empty, but
// `failure` stays.
void backlog_drain(Backlog *backlog, bellows_write_fn *write, void *context);
// Describes `failure`, or returns NULL.
bellows_error *backlog_error(const Backlog *backlog);

#endif
