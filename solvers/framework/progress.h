// A progress line on standard error, drawn only when that is a terminal. Safe from many threads.
#pragma once

#include "base/error.h"

#include <pthread.h>

typedef struct {
    const char *label;
    bool on_terminal;
    double started;
    pthread_mutex_t lock;
    double last_drawn;
} Progress;

void progress_start(Progress *progress, const char *label);

// `fraction` is on 0..1, and the text follows the bar. Cheap to call often. Accepts NULL.
PRINTF_LIKE(3) void progress_update(Progress *progress, double fraction, const char *format, ...);

// Prints a line that stays, terminal or not. Accepts NULL.
PRINTF_LIKE(2) void progress_note(Progress *progress, const char *format, ...);

// Erases the line.
void progress_finish(Progress *progress);
