// The Gregorian calendar, for the years 1 to 9999. Days count from 1970-01-01.
#ifndef COMMON_MOMENT_CALENDAR_H
#define COMMON_MOMENT_CALENDAR_H

#include "common/moment/moment.h"

enum { LAST_YEAR = 9999, SECONDS_PER_DAY = 86400 };

static inline bool is_leap_year(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

// Within the year. Month 13 gives its length.
static inline int days_before_month(int year, int month) {
    static const short days[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    return days[month - 1] + (month > 2 && is_leap_year(year));
}

static inline int32_t first_day_of_year(int year) {
    enum { DAYS_BEFORE_1970 = 719162 };
    int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400 - DAYS_BEFORE_1970;
}

// `day` counts from 1, and lies within the moment's year.
static inline void set_day_of_year(Moment *moment, int day) {
    moment->month = 1;
    while (day > days_before_month(moment->year, moment->month + 1)) {
        moment->month++;
    }
    moment->day = day - days_before_month(moment->year, moment->month);
}

#endif
