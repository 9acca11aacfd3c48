// Moments in time, and their RFC 3339 form.
#pragma once

#include "base/buffer.h"

#include <stdint.h>

typedef int64_t Instant; // milliseconds since 1970 began in UTC

#define INSTANT_ALWAYS INT64_MIN // before any other
#define INSTANT_NEVER INT64_MAX  // after any other

enum {
    INSTANT_SECOND = 1000,
    INSTANT_MINUTE = 60 * INSTANT_SECOND,
    INSTANT_DAY = 24 * 60 * INSTANT_MINUTE,
};

typedef struct {
    char text[sizeof "2021-07-05T23:59:59.999Z"];
} InstantText;

Instant instant_now(void);

// The offset is required, because a local time means something else to each reader.
MUST_USE bool instant_parse(const char *text, Instant *instant, Error *error);

// In UTC, with milliseconds only where there are some.
InstantText instant_format(Instant instant);

// Writes a JSON string, or null for INSTANT_ALWAYS and INSTANT_NEVER.
void instant_emit(Buffer *out, const char *key, Instant instant);

// Whole seconds from `now` until a later instant, rounded up.
int instant_seconds_until(Instant later, Instant now);
