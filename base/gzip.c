#include "base/gzip.h"

#include <stdlib.h>
#include <zlib.h>

enum {
    CHUNK = 1 << 16,
    GZIP_WINDOW = MAX_WBITS + 16, // the 16 asks zlib for gzip's header and trailer
};

struct GzipReader {
    const Spool *packed;
    size_t offset;
    z_stream stream;
    bool between_members; // files that were joined with cat are one stream
    Bytef input[CHUNK];
};

GzipReader *gzip_open(const Spool *packed, Error *error) {
    GzipReader *reader = allocate(1, sizeof *reader, error);
    if (!reader) {
        return NULL;
    }
    if (inflateInit2(&reader->stream, GZIP_WINDOW) != Z_OK) {
        error_set(error, ERROR_UNAVAILABLE, "out of memory");
        free(reader);
        return NULL;
    }
    reader->packed = packed;
    return reader;
}

static bool fetch_input(GzipReader *reader, Error *error) {
    size_t got = 0;
    if (!spool_read(reader->packed, reader->offset, reader->input, CHUNK, &got, error)) {
        return false;
    }
    reader->offset += got;
    reader->stream.next_in = reader->input;
    reader->stream.avail_in = (uInt)got;
    return got > 0 || reader->between_members ||
           fail(error, ERROR_INVALID, "the gzip file is cut off (truncated) after %zu bytes",
                reader->offset);
}

static bool inflate_some(GzipReader *reader, Error *error) {
    z_stream *stream = &reader->stream;
    if (reader->between_members && *stream->next_in == 0) { // some tars pad the file
        stream->next_in++;
        stream->avail_in--;
        return true;
    }
    int status = inflate(stream, Z_NO_FLUSH);
    reader->between_members = status == Z_STREAM_END;
    if (reader->between_members) {
        status = inflateReset(stream);
    }
    if (status == Z_MEM_ERROR) {
        return fail(error, ERROR_UNAVAILABLE, "out of memory");
    }
    return status == Z_OK || fail(error, ERROR_INVALID, "the gzip file is damaged: %s",
                                  stream->msg ? stream->msg : zError(status));
}

bool gzip_read(GzipReader *reader, char *into, size_t size, size_t *got, Error *error) {
    z_stream *stream = &reader->stream;
    stream->next_out = (Bytef *)into;
    stream->avail_out = (uInt)size;
    while (stream->avail_out > 0) {
        if (stream->avail_in == 0 && !fetch_input(reader, error)) {
            return false;
        }
        if (stream->avail_in == 0) {
            break;
        }
        if (!inflate_some(reader, error)) {
            return false;
        }
    }
    *got = size - stream->avail_out;
    return true;
}

void gzip_close(GzipReader *reader) {
    if (reader) {
        inflateEnd(&reader->stream);
        free(reader);
    }
}
