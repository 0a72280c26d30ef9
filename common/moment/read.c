// Reads a moment in two steps: its shape, by a form or as ISO 8601, and then its place in the calendar.
#include "common/moment/calendar.h"
#include "common/moment/form.h"
#include "common/text/edges.h"

enum { NOT_GIVEN = -1, SHORT_NAME = 3, FIRST_SHORT_YEAR = 69, EPOCH_DIGITS = 18 };

typedef struct {
    Slice text;
    size_t at;
    Moment *moment;
    int day_of_year, weekday, half; // each may be NOT_GIVEN
    int zone_hours, zone_minutes, zone_sign;
    int epoch_sign; // 0 without %s
    int64_t epoch;
} Reader;

static const char *const MONTHS[] = {"january",  "february", "march",  "april",     "may",
                                     "june",     "july",     "august", "september", "october",
                                     "november", "december", NULL};
// From the weekday of 1970-01-01.
static const char *const WEEKDAYS[] = {"thursday", "friday",  "saturday",  "sunday",
                                       "monday",   "tuesday", "wednesday", NULL};
static const char *const HALVES[] = {"am", "pm", NULL};

static inline char ahead(const Reader *reader, size_t distance) {
    return byte_at(reader->text, reader->at + distance);
}

static inline bool pass(Reader *reader, char wanted) {
    bool there = reader->at < reader->text.length && ahead(reader, 0) == wanted;
    reader->at += there;
    return there;
}

static bool pass_before_digit(Reader *reader, char wanted) {
    return is_digit(ahead(reader, 1)) && pass(reader, wanted);
}

static Slice pass_all(Reader *reader, bool (*belongs)(char)) {
    size_t start = reader->at;
    while (belongs(ahead(reader, 0))) {
        reader->at++;
    }
    return slice_part(reader->text, start, reader->at);
}

static inline bool read_number(Reader *reader, size_t most, bool all, int *value) {
    size_t count = 0;
    int number = 0;
    for (; count < most && is_digit(ahead(reader, count)); count++) {
        number = number * 10 + (ahead(reader, count) - '0');
    }
    reader->at += count;
    *value = number;
    return all ? count == most : count > 0;
}

// In full, or by its first three letters.
static bool read_name(Reader *reader, const char *const *names, int first_value, int *value) {
    for (int i = 0; names[i]; i++) {
        size_t same = 0;
        while (names[i][same] && to_lower(ahead(reader, same)) == names[i][same]) {
            same++;
        }
        if (!names[i][same] || same >= SHORT_NAME) {
            reader->at += names[i][same] ? SHORT_NAME : same;
            *value = first_value + i;
            return true;
        }
    }
    return false;
}

static bool read_fraction(Reader *reader) {
    reader->moment->fraction = pass_all(reader, is_digit);
    return reader->moment->fraction.length > 0;
}

// Z, +01, +0130 or +01:30. Reads nothing if there is none.
static bool read_zone(Reader *reader) {
    if (pass(reader, 'Z')) {
        reader->moment->zone = ZONE_Z;
        return true;
    }
    char sign = ahead(reader, 0);
    if ((sign != '+' && sign != '-') || !is_digit(ahead(reader, 1)) || !is_digit(ahead(reader, 2))) {
        return false;
    }
    reader->at++;
    reader->moment->zone = ZONE_OFFSET;
    reader->zone_sign = sign == '-' ? -1 : 1;
    read_number(reader, 2, true, &reader->zone_hours);
    size_t colon = ahead(reader, 0) == ':';
    if (is_digit(ahead(reader, colon)) && is_digit(ahead(reader, colon + 1))) {
        reader->at += colon;
        read_number(reader, 2, true, &reader->zone_minutes);
    }
    return true;
}

static bool read_epoch(Reader *reader) {
    reader->epoch_sign = pass(reader, '-') ? -1 : 1;
    Slice digits = pass_all(reader, is_digit);
    for (size_t i = 0; i < digits.length && i < EPOCH_DIGITS; i++) {
        reader->epoch = reader->epoch * 10 + (digits.data[i] - '0');
    }
    return digits.length > 0 && digits.length <= EPOCH_DIGITS;
}

