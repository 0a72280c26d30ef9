// A temporary file for output that must wait. It has no name, so nothing is left however the process ends.
#ifndef COMMON_FILES_SPOOL_H
#define COMMON_FILES_SPOOL_H

#include "common/text/slice.h"

#include <stdint.h>

// A zeroed Spool is empty, and has no file yet. To cut it, lower `length`.
typedef struct {
    bool open;
    int fd;
    uint64_t length;
} Spool;

// Where the file is made.
const char *spool_folder(void);

// These two return 0 or an errno value.
int spool_append(Spool *spool, Slice bytes);
int spool_read(const Spool *spool, uint64_t offset, char *bytes, size_t length);

void spool_close(Spool *spool);

#endif
