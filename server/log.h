// The log, on standard error. A thread of its own writes it, so a slow disk or a full pipe never
// holds up a request; if the backlog grows too long, lines are dropped and counted.
#pragma once

#include "base/error.h"

typedef struct Log Log;

MUST_USE Log *log_create(Error *error);

// Writes the backlog first. Accepts NULL.
void log_destroy(Log *log);

// Both put the time first, and escape all that is not printable ASCII.
PRINTF_LIKE(2) void log_message(Log *log, const char *format, ...);

// ADDRESS METHOD PATH STATUS BYTES MILLISECONDS
void log_request(Log *log, const char *address, const char *method, const char *path, int status,
                 size_t bytes, double seconds);
