/* libbelinfer: writes a description from example files.
 *
 * Like the other two libraries, it does not print, exit or keep global state. It starts no thread. */
#ifndef BELLOWS_INFER_H
#define BELLOWS_INFER_H

#include "bellows.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One input, which may be compressed. It comes from `read` if that is set, else from `path` if that is, and
 * else from `bytes`. It is read more than once, so what `read` or a pipe gives is kept: in memory, and
 * beyond 32 MiB in a temporary file. */
typedef struct bellows_example {
    const char *name; /* for messages; NULL stands for `path`, or else for "<data>" */
    const void *bytes;
    size_t length;
    const char *path;
    bellows_read_fn *read;
    void *context; /* for `read` */
} bellows_example;

/* Finds one description that reads all the examples, and proves it on the whole of each.
 *
 * The description goes to `write` in one call, and only with BELLOWS_OK. Notices, on what was guessed or
 * passed over, go to `report`, and so does the one error of a failure. Either may be NULL, and both get
 * `context`. BELLOWS_MISMATCH means that no structure was found, or that an example is not text.
 * `encoding` is that of the examples, or NULL. */
BELLOWS_API bellows_status bellows_infer(const bellows_example *examples, size_t count, const char *encoding,
                                         bellows_write_fn *write, bellows_report_fn *report, void *context);

#ifdef __cplusplus
}
#endif

#endif
