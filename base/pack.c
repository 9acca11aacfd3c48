#include "base/pack.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdlib.h>
#include <time.h>
#include <zlib.h>

enum {
    CHUNK_SIZE = 1 << 15,
    MAX_NAME = 4096,            // libarchive overruns its buffer on a name of over 64 KiB
    GZIP_WINDOW_BITS = 15 + 16, // the largest window, with a gzip header
    GZIP_MEMORY_LEVEL = 8,
};

static bool deflate_input(z_stream *stream, int flush, Spool *out, Error *error) {
    unsigned char packed[CHUNK_SIZE];
    do {
        stream->next_out = packed;
        stream->avail_out = sizeof packed;
        deflate(stream, flush); // fails only on a stream that was not set up
        stream->next_out = NULL;
        if (!spool_append(out, packed, sizeof packed - stream->avail_out, error)) {
            return false;
        }
    } while (stream->avail_out == 0);
    return true;
}

bool pack_gzip(const Spool *plain, Spool *out, Error *error) {
    z_stream stream = {0};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW_BITS, GZIP_MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        return fail(error, ERROR_UNAVAILABLE, "out of memory for compression");
    }
    unsigned char chunk[CHUNK_SIZE];
    bool ok = true;
    for (size_t offset = 0, got = sizeof chunk; ok && got == sizeof chunk; offset += got) {
        ok = spool_read(plain, offset, chunk, sizeof chunk, &got, error);
        stream.next_in = chunk;
        stream.avail_in = (uInt)got;
        ok = ok && deflate_input(&stream, got < sizeof chunk ? Z_FINISH : Z_NO_FLUSH, out, error);
    }
    deflateEnd(&stream);
    return ok;
}

struct ZipWriter {
    struct archive *archive;
    Spool *out;
    locale_t utf8;     // libarchive takes the encoding of names from the thread's locale
    Error spool_error; // why `out` refused, if it did
};

static la_ssize_t write_to_spool(struct archive *archive, void *context, const void *data,
                                 size_t size) {
    (void)archive;
    ZipWriter *zip = context;
    return spool_append(zip->out, data, size, &zip->spool_error) ? (la_ssize_t)size : -1;
}

static bool zip_failure(const ZipWriter *zip, Error *error) {
    if (zip->spool_error.kind) {
        *error = zip->spool_error;
        return false;
    }
    const char *cause = zip->archive ? archive_error_string(zip->archive) : NULL;
    return fail(error, ERROR_INTERNAL, "writing a zip archive: %s", cause ? cause : "failed");
}

static void zip_free(ZipWriter *zip) {
    if (zip->archive) {
        // After a fatal error, libarchive frees its buffer only if it is told to close.
        archive_write_close(zip->archive);
        archive_write_free(zip->archive);
    }
    if (zip->utf8) {
        freelocale(zip->utf8);
    }
    free(zip);
}

ZipWriter *zip_create(Spool *out, Error *error) {
    ZipWriter *zip = allocate(1, sizeof *zip, error);
    if (!zip) {
        return NULL;
    }
    zip->archive = archive_write_new();
    zip->out = out;
    zip->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    if (!zip->archive || archive_write_set_format_zip(zip->archive) != ARCHIVE_OK ||
        archive_write_set_bytes_in_last_block(zip->archive, 1) != ARCHIVE_OK ||
        archive_write_open(zip->archive, zip, NULL, write_to_spool, NULL) != ARCHIVE_OK) {
        zip_failure(zip, error);
        zip_free(zip);
        return NULL;
    }
    return zip;
}

static bool start_file(ZipWriter *zip, const char *name, size_t size,
                       int (*choose_compression)(struct archive *), Error *error) {
    if (strlen(name) > MAX_NAME) {
        return fail(error, ERROR_TOO_LARGE, "a name in a zip archive may have %d bytes", MAX_NAME);
    }
    struct archive_entry *entry = archive_entry_new();
    if (!entry) {
        return zip_failure(zip, error);
    }
    locale_t previous = uselocale(zip->utf8);
    archive_entry_set_pathname(entry, name);
    archive_entry_set_size(entry, (la_int64_t)size);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_mtime(entry, time(NULL), 0);
    bool ok = choose_compression(zip->archive) == ARCHIVE_OK &&
              archive_write_header(zip->archive, entry) >= ARCHIVE_WARN;
    uselocale(previous);
    archive_entry_free(entry);
    return ok || zip_failure(zip, error);
}

static bool write_content(ZipWriter *zip, Slice bytes, Error *error) {
    return archive_write_data(zip->archive, bytes.data, bytes.size) >= 0 || zip_failure(zip, error);
}

bool zip_add(ZipWriter *zip, const char *name, Slice content, Error *error) {
    return start_file(zip, name, content.size, archive_write_zip_set_compression_deflate, error) &&
           write_content(zip, content, error);
}

bool zip_add_packed(ZipWriter *zip, const char *name, const Spool *content, Error *error) {
    char chunk[CHUNK_SIZE];
    bool ok = start_file(zip, name, content->size, archive_write_zip_set_compression_store, error);
    for (size_t offset = 0, got = 0; ok && offset < content->size; offset += got) {
        ok = spool_read(content, offset, chunk, sizeof chunk, &got, error) &&
             write_content(zip, (Slice){chunk, got}, error);
    }
    return ok;
}

bool zip_finish(ZipWriter *zip, bool ok, Error *error) {
    ok = ok && (archive_write_close(zip->archive) == ARCHIVE_OK || zip_failure(zip, error));
    zip_free(zip);
    return ok;
}
