/* The CoreMisc library: the date and the time. */
#include "library.h"

#if TP_LIBRARY_CORE

#define TP_FIRST_YEAR 1900
#define TP_LAST_YEAR 9999
#define TP_DAY_SECONDS 86400l
#define TP_SECONDS_BEFORE_1970 (25567 * (int64_t)TP_DAY_SECONDS)

/* Seconds since the first year began. */
static int64_t tp_now(const tp_machine *m) {
    const tp_setup *setup = m->setup;
    int64_t now = TP_SECONDS_BEFORE_1970 + m->clock_offset;
    if (setup->clock) now += setup->clock(setup->context);
    return now < 0 ? 0 : now;
}

/* Days from the start of the first year to the start of a month. */
static int32_t tp_days_before(int32_t year, int32_t month) {
    /* Counting years from March puts the leap day last. */
    int32_t years = year - (month < 3), months = (month + 9) % 12;
    int32_t days = years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5;
    return days - 693901;
}

TP_INTERNAL tp_outcome tp_library_date(tp_machine *m, int code, tp_int *values) {
    int64_t today = tp_now(m) / TP_DAY_SECONDS;
    int32_t year, month, day;
    if (code == TP_SET_DATE) {
        year = values[0], month = values[1], day = values[2];
        if (year < TP_FIRST_YEAR || year > TP_LAST_YEAR || month < 1 || month > 12 || day < 1) return TP_OK;
        if (day > tp_days_before(year + month / 12, month % 12 + 1) - tp_days_before(year, month))
            return TP_OK;
        m->clock_offset += (tp_days_before(year, month) + day - 1 - today) * TP_DAY_SECONDS;
        return TP_OK;
    }
    day = (int32_t)(today % tp_days_before(TP_LAST_YEAR + 1, 1));
    for (year = TP_FIRST_YEAR + day / 366; tp_days_before(year + 1, 1) <= day;) year++;
    for (month = 12; tp_days_before(year, month) > day;) month--;
    values[0] = (tp_int)year;
    values[1] = (tp_int)month;
    values[2] = (tp_int)(day - tp_days_before(year, month) + 1);
    return TP_OK;
}

TP_INTERNAL tp_outcome tp_library_time(tp_machine *m, int code, tp_int *values) {
    int32_t second = (int32_t)(tp_now(m) % TP_DAY_SECONDS);
    if (code == TP_GET_TIME) {
        values[0] = (tp_int)(second / 3600);
        values[1] = (tp_int)(second / 60 % 60);
        values[2] = (tp_int)(second % 60);
    } else if ((tp_nat)values[0] < 24 && (tp_nat)values[1] < 60 && (tp_nat)values[2] < 60) {
        m->clock_offset += (values[0] * 60l + values[1]) * 60 + values[2] - second;
    }
    return TP_OK;
}

#endif
