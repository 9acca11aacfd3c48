// Two layers: the *source* is the spool, inflated if it is gzip; its first chunk tells whether it
// is a lone file or an archive, which libarchive then reads from it.
#include "base/unpack.h"

#include "base/gzip.h"
#include "base/path.h"
#include "base/text.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CHUNK = 1 << 16,
    TAR_MAGIC_OFFSET = 257,
    TAR_BYTES_PER_ENTRY = 4096, // its headers and padding, generously
    ZIP_BYTES_PER_ENTRY = 512,  // its record in the directory, likewise
    MAX_PATH_BYTES = 1024,
};

struct Unpacker {
    const Spool *spool;
    UnpackLimits limits;
    GzipReader *gzip;        // or NULL
    size_t offset;           // in the source
    Slice first_chunk;       // read to tell the format, and not yet handed on
    struct archive *archive; // NULL for a lone file
    const char *format;
    locale_t utf8;      // libarchive drops names that the thread's locale cannot spell
    Error source_error; // what went wrong inside a callback
    int entries;
    uint64_t bytes;
    uint64_t bytes_before_entries; // that libarchive has read
    Buffer path;
    char source[CHUNK];
    char content[CHUNK];
};

static bool is_gzip(Slice head) {
    return slice_starts_with(head, "\x1f\x8b");
}

static bool is_zip(Slice head) {
    return slice_starts_with(head, "PK\3\4") || slice_starts_with(head, "PK\5\6");
}

static bool is_tar(Slice head) {
    return head.size > TAR_MAGIC_OFFSET && memchr(head.data, '\0', TAR_MAGIC_OFFSET) &&
           slice_starts_with(slice_after(head, TAR_MAGIC_OFFSET), "ustar");
}

static Slice read_magic(const Spool *spool, char magic[4]) {
    Error ignored; // the next read reports it
    size_t got = 0;
    return (Slice){magic, spool_read(spool, 0, magic, 4, &got, &ignored) ? got : 0};
}

bool spool_is_packed(const Spool *spool) {
    char magic[4];
    Slice head = read_magic(spool, magic);
    return is_gzip(head) || is_zip(head);
}

static bool refuse_size(const Unpacker *unpacker, Error *error) {
    return fail(error, ERROR_TOO_LARGE, "the unpacked size is over the limit of %llu bytes",
                (unsigned long long)unpacker->limits.bytes);
}

static bool read_source(Unpacker *unpacker, Slice *chunk, Error *error) {
    if (unpacker->first_chunk.size > 0) {
        *chunk = unpacker->first_chunk;
        unpacker->first_chunk.size = 0;
        return true;
    }
    *chunk = (Slice){unpacker->source, 0};
    bool ok = unpacker->gzip
                  ? gzip_read(unpacker->gzip, unpacker->source, CHUNK, &chunk->size, error)
                  : spool_read(unpacker->spool, unpacker->offset, unpacker->source, CHUNK,
                               &chunk->size, error);
    unpacker->offset += chunk->size;
    uint64_t headers = (uint64_t)unpacker->limits.entries * TAR_BYTES_PER_ENTRY + CHUNK;
    bool within = !unpacker->gzip || unpacker->offset <= headers ||
                  unpacker->offset - headers <= unpacker->limits.bytes;
    return ok && (within || refuse_size(unpacker, error));
}

static bool refuse_entries(const Unpacker *unpacker, Error *error) {
    return fail(error, ERROR_TOO_LARGE, "the archive has more than the limit of %d entries",
                unpacker->limits.entries);
}

// libarchive loads a zip's whole directory, at four times its size, before it gives any entry.
static bool check_directory_size(Unpacker *unpacker, Slice chunk, Error *error) {
    uint64_t most = (uint64_t)unpacker->limits.entries * ZIP_BYTES_PER_ENTRY + 4 * CHUNK;
    unpacker->bytes_before_entries += unpacker->entries == 0 ? chunk.size : 0;
    return unpacker->bytes_before_entries <= most || refuse_entries(unpacker, error);
}

