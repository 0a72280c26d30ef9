#include "vm/output/tables/filter.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PIECE_BYTES = 64 << 10, MOST_SAID = 4 << 10 };

extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has it in no header

// A socket, for a write to a pipe whose reader has gone would raise SIGPIPE.
static int connect_pair(int *ours, int *theirs) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return errno;
    }
    *ours = ends[0];
    *theirs = ends[1];
    bool ready = fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0 &&
                 fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0;
    return ready ? 0 : errno;
}

static int spawn(Filter *filter, const char *path, int data, int messages) {
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure) {
        return failure;
    }
    char *arguments[] = {(char *)path, NULL};
    failure = posix_spawn_file_actions_adddup2(&actions, data, STDIN_FILENO);
    failure = failure ? failure : posix_spawn_file_actions_adddup2(&actions, data, STDOUT_FILENO);
    failure = failure ? failure : posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    failure = failure ? failure : posix_spawn(&filter->process, path, &actions, NULL, arguments, environ);
    filter->process = failure ? 0 : filter->process;
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static void close_socket(int *fd) {
    if (*fd >= 0) {
        close(*fd);
    }
    *fd = -1;
}

bellows_error *filter_start(Filter *filter, const char *path, bellows_write_fn *write, void *context) {
    static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER; // so that none inherits another's sockets
    *filter = (Filter){.data = -1, .messages = -1, .write = write, .context = context};
    int data = -1;
    int messages = -1;
    (void)signal(SIGCHLD, SIG_DFL); // if our parent ignored it, the exit status would be lost
    pthread_mutex_lock(&starting);
    int failure = connect_pair(&filter->data, &data);
    failure = failure ? failure : connect_pair(&filter->messages, &messages);
    failure = failure ? failure : spawn(filter, path, data, messages);
    close_socket(&data);
    close_socket(&messages);
    pthread_mutex_unlock(&starting);
    return failure ? diagnostic_system(path, "run", failure) : NULL;
}

static bool must_wait(void) {
    return errno == EAGAIN || errno == EINTR;
}

static void take_output(Filter *filter) {
    char piece[PIECE_BYTES];
    ssize_t length = recv(filter->data, piece, sizeof piece, 0);
    if (length > 0) {
        filter->write_failure = filter->write(filter->context, piece, (size_t)length);
    }
    filter->has_ended = length == 0 || (length < 0 && !must_wait());
}

static void take_messages(Filter *filter) {
    char piece[MOST_SAID];
    ssize_t length = recv(filter->messages, piece, sizeof piece, 0);
    if (length > 0 && filter->said.length < MOST_SAID) {
        buffer_add(&filter->said, piece, (size_t)length);
    } else if (length == 0 || (length < 0 && !must_wait())) {
        close_socket(&filter->messages);
    }
}

// Waits until it gives something or, if there are `bytes`, takes some.
static int exchange(Filter *filter, Slice *bytes) {
    struct pollfd sockets[] = {{filter->has_ended ? -1 : filter->data, bytes ? POLLIN | POLLOUT : POLLIN, 0},
                               {filter->messages, POLLIN, 0}};
    if (poll(sockets, COUNT_OF(sockets), -1) < 0) {
        return must_wait() ? 0 : errno;
    }
    if (sockets[1].revents) {
        take_messages(filter);
    }
    if (sockets[0].revents & ~POLLOUT) {
        take_output(filter);
    } else if (bytes && sockets[0].revents) {
        ssize_t sent = send(filter->data, bytes->data, bytes->length, MSG_NOSIGNAL);
        if (sent < 0) {
            return must_wait() ? 0 : errno;
        }
        *bytes = slice_from(*bytes, (size_t)sent);
    }
    return filter->write_failure;
}

int filter_feed(void *context, const void *bytes, size_t length) {
    Filter *filter = context;
    int failure = 0;
    for (Slice rest = {bytes, length}; !failure && rest.length > 0;) {
        failure = filter->has_ended ? EPIPE : exchange(filter, &rest);
    }
    return failure;
}

// False unless it succeeded.
static bool wait_for(Filter *filter) {
    int status = -1;
    while (waitpid(filter->process, &status, 0) < 0 && errno == EINTR) {
    }
    filter->process = 0;
    return status == 0;
}

bellows_error *filter_finish(Filter *filter) {
    shutdown(filter->data, SHUT_WR);
    int failure = filter->write_failure;
    while (!failure && (!filter->has_ended || filter->messages >= 0)) {
        failure = exchange(filter, NULL);
    }
    if (failure) {
        return diagnostic_system(NULL, "write", failure);
    }
    if (wait_for(filter)) {
        return NULL;
    }
    while (filter->said.length > 0 && filter->said.data[filter->said.length - 1] == '\n') {
        filter->said.length--;
    }
    return diagnostic_printf(BELLOWS_IO, NULL, "%s",
                             filter->said.length > 0 ? buffer_string(&filter->said)
                                                     : "the program that writes the output has failed");
}

void filter_free(Filter *filter) {
    if (filter->process) {
        kill(filter->process, SIGKILL);
        wait_for(filter);
    }
    close_socket(&filter->data);
    close_socket(&filter->messages);
    buffer_free(&filter->said);
}
