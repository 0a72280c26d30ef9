// A moment's text, order and numbers.
#include "common/moment/calendar.h"

#include <stdlib.h>

enum { MICROSECOND_DIGITS = 6 };

static char *put_pair(char *to, int value) {
    to[0] = (char)('0' + value / 10);
    to[1] = (char)('0' + value % 10);
    return to + 2;
}

static char *put_marked_pair(char *to, char mark, int value) {
    *to = mark;
    return put_pair(to + 1, value);
}

static char *put_zone(char *to, const Moment *moment) {
    if (moment->zone == ZONE_Z) {
        *to++ = 'Z';
    } else if (moment->zone == ZONE_OFFSET) {
        to = put_marked_pair(to, moment->offset < 0 ? '-' : '+', abs(moment->offset) / 60);
        to = put_marked_pair(to, ':', abs(moment->offset) % 60);
    }
    return to;
}

void moment_write(const Moment *moment, Buffer *out) {
    if (!buffer_reserve(out, sizeof "2024-03-05T06:12:00.+01:00" + moment->fraction.length)) {
        return;
    }
    char *to = out->data + out->length;
    if (moment->kind != MOMENT_TIME) {
        to = put_pair(put_pair(to, moment->year / 100), moment->year % 100);
        to = put_marked_pair(put_marked_pair(to, '-', moment->month), '-', moment->day);
    }
    if (moment->kind == MOMENT_DATETIME) {
        *to++ = 'T';
    }
    if (moment->kind != MOMENT_DATE) {
        to = put_pair(to, moment->hour);
        to = put_marked_pair(put_marked_pair(to, ':', moment->minute), ':', moment->second);
    }
    if (moment->fraction.length > 0) {
        *to++ = '.';
        memcpy(to, moment->fraction.data, moment->fraction.length);
        to += moment->fraction.length;
    }
    out->length = (size_t)(put_zone(to, moment) - out->data);
}

int32_t moment_days(const Moment *moment) {
    return first_day_of_year(moment->year) + days_before_month(moment->year, moment->month) + moment->day - 1;
}

static int64_t seconds_of(const Moment *moment) {
    int in_day = (moment->hour * 60 + moment->minute - moment->offset) * 60 + moment->second;
    return (int64_t)moment_days(moment) * SECONDS_PER_DAY + in_day;
}

static int fraction_digit(const Moment *moment, size_t place) {
    return place < moment->fraction.length ? moment->fraction.data[place] - '0' : 0;
}

bool moment_compare(const Moment *a, const Moment *b, int *order) {
    int64_t difference = seconds_of(a) - seconds_of(b);
    for (size_t i = 0; difference == 0 && (i < a->fraction.length || i < b->fraction.length); i++) {
        difference = fraction_digit(a, i) - fraction_digit(b, i);
    }
    *order = (difference > 0) - (difference < 0);
    return (a->zone == ZONE_NONE) == (b->zone == ZONE_NONE);
}

int32_t moment_microsecond(const Moment *moment) {
    int32_t value = 0;
    for (size_t i = 0; i < MICROSECOND_DIGITS; i++) {
        value = value * 10 + fraction_digit(moment, i);
    }
    return value;
}

int64_t moment_microseconds(const Moment *moment) {
    return seconds_of(moment) * 1000000 + moment_microsecond(moment);
}

bool moment_loses_digits(const Moment *moment) {
    for (size_t i = MICROSECOND_DIGITS; i < moment->fraction.length; i++) {
        if (fraction_digit(moment, i) != 0) {
            return true;
        }
    }
    return false;
}
