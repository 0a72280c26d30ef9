#include "common/cli/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { NAME_CAPACITY = 64, SIGNAL_EXIT_BASE = 128 };

struct Temporary {
    Temporary *next;
    char path[];
};

// A signal handler walks the list, so it is guarded by a spin lock that is held with all signals blocked.
static atomic_flag locked = ATOMIC_FLAG_INIT;
static Temporary *temporaries;
static unsigned long names_tried;

static sigset_t lock(void) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    while (atomic_flag_test_and_set(&locked)) {
    }
    return before;
}

static void unlock(const sigset_t *before) {
    atomic_flag_clear(&locked);
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

_Noreturn void temporary_remove_all_and_die(int signal_number) {
    lock(); // for good, so that no other thread makes another file
    for (const Temporary *temporary = temporaries; temporary; temporary = temporary->next) {
        unlink(temporary->path);
    }
    sigset_t fatal;
    sigemptyset(&fatal);
    sigaddset(&fatal, signal_number);
    sigaction(signal_number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    pthread_sigmask(SIG_UNBLOCK, &fatal, NULL);
    (void)raise(signal_number);
    _exit(SIGNAL_EXIT_BASE + signal_number);
}

static void catch_signals(void) {
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGALRM, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < COUNT_OF(fatal); i++) {
        struct sigaction before;
        // What was ignored, as by nohup, stays ignored.
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(fatal[i], &(struct sigaction){.sa_handler = temporary_remove_all_and_die}, NULL);
        }
    }
}

static int open_unused_name(char *path, size_t folder_length, mode_t mode) {
    for (;;) {
        (void)snprintf(path + folder_length, NAME_CAPACITY, ".bellows-%ld-%lu.tmp", (long)getpid(),
                       names_tried++);
        int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (fd >= 0 || errno != EEXIST) {
            return fd;
        }
    }
}

int temporary_create(Slice folder, mode_t mode, Temporary **temporary, int *fd) {
    Temporary *made = malloc(sizeof *made + folder.length + NAME_CAPACITY);
    if (!made) {
        return ENOMEM;
    }
    memcpy(made->path, folder.data, folder.length);

    sigset_t before = lock();
    if (names_tried == 0) {
        catch_signals();
    }
    *fd = open_unused_name(made->path, folder.length, mode);
    int failure = errno;
    if (*fd < 0) {
        unlock(&before);
        free(made);
        return failure;
    }
    made->next = temporaries;
    temporaries = made;
    unlock(&before);
    *temporary = made;
    return 0;
}

static void forget(Temporary *temporary) {
    sigset_t before = lock();
    Temporary **link = &temporaries;
    while (*link != temporary) {
        link = &(*link)->next;
    }
    *link = temporary->next;
    unlock(&before);
    free(temporary);
}

void temporary_remove(Temporary *temporary) {
    unlink(temporary->path);
    forget(temporary);
}

int temporary_rename(Temporary *temporary, const char *path) {
    if (rename(temporary->path, path) != 0) {
        int failure = errno;
        temporary_remove(temporary);
        return failure;
    }
    forget(temporary);
    return 0;
}
