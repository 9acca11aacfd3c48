#include "base/instant.h"

#include "base/emit.h"

#include <ctype.h>
#include <time.h>

#define LAST_INSTANT 253402300799999 // the end of the year 9999

Instant instant_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (Instant)now.tv_sec * INSTANT_SECOND + now.tv_nsec / 1000000;
}

static bool read_digits(const char **text, int count, int *value) {
    *value = 0;
    for (int i = 0; i < count; i++, ++*text) {
        if (!isdigit((unsigned char)**text)) {
            return false;
        }
        *value = 10 * *value + (**text - '0');
    }
    return true;
}

static bool read_one_of(const char **text, const char *characters) {
    bool found = **text && strchr(characters, **text);
    *text += found;
    return found;
}

static bool read_calendar(const char **text, struct tm *time) {
    bool ok = read_digits(text, 4, &time->tm_year) && read_one_of(text, "-") &&
              read_digits(text, 2, &time->tm_mon) && read_one_of(text, "-") &&
              read_digits(text, 2, &time->tm_mday) && read_one_of(text, "Tt ") &&
              read_digits(text, 2, &time->tm_hour) && read_one_of(text, ":") &&
              read_digits(text, 2, &time->tm_min) &&
              (!read_one_of(text, ":") || read_digits(text, 2, &time->tm_sec));
    time->tm_year -= 1900;
    time->tm_mon -= 1;
    return ok;
}

static int read_milliseconds(const char **text) {
    int milliseconds = 0;
    if (read_one_of(text, ".")) {
        for (int weight = 100; isdigit((unsigned char)**text); ++*text, weight /= 10) {
            milliseconds += weight * (**text - '0');
        }
    }
    return milliseconds;
}

static bool read_offset(const char *text, int *minutes_east) {
    if (read_one_of(&text, "Zz")) {
        return !*text;
    }
    int sign = *text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    bool ok = read_one_of(&text, "+-") && read_digits(&text, 2, &hours);
    read_one_of(&text, ":");
    ok = ok && read_digits(&text, 2, &minutes) && !*text && hours < 24 && minutes < 60;
    *minutes_east = sign * (60 * hours + minutes);
    return ok;
}

bool instant_parse(const char *text, Instant *instant, Error *error) {
    const char *rest = text;
    struct tm given = {0};
    if (!read_calendar(&rest, &given)) {
        return fail(error, ERROR_INVALID,
                    "\"%.64s\" is not a time with an offset, such as 2027-07-05T23:59:00+02:00",
                    text);
    }
    int milliseconds = read_milliseconds(&rest);
    int minutes_east = 0;
    if (!read_offset(rest, &minutes_east)) {
        return fail(error, ERROR_INVALID, "\"%.64s\" needs an offset, such as Z or +02:00", text);
    }
    struct tm normal = given; // timegm carries 30 February into March
    Instant utc = (Instant)timegm(&normal) * INSTANT_SECOND + milliseconds -
                  (Instant)minutes_east * INSTANT_MINUTE;
    if (normal.tm_mon != given.tm_mon || normal.tm_mday != given.tm_mday ||
        normal.tm_hour != given.tm_hour || normal.tm_min != given.tm_min || utc < 0 ||
        utc > LAST_INSTANT) {
        return fail(error, ERROR_INVALID, "\"%.64s\" is not a date and time from 1970 to 9999",
                    text);
    }
    *instant = utc;
    return true;
}

static char *write_digits(char *out, int count, int value, char after) {
    for (int i = count - 1; i >= 0; i--, value /= 10) {
        out[i] = (char)('0' + value % 10);
    }
    out[count] = after;
    return out + count + 1;
}

InstantText instant_format(Instant instant) {
    time_t seconds = instant / INSTANT_SECOND;
    int milliseconds = (int)(instant % INSTANT_SECOND);
    struct tm time = {0};
    gmtime_r(&seconds, &time);
    InstantText result = {0};
    char *end = write_digits(result.text, 4, time.tm_year + 1900, '-');
    end = write_digits(end, 2, time.tm_mon + 1, '-');
    end = write_digits(end, 2, time.tm_mday, 'T');
    end = write_digits(end, 2, time.tm_hour, ':');
    end = write_digits(end, 2, time.tm_min, ':');
    end = write_digits(end, 2, time.tm_sec, milliseconds ? '.' : 'Z');
    if (milliseconds) {
        write_digits(end, 3, milliseconds, 'Z');
    }
    return result;
}

void instant_emit(Buffer *out, const char *key, Instant instant) {
    if (instant == INSTANT_ALWAYS || instant == INSTANT_NEVER) {
        emit_null(out, key);
    } else {
        emit_string(out, key, instant_format(instant).text);
    }
}

int instant_seconds_until(Instant later, Instant now) {
    return (int)((later - now + INSTANT_SECOND - 1) / INSTANT_SECOND);
}