static la_ssize_t on_read(struct archive *archive, void *context, const void **data) {
    (void)archive;
    Unpacker *unpacker = context;
    Slice chunk;
    if (!read_source(unpacker, &chunk, &unpacker->source_error) ||
        !check_directory_size(unpacker, chunk, &unpacker->source_error)) {
        return ARCHIVE_FATAL;
    }
    *data = chunk.data;
    return (la_ssize_t)chunk.size;
}

static la_int64_t on_seek(struct archive *archive, void *context, la_int64_t offset, int whence) {
    (void)archive;
    Unpacker *unpacker = context;
    size_t size = unpacker->spool->size;
    size_t here = unpacker->offset - unpacker->first_chunk.size;
    size_t target = (whence == SEEK_END ? size : whence == SEEK_CUR ? here : 0) + (size_t)offset;
    if (target > size) {
        return ARCHIVE_FATAL;
    }
    unpacker->first_chunk.size = 0;
    unpacker->offset = target;
    return (la_int64_t)target;
}

static bool refuse_archive(const Unpacker *unpacker, Error *error) {
    if (unpacker->source_error.kind) {
        *error = unpacker->source_error;
        return false;
    }
    const char *cause = archive_error_string(unpacker->archive);
    return fail(error, ERROR_INVALID, "the %s archive is damaged or cut off (truncated): %s",
                unpacker->format, cause ? cause : "it cannot be read");
}

static bool open_archive(Unpacker *unpacker, bool zip, Error *error) {
    struct archive *archive = archive_read_new();
    if (!archive) {
        return fail(error, ERROR_UNAVAILABLE, "out of memory");
    }
    unpacker->archive = archive;
    unpacker->format = zip ? "zip" : "tar";
    unpacker->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    if (!zip) {
        archive_read_support_format_tar(archive);
    } else if (unpacker->gzip) {
        archive_read_support_format_zip_streamable(archive);
    } else {
        // Only the directory at its end shows that a zip is whole.
        archive_read_support_format_zip_seekable(archive);
        archive_read_set_seek_callback(archive, on_seek);
    }
    return archive_read_open(archive, unpacker, NULL, on_read, NULL) == ARCHIVE_OK ||
           refuse_archive(unpacker, error);
}

static bool refuse_other_packing(Slice head, Error *error) {
    static const char *const kinds[][2] = {
        {"\3757zXZ", "xz"},  {"BZh91AY", "bzip2"}, {"\x28\xb5\x2f\xfd", "zstd"},
        {"Rar!\x1a", "rar"}, {"7z\xbc\xaf", "7z"}, {"\x1f\x8b", "gzip twice"},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (slice_starts_with(head, kinds[i][0])) {
            return fail(error, ERROR_INVALID, "the file is packed with %s; use gzip, zip or tar",
                        kinds[i][1]);
        }
    }
    return true;
}

static bool start(Unpacker *unpacker, Error *error) {
    char magic[4];
    if (is_gzip(read_magic(unpacker->spool, magic))) {
        unpacker->gzip = gzip_open(unpacker->spool, error);
        if (!unpacker->gzip) {
            return false;
        }
    }
    Slice head;
    if (!read_source(unpacker, &head, error)) {
        return false;
    }
    unpacker->first_chunk = head;
    return is_zip(head) || is_tar(head) ? open_archive(unpacker, is_zip(head), error)
                                        : refuse_other_packing(head, error);
}

Unpacker *unpack_open(const Spool *spool, UnpackLimits limits, Error *error) {
    Unpacker *unpacker = allocate(1, sizeof *unpacker, error);
    if (!unpacker) {
        return NULL;
    }
    unpacker->spool = spool;
    unpacker->limits = limits;
    if (!start(unpacker, error)) {
        unpack_close(unpacker);
        return NULL;
    }
    return unpacker;
}

void unpack_close(Unpacker *unpacker) {
    if (!unpacker) {
        return;
    }
    archive_read_free(unpacker->archive);
    if (unpacker->utf8) {
        freelocale(unpacker->utf8);
    }
    gzip_close(unpacker->gzip);
    buffer_free(&unpacker->path);
    free(unpacker);
}

