// Test input as people save and pack it. All results live until the end of the process.
#pragma once

#include "base/spool.h"

// The text with every `old` replaced.
const char *replaced(const char *text, const char *old, const char *replacement);

// The text in an encoding of iconv, such as "UTF-16BE". Start it with "\ufeff" for a mark.
Slice encoded(const char *text, const char *encoding);

const Spool *spooled(Slice bytes);
Slice gzipped(Slice bytes);

// `files` is a path, its content, and so on, ending with NULL. A path that ends in / is a folder.
Slice zipped(const char *const *files);
Slice tarred(const char *const *files);

#define FILES(...) ((const char *const[]){__VA_ARGS__, NULL})

// End the test, showing the message, unless the call succeeded (or failed, saying `text`).
#define expect_ok(ok, error) expect_result(ok, error, NULL, __FILE__, __LINE__)
#define expect_error(ok, error, text) expect_result(ok, error, text, __FILE__, __LINE__)
void expect_result(bool ok, const Error *error, const char *text, const char *file, int line);
