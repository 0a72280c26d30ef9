// Lets an input be read a second time: by going back where it can, and otherwise from a temporary file.
#ifndef VM_API_REPLAY_H
#define VM_API_REPLAY_H

#include "common/bellows.h"
#include "common/files/spool.h"

#include <sys/stat.h>

// A zeroed Replay may be closed.
typedef struct {
    bellows_read_fn *read;
    void *context;
    Spool spool;
    int spool_error;
    uint64_t position; // in the spool
    bool keeps;        // this is the first pass
    bool has_ended;
} Replay;

// Its context is a Replay. In the second pass it gives what was kept, and then what the first did not reach.
bellows_read_fn replay_read;
void replay_rewind(Replay *replay);
void replay_close(Replay *replay);

// Where a regular file stood, and what it was like.
typedef struct {
    off_t offset;
    struct stat facts;
} FileMark;

// False if the file cannot be read again.
bool file_mark_set(FileMark *mark, int fd);
// As a bellows_rewind_fn.
int file_mark_return(const FileMark *mark, int fd);

#endif