static bool read_short_year(Reader *reader) {
    int year = 0;
    bool read = read_number(reader, 2, true, &year);
    reader->moment->year = year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
    return read;
}

static bool read_directive(Reader *reader, char directive, bool touches) {
    Moment *moment = reader->moment;
    switch (directive) {
    case 'Y':
        return read_number(reader, 4, true, &moment->year);
    case 'y':
        return read_short_year(reader);
    case 'm':
        return read_number(reader, 2, touches, &moment->month);
    case 'b':
        return read_name(reader, MONTHS, 1, &moment->month);
    case 'd':
        return read_number(reader, 2, touches, &moment->day);
    case 'j':
        return read_number(reader, 3, touches, &reader->day_of_year);
    case 'a':
        return read_name(reader, WEEKDAYS, 0, &reader->weekday);
    case 'H':
    case 'I':
        return read_number(reader, 2, touches, &moment->hour);
    case 'p':
        return read_name(reader, HALVES, 0, &reader->half);
    case 'M':
        return read_number(reader, 2, touches, &moment->minute);
    case 'S':
        return read_number(reader, 2, touches, &moment->second);
    case 'f':
        return read_fraction(reader);
    case 'z':
        return read_zone(reader);
    case 's':
        return read_epoch(reader);
    default:
        return pass(reader, directive);
    }
}

static bool read_by_form(Reader *reader, Slice form) {
    bool after_number = false;
    for (size_t i = 0; i < form.length; i++) {
        bool is_number = form_has_number_at(form, i);
        bool read = false;
        if (form.data[i] == '%') {
            i++;
            read = read_directive(reader, byte_at(form, i), after_number || form_has_number_at(form, i + 1));
        } else if (is_blank(form.data[i])) {
            read = is_blank(byte_at(form, i + 1)) || pass_all(reader, is_blank).length > 0;
        } else {
            read = pass(reader, form.data[i]);
        }
        if (!read) {
            return false;
        }
        after_number = is_number;
    }
    return true;
}

static bool read_iso_date(Reader *reader) {
    Moment *moment = reader->moment;
    return read_number(reader, 4, true, &moment->year) && pass(reader, '-') &&
           read_number(reader, 2, false, &moment->month) && pass(reader, '-') &&
           read_number(reader, 2, false, &moment->day);
}

static bool read_iso_time(Reader *reader) {
    Moment *moment = reader->moment;
    if (!read_number(reader, 2, false, &moment->hour) || !pass(reader, ':') ||
        !read_number(reader, 2, false, &moment->minute)) {
        return false;
    }
    if (pass_before_digit(reader, ':') && read_number(reader, 2, false, &moment->second) &&
        pass_before_digit(reader, '.')) {
        read_fraction(reader);
    }
    return true;
}

static bool read_iso(Reader *reader) {
    if (reader->moment->kind != MOMENT_DATETIME) {
        return reader->moment->kind == MOMENT_DATE ? read_iso_date(reader) : read_iso_time(reader);
    }
    if (!read_iso_date(reader) || !(pass(reader, 'T') || pass_all(reader, is_blank).length > 0) ||
        !read_iso_time(reader)) {
        return false;
    }
    read_zone(reader);
    return true;
}

// The functions that settle a value return why there is none, or NULL.

