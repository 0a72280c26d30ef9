#include "vm/command/progress.h"

#include "common/cli/files.h"
#include "vm/command/targets.h"

#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, USUAL_COLUMNS = 80, MINUTE = 60, HOUR = 3600, KILO = 1000 };

static const double first_draw_after = 1.0;
static const double redraw_after = 0.2;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static uint64_t total_size(const Options *options) {
    uint64_t total = 0;
    for (size_t i = 0; i < options->input_count; i++) {
        struct stat facts;
        if (stat_argument(options->inputs[i], STDIN_FILENO, &facts)) {
            if (!S_ISREG(facts.st_mode)) {
                return 0;
            }
            total += (uint64_t)facts.st_size;
        }
    }
    return total;
}

void progress_start(Progress *progress, const Options *options, int output) {
    *progress = (Progress){.lock = PTHREAD_MUTEX_INITIALIZER};
    progress->enabled = options->style != DIAGNOSTIC_JSON && !options->given[OPTION_TRACE] &&
                        isatty(STDERR_FILENO) && !(output >= 0 && isatty(output));
    // Data that is being typed must not be drawn over.
    if (is_standard_stream(options->inputs[0]) && progress->enabled && isatty(STDIN_FILENO)) {
        progress->enabled = false;
    }
    if (progress->enabled) {
        progress->total = total_size(options);
        progress->started = now();
        progress->next_draw = progress->started + first_draw_after;
    }
}

static void add_size(Buffer *line, double bytes) {
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB"};
    size_t unit = 0;
    for (; bytes >= KILO && unit + 1 < COUNT_OF(units); unit++) {
        bytes /= KILO;
    }
    buffer_printf(line, "%.*f %s", unit > 0, bytes, units[unit]);
}

static void add_duration(Buffer *line, double seconds) {
    unsigned long whole = seconds < INT32_MAX ? (unsigned long)(seconds + 0.5) : INT32_MAX;
    if (whole >= HOUR) {
        buffer_printf(line, "%lu:%02lu:%02lu", whole / HOUR, whole % HOUR / MINUTE, whole % MINUTE);
    } else {
        buffer_printf(line, "%lu:%02lu", whole / MINUTE, whole % MINUTE);
    }
}

static void add_status(Buffer *line, const Progress *progress, double elapsed) {
    double done = (double)progress->done;
    bool bounded = progress->done <= progress->total; // a file may grow
    if (bounded) {
        double share = done / (double)progress->total;
        buffer_printf(line, "%3d%% [", (int)(share * 100));
        for (int i = 0; i < BAR_WIDTH; i++) {
            buffer_add_byte(line, i < (int)(share * BAR_WIDTH) ? '#' : '-');
        }
        buffer_add_string(line, "] ");
    }
    add_size(line, done);
    buffer_add_string(line, ", ");
    add_size(line, done / elapsed);
    buffer_add_string(line, "/s, ");
    add_duration(line, bounded ? elapsed * (double)(progress->total - progress->done) / done : elapsed);
    buffer_add_string(line, bounded ? " left" : " so far");
}

// It writes over the old text with blanks, which every terminal understands.
static void show(Progress *progress, Slice text) {
    struct winsize size;
    size_t columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
    int width = (int)(text.length < columns ? text.length : columns - 1);
    Buffer line = {0};
    buffer_printf(&line, "\r%-*.*s%s", progress->width, width, text.data, width > 0 ? "" : "\r");
    (void)write_all(STDERR_FILENO, line.data, line.length);
    buffer_free(&line);
    progress->width = width;
}

static bool is_in_background(void) {
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

void progress_expect(Progress *progress, uint64_t bytes) {
    pthread_mutex_lock(&progress->lock);
    progress->total += progress->total > 0 ? bytes : 0;
    pthread_mutex_unlock(&progress->lock);
}

void progress_add(Progress *progress, size_t bytes) {
    if (!progress->enabled || bytes == 0) {
        return;
    }
    pthread_mutex_lock(&progress->lock);
    progress->done += bytes;
    double time = now();
    if (time >= progress->next_draw) {
        progress->next_draw = time + redraw_after;
        Buffer line = {0};
        add_status(&line, progress, time - progress->started);
        if (!is_in_background()) {
            show(progress, buffer_slice(&line));
        }
        buffer_free(&line);
    }
    pthread_mutex_unlock(&progress->lock);
}

void progress_hide(Progress *progress) {
    pthread_mutex_lock(&progress->lock);
    if (progress->width > 0) {
        show(progress, slice_of(""));
    }
}

void progress_allow(Progress *progress) {
    pthread_mutex_unlock(&progress->lock);
}

void progress_finish(Progress *progress) {
    progress_hide(progress);
    progress_allow(progress);
    pthread_mutex_destroy(&progress->lock);
}
