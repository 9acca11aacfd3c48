// Files for tests and benchmarks.
#pragma once

#include "base/buffer.h"

// Prints the message and ends the process, which fails a test.
PRINTF_LIKE(1) _Noreturn void give_up(const char *format, ...);

// Keeps a block from malloc until the process ends, out of LeakSanitizer's report.
void *keep(void *block);

// The whole file, until the process ends.
Slice file_content(const char *path);

// The path of a third-party file under TOURNEY_DATA, or NULL if it is absent: skip the test then.
const char *optional_data(const char *name);

// Makes an empty folder under TMPDIR, and removes one with all that it holds.
void scratch_create(char *path, size_t size);
void scratch_remove(const char *path);