bool unpack_is_archive(const Unpacker *unpacker) {
    return unpacker->archive != NULL;
}

bool unpack_read(Unpacker *unpacker, Slice *chunk, Error *error) {
    if (unpacker->archive) {
        la_ssize_t got = archive_read_data(unpacker->archive, unpacker->content, CHUNK);
        if (got < 0) {
            return refuse_archive(unpacker, error);
        }
        *chunk = (Slice){unpacker->content, (size_t)got};
    } else if (!read_source(unpacker, chunk, error)) {
        return false;
    }
    unpacker->bytes += chunk->size;
    return unpacker->bytes <= unpacker->limits.bytes || refuse_size(unpacker, error);
}

bool unpack_read_all(Unpacker *unpacker, Buffer *content, Error *error) {
    for (Slice chunk = {.size = 1}; chunk.size > 0;) {
        if (!unpack_read(unpacker, &chunk, error)) {
            return false;
        }
        buffer_append(content, chunk.data, chunk.size);
    }
    return buffer_check(content, error);
}

// gzip's checksum comes after the archive's last entry.
static bool finish_source(Unpacker *unpacker, Error *error) {
    for (Slice chunk = {.size = 1}; unpacker->gzip && chunk.size > 0;) {
        if (!read_source(unpacker, &chunk, error)) {
            return false;
        }
    }
    return true;
}

// Without seeking, passing over an entry means unpacking it, and that must count too.
static bool finish_entry(Unpacker *unpacker, Error *error) {
    for (Slice chunk = {.size = 1}; unpacker->gzip && unpacker->entries > 0 && chunk.size > 0;) {
        if (!unpack_read(unpacker, &chunk, error)) {
            return false;
        }
    }
    return true;
}

// Sets `*entry` to NULL at the end.
static bool next_entry(Unpacker *unpacker, struct archive_entry **entry, Error *error) {
    locale_t previous = uselocale(unpacker->utf8);
    int status = archive_read_next_header(unpacker->archive, entry);
    const char *name =
        status == ARCHIVE_OK || status == ARCHIVE_WARN ? archive_entry_pathname(*entry) : NULL;
    uselocale(previous);
    if (status == ARCHIVE_EOF) {
        *entry = NULL;
        return finish_source(unpacker, error);
    }
    if (!name) {
        return refuse_archive(unpacker, error);
    }
    if (strlen(name) > MAX_PATH_BYTES) {
        return fail(error, ERROR_TOO_LARGE, "the path %.40s... is over the limit of %d bytes", name,
                    MAX_PATH_BYTES);
    }
    buffer_clear(&unpacker->path);
    for (; *name; name++) {
        buffer_append_char(&unpacker->path, *name == '\\' ? '/' : *name);
    }
    return buffer_check(&unpacker->path, error) &&
           (++unpacker->entries <= unpacker->limits.entries || refuse_entries(unpacker, error));
}

static bool check_readable(struct archive_entry *entry, const char *path, Error *error) {
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry)) {
        return fail(error, ERROR_INVALID, "%s is a link or a device; pack the file itself", path);
    }
    return !archive_entry_is_encrypted(entry) ||
           fail(error, ERROR_INVALID, "%s is encrypted; pack it without a password", path);
}

bool unpack_next(Unpacker *unpacker, const char **path, Error *error) {
    *path = NULL;
    if (!unpacker->archive) {
        *path = unpacker->entries++ == 0 ? "" : NULL;
        return true;
    }
    for (;;) {
        struct archive_entry *entry = NULL;
        if (!finish_entry(unpacker, error) || !next_entry(unpacker, &entry, error)) {
            return false;
        }
        if (!entry) {
            return true;
        }
        const char *name = buffer_slice(&unpacker->path).data;
        if (archive_entry_filetype(entry) != AE_IFDIR && !path_is_litter(name)) {
            *path = name;
            return check_readable(entry, name, error);
        }
    }
}
