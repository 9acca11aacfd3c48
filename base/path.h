// What the path of a file, on disk or in an archive, says about it.
#pragma once

#include "base/buffer.h"

// What follows the last slash.
const char *path_name(const char *path);

// The name without its extension: "a/b.c.csv" gives "b.c".
Slice path_stem(const char *path);

// Whether a desktop or a tool left the file there: __MACOSX/, .DS_Store, Thumbs.db and the like.
bool path_is_litter(const char *path);

// Whether the file is a README, a licence or another document, and not data.
bool path_is_document(const char *path);
