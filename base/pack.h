// Writes gzip files and zip archives.
#pragma once

#include "base/spool.h"

// Appends `plain` to `out` as a gzip file, favouring speed. Equal input gives equal output.
MUST_USE bool pack_gzip(const Spool *plain, Spool *out, Error *error);

typedef struct ZipWriter ZipWriter;

// `out` must outlive the writer.
MUST_USE ZipWriter *zip_create(Spool *out, Error *error);

// The name is UTF-8.
MUST_USE bool zip_add(ZipWriter *zip, const char *name, Slice content, Error *error);

// Adds a file that is already packed, without compressing it again.
MUST_USE bool zip_add_packed(ZipWriter *zip, const char *name, const Spool *content, Error *error);

// Ends the archive and frees the writer. Returns false if `ok` is, leaving the error as it was.
MUST_USE bool zip_finish(ZipWriter *zip, bool ok, Error *error);
