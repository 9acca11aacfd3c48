#include "client/step_reply.h"

#include <math.h>
#include <stdlib.h>

enum {
    TOUR_TIME,
    REWARD,
    PENALTY,
    FEASIBLE,
    DONE,
    ARRAY_COUNT,
};

enum {
    EXACT_DIGITS = 15, // a double holds any whole number this long, and any such power of ten
};

static const char *const keys[ARRAY_COUNT] = {
    "\"tour_time\":[", "\"reward\":[", "\"penalty\":[", "\"feasible\":[", "\"done\":[",
};

// Returns the end of the number. One division of two exact values rounds as strtod does.
static const char *read_number(const char *text, double *value) {
    const char *at = text + (*text == '-');
    uint64_t digits = 0;
    double scale = 1;
    int count = 0;
    for (; *at >= '0' && *at <= '9'; at++, count++) {
        digits = 10 * digits + (uint64_t)(*at - '0');
    }
    if (*at == '.') {
        for (at++; *at >= '0' && *at <= '9'; at++, count++) {
            digits = 10 * digits + (uint64_t)(*at - '0');
            scale *= 10;
        }
    }
    if (count == 0 || count > EXACT_DIGITS || *at == 'e' || *at == 'E') {
        char *end = NULL;
        *value = strtod(text, &end);
        return end;
    }
    *value = (*text == '-' ? -(double)digits : (double)digits) / scale;
    return at;
}

// Reads a number or a boolean, and the character that must follow it.
static bool read_element(const char **cursor, char follower, double *value) {
    const char *start = *cursor;
    const char *end = start;
    if (*start == 't' || *start == 'f') {
        *value = *start == 't';
        while (*end >= 'a' && *end <= 'z') {
            end++;
        }
    } else {
        end = read_number(start, value);
    }
    *cursor = end + 1;
    return end > start && *end == follower;
}

bool step_reply_read(const char *reply, const int *nodes, int size, Episode *states, Error *error) {
    const char *cursors[ARRAY_COUNT];
    for (int array = 0; array < ARRAY_COUNT; array++) {
        const char *key = strstr(reply, keys[array]);
        if (!key) {
            return fail(error, ERROR_INTERNAL, "the reply to a step lacks %s...]", keys[array]);
        }
        cursors[array] = key + strlen(keys[array]);
    }
    for (int i = 0; i < size; i++) {
        double values[ARRAY_COUNT];
        for (int array = 0; array < ARRAY_COUNT; array++) {
            if (!read_element(&cursors[array], i + 1 < size ? ',' : ']', &values[array])) {
                return fail(error, ERROR_INTERNAL, "the reply to a step is broken at episode %d",
                            i + 1);
            }
        }
        if (nodes[i] != 0) {
            Episode *state = &states[i];
            state->at = nodes[i] - 1;
            state->time = values[TOUR_TIME];
            state->ticks = llround(100 * state->time);
            state->reward += values[REWARD];
            state->penalty += values[PENALTY];
            state->feasible = values[FEASIBLE] != 0;
            state->done = values[DONE] != 0;
        }
    }
    return true;
}
