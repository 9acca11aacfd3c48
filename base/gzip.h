// Reads gzip through zlib: unlike libarchive's filter, it verifies the checksum.
#pragma once

#include "base/spool.h"

typedef struct GzipReader GzipReader;

// The spool must outlive the reader.
MUST_USE GzipReader *gzip_open(const Spool *packed, Error *error);

// Unpacks the next `size` bytes; `*got` is less only at the end.
MUST_USE bool gzip_read(GzipReader *reader, char *into, size_t size, size_t *got, Error *error);

// Accepts NULL.
void gzip_close(GzipReader *reader);
