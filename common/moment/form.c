// Which forms are good.
#include "common/moment/form.h"
#include "common/moment/moment.h"

enum {
    PART_YEAR = 1 << 0,
    PART_MONTH = 1 << 1,
    PART_DAY = 1 << 2,
    PART_WEEKDAY = 1 << 3,
    PART_HOUR = 1 << 4,
    PART_HALF = 1 << 5, // of the day
    PART_MINUTE = 1 << 6,
    PART_SECOND = 1 << 7,
    PART_FRACTION = 1 << 8,
    PART_ZONE = 1 << 9,
    DATE_PARTS = PART_YEAR | PART_MONTH | PART_DAY | PART_WEEKDAY,
    TIME_PARTS = PART_HOUR | PART_HALF | PART_MINUTE | PART_SECOND | PART_FRACTION,
};

static unsigned parts_of(char directive) {
    switch (directive) {
    case 'Y':
    case 'y':
        return PART_YEAR;
    case 'm':
    case 'b':
        return PART_MONTH;
    case 'd':
        return PART_DAY;
    case 'j':
        return PART_MONTH | PART_DAY;
    case 'a':
        return PART_WEEKDAY;
    case 'H':
        return PART_HOUR | PART_HALF;
    case 'I':
        return PART_HOUR;
    case 'p':
        return PART_HALF;
    case 'M':
        return PART_MINUTE;
    case 'S':
        return PART_SECOND;
    case 'f':
        return PART_FRACTION;
    case 'z':
        return PART_ZONE;
    case 's':
        return (DATE_PARTS | TIME_PARTS | PART_ZONE) & ~PART_FRACTION;
    default:
        return 0;
    }
}

static const char *unknown_directive(char directive) {
    switch (directive) {
    case 'B':
        return "a form has no %B: %b reads a month's full name too";
    case 'A':
        return "a form has no %A: %a reads a day's full name too";
    case 'e':
        return "a form has no %e: %d reads a day of one digit too";
    case 'F':
        return "a form has no %F: write %Y-%m-%d";
    case 'T':
        return "a form has no %T: write %H:%M:%S";
    case 'Z':
        return "a form has no %Z: %z reads Z or an offset, and a fixed name such as GMT can stand as it is";
    default:
        return "in a form, % starts one of %Y %y %m %b %d %j %H %I %p %M %S %f %z %a %s %%";
    }
}

static const char *gather_parts(Slice form, unsigned *parts) {
    for (size_t i = 0; i < form.length; i++) {
        if (form.data[i] != '%') {
            continue;
        }
        char directive = byte_at(form, ++i);
        unsigned given = parts_of(directive);
        if (!given && directive != '%') {
            return unknown_directive(directive);
        }
        if (*parts & given) {
            return "this form gives a part twice (%m is the month and %M the minute; %p goes with %I)";
        }
        if ((directive == 'f' || directive == 's') && form_has_number_at(form, i + 1)) {
            return "%f and %s take all the digits that come, so no number can follow them directly";
        }
        *parts |= given;
    }
    return NULL;
}

static const char *date_fault(unsigned parts) {
    if (!(parts & PART_YEAR)) {
        return "this form has no year: it needs %Y or %y";
    }
    if (!(parts & PART_MONTH)) {
        return "this form has no month: it needs %m or %b";
    }
    return parts & PART_DAY ? NULL : "this form has no day: it needs %d";
}

static const char *time_fault(unsigned parts) {
    if (!(parts & PART_HOUR)) {
        return "this form has no hour: it needs %H, or %I and %p";
    }
    if (!(parts & PART_HALF)) {
        return "%I needs %p, for AM or PM; %H is the hour from 0 to 23";
    }
    if ((parts & PART_SECOND) && !(parts & PART_MINUTE)) {
        return "this form has seconds but no minutes: it needs %M";
    }
    return (parts & PART_FRACTION) && !(parts & PART_SECOND) ? "%f is a fraction of a second, so it needs %S"
                                                             : NULL;
}

const char *moment_form_fault(MomentKind kind, Slice form) {
    unsigned parts = 0;
    const char *fault = gather_parts(form, &parts);
    if (fault) {
        return fault;
    }
    if (kind == MOMENT_DATE) {
        return parts & (TIME_PARTS | PART_ZONE)
                   ? "a Date has no time of day or zone (%m is the month); a DateTime has"
                   : date_fault(parts);
    }
    if (kind == MOMENT_TIME) {
        return parts & (DATE_PARTS | PART_ZONE)
                   ? "a Time has no date or zone (%M is the minute); a DateTime has"
                   : time_fault(parts);
    }
    fault = date_fault(parts);
    return fault ? fault : time_fault(parts);
}