static const char *settle_epoch(const Reader *reader) {
    Moment *moment = reader->moment;
    int64_t seconds = reader->epoch * reader->epoch_sign;
    int64_t in_day = (seconds % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    int64_t days = (seconds - in_day) / SECONDS_PER_DAY;
    if (days < first_day_of_year(1) || days >= first_day_of_year(LAST_YEAR + 1)) {
        return "as seconds since 1970, it is outside the years 1 to 9999";
    }
    if (reader->epoch_sign < 0 && (moment_microsecond(moment) > 0 || moment_loses_digits(moment))) {
        return "seconds before 1970 cannot have a fraction";
    }
    moment->year = 1 + (int)(days - first_day_of_year(1)) / 366;
    while (days >= first_day_of_year(moment->year + 1)) {
        moment->year++;
    }
    set_day_of_year(moment, (int)days - first_day_of_year(moment->year) + 1);
    moment->hour = (int)in_day / 3600;
    moment->minute = (int)in_day / 60 % 60;
    moment->second = (int)in_day % 60;
    moment->zone = ZONE_Z;
    return NULL;
}

static const char *settle_day(const Reader *reader) {
    static const char *const lengths[] = {
        "that month has the days 1 to 28", "that month has the days 1 to 29",
        "that month has the days 1 to 30", "that month has the days 1 to 31"};
    Moment *moment = reader->moment;
    if (reader->day_of_year != NOT_GIVEN) {
        bool leap = is_leap_year(moment->year);
        if (reader->day_of_year < 1 || reader->day_of_year > 365 + leap) {
            return leap ? "that year has the days 1 to 366" : "that year has the days 1 to 365";
        }
        set_day_of_year(moment, reader->day_of_year);
    }
    if (moment->month < 1 || moment->month > 12) {
        return "months go from 1 to 12";
    }
    int length =
        days_before_month(moment->year, moment->month + 1) - days_before_month(moment->year, moment->month);
    return moment->day < 1 || moment->day > length ? lengths[length - 28] : NULL;
}

static const char *settle_date(const Reader *reader) {
    const char *fault = reader->moment->year == 0 ? "there is no year 0" : settle_day(reader);
    if (!fault && reader->weekday != NOT_GIVEN && (moment_days(reader->moment) - reader->weekday) % 7 != 0) {
        return "that date is on another day of the week";
    }
    return fault;
}

static const char *settle_time(const Reader *reader) {
    Moment *moment = reader->moment;
    if (reader->half != NOT_GIVEN) {
        if (moment->hour < 1 || moment->hour > 12) {
            return "with AM or PM, hours go from 1 to 12";
        }
        moment->hour = moment->hour % 12 + reader->half * 12;
    }
    if (moment->hour > 23) {
        return "hours end at 23";
    }
    if (moment->minute > 59 || moment->second > 59) {
        return moment->minute > 59 ? "minutes end at 59" : "seconds end at 59";
    }
    moment->offset = reader->zone_sign * (reader->zone_hours * 60 + reader->zone_minutes);
    return reader->zone_hours > 23 || reader->zone_minutes > 59 ? "a zone's offset ends at 23:59" : NULL;
}

static bool settle(const Reader *reader, const char **reason) {
    const char *fault = reader->epoch_sign != 0 ? settle_epoch(reader) : settle_date(reader);
    fault = fault ? fault : settle_time(reader);
    if (fault && reason) {
        *reason = fault;
    }
    return !fault;
}

static Reader reader_at(MomentKind kind, Slice text, size_t at, Moment *moment) {
    *moment = (Moment){.kind = kind, .year = 1970, .month = 1, .day = 1};
    return (Reader){.text = text,
                    .at = at,
                    .moment = moment,
                    .day_of_year = NOT_GIVEN,
                    .weekday = NOT_GIVEN,
                    .half = NOT_GIVEN};
}

// Blanks at a form's ends are those around any field.
static bool read_shape(Reader *reader, Slice form) {
    return form.length > 0 ? read_by_form(reader, slice_trim(form)) : read_iso(reader);
}

size_t moment_read_at(MomentKind kind, Slice form, Slice line, size_t at, Moment *out, const char **reason) {
    Reader reader = reader_at(kind, line, at, out);
    bool fits = read_shape(&reader, form) && reader.at > at && !edge_cuts_word(line, at) &&
                !edge_cuts_word(line, reader.at) && !edge_cuts_number(line, reader.at);
    return fits && settle(&reader, reason) ? reader.at - at : 0;
}

bool moment_read(MomentKind kind, Slice form, Slice text, Moment *out, const char **reason) {
    Reader reader = reader_at(kind, text, 0, out);
    return read_shape(&reader, form) && reader.at == text.length && settle(&reader, reason);
}
