#include "vm/split/route.h"

// Words are in the machine's own order, so a leap from another kind is passed over.
#define LEAP_MAGIC UINT64_C(0x42454C4C45415001)

void route_scout(Buffer *route, Job *job, uint64_t from, uint64_t to) {
    PieceReader trial = {0};
    uint64_t start = from <= job->start ? job->start : guess_seam(job, &trial, from);
    uint64_t stop = start == NO_SEAM || to <= job->start ? NO_SEAM : guess_seam(job, &trial, to);
    piece_reader_free(&trial);
    PieceReader reader = {0};
    Buffer leap = {0};
    if (stop != NO_SEAM && piece_reader_init(&reader, job, false) &&
        piece_read(&reader, start, stop, NULL, NULL)) {
        leap_take(&leap, reader.machine, &job->plan, start);
        pack_word(route, LEAP_MAGIC);
        pack_text(route, buffer_slice(&job->premise));
        pack_text(route, buffer_slice(&leap));
        route->failed |= leap.failed;
    }
    buffer_free(&leap);
    piece_reader_free(&reader);
}

bool route_advance(Route *route, const Program *program) {
    Unpacking from = {.rest = route->rest};
    if (unpack_word(&from) != LEAP_MAGIC) {
        return false;
    }
    route->premise = unpack_text(&from);
    route->leap = unpack_text(&from);
    route->rest = from.rest;
    uint64_t opener = unpack_word(&(Unpacking){.rest = route->premise});
    from.rest = route->leap;
    route->start = unpack_word(&from);
    return unpack_word(&from) < route->limit && opener < program->code[0].target &&
           loop_plan_make(&route->plan, program, (uint32_t)opener);
}
