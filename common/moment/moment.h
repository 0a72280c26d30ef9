// Dates and times: reading them by a form, their ISO 8601 text, their order, and their values as numbers.
#ifndef COMMON_MOMENT_MOMENT_H
#define COMMON_MOMENT_MOMENT_H

#include "common/text/buffer.h"

#include <stdint.h>

typedef enum { MOMENT_DATE, MOMENT_TIME, MOMENT_DATETIME } MomentKind;

typedef enum { ZONE_NONE, ZONE_Z, ZONE_OFFSET } MomentZone;

// The parts that its kind lacks are those of 1970-01-01T00:00:00.
typedef struct {
    MomentKind kind;
    int year, month, day; // the year is 1 to 9999
    int hour, minute, second;
    Slice fraction; // its digits, in the text that was read
    MomentZone zone;
    int offset; // minutes east of UTC
} Moment;

// NULL if the form is good for this kind; else a static message. An empty form is not good.
const char *moment_form_fault(MomentKind kind, Slice form);

// In these two, `form` is a good one, or empty for ISO 8601. Where the text has the right shape but the
// calendar or the clock has no such value, they set `*reason` to a static phrase such as "that month has
// the days 1 to 30". Otherwise they leave it alone, so that it lasts over several forms. `reason` may be
// NULL.

// Reads at offset `at` of `line`, and cuts no word or number. Returns the length read, or 0.
size_t moment_read_at(MomentKind kind, Slice form, Slice line, size_t at, Moment *out, const char **reason);
// Reads all of `text`.
bool moment_read(MomentKind kind, Slice form, Slice text, Moment *out, const char **reason);

// Reads what moment_write wrote, or a literal.
static inline bool moment_from_iso(MomentKind kind, Slice text, Moment *out) {
    return moment_read(kind, (Slice){0}, text, out, NULL);
}

// Adds the ISO 8601 text. The fraction must not point into `out`.
void moment_write(const Moment *moment, Buffer *out);

// Orders two of one kind: negative, 0 or positive. False if only one has a zone.
bool moment_compare(const Moment *a, const Moment *b, int *order);

// Since 1970-01-01: Arrow's date32.
int32_t moment_days(const Moment *moment);
// Since midnight for a Time, and else since 1970, in UTC if it has a zone: Arrow's time64 and timestamp.
int64_t moment_microseconds(const Moment *moment);
// The fraction alone, 0 to 999999.
int32_t moment_microsecond(const Moment *moment);
// Whether the two above drop a digit other than 0.
bool moment_loses_digits(const Moment *moment);

#endif
