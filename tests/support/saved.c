#include "tests/support/saved.h"

#include "base/pack.h"
#include "base/text.h"
#include "tests/support/files.h"

#include <archive.h>
#include <archive_entry.h>
#include <iconv.h>
#include <locale.h>
#include <stdlib.h>

enum {
    ENTRY_ROOM = 4096,
    TRAILER_ROOM = 1 << 15,
};

void expect_result(bool ok, const Error *error, const char *text, const char *file, int line) {
    if (ok && text) {
        give_up("%s:%d: succeeded, but should say: %s", file, line, text);
    }
    if (!ok && !(text && strstr(error->message, text))) {
        give_up("%s:%d: said \"%s\", but should %s%s", file, line, error->message,
                text ? "say: " : "succeed", text ? text : "");
    }
}

const char *replaced(const char *text, const char *old, const char *replacement) {
    Buffer out = {0};
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old)) {
        buffer_append(&out, text, (size_t)(found - text));
        buffer_append_text(&out, replacement);
    }
    if (!out.data) {
        give_up("\"%s\" is not in the text", old);
    }
    buffer_append_text(&out, text);
    return keep(out.data);
}

Slice encoded(const char *text, const char *encoding) {
    size_t left = strlen(text);
    size_t room = 4 * left + 1;
    char *start = keep(malloc(room));
    char *end = start;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    if (iconv(converter, (char **)&text, &left, &end, &room) == (size_t)-1) {
        give_up("cannot encode as %s", encoding);
    }
    iconv_close(converter);
    return (Slice){start, (size_t)(end - start)};
}

const Spool *spooled(Slice bytes) {
    Spool *spool = keep(calloc(1, sizeof *spool));
    Error error;
    expect_ok(spool_append(spool, bytes.data, bytes.size, &error), &error);
    return spool;
}

Slice gzipped(Slice bytes) {
    Spool *packed = keep(calloc(1, sizeof *packed));
    Error error;
    expect_ok(pack_gzip(spooled(bytes), packed, &error) && spool_view(packed, &bytes, &error),
              &error);
    return bytes;
}

static void add_entry(struct archive *archive, const char *path, Slice content) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, path);
    archive_entry_set_mode(entry, slice_ends_with(slice_of(path), "/") ? AE_IFDIR : AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)content.size);
    if (archive_write_header(archive, entry) != ARCHIVE_OK ||
        archive_write_data(archive, content.data, content.size) < 0) {
        give_up("cannot pack %s: %s", path, archive_error_string(archive));
    }
    archive_entry_free(entry);
}

static Slice archived(const char *const *files, int format) {
    size_t room = TRAILER_ROOM;
    for (const char *const *file = files; *file; file += 2) {
        room += ENTRY_ROOM + strlen(file[1]);
    }
    char *bytes = keep(malloc(room));
    size_t size = 0;
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t previous = uselocale(utf8);
    struct archive *archive = archive_write_new();
    archive_write_set_format(archive, format);
    archive_write_open_memory(archive, bytes, room, &size);
    for (; *files; files += 2) {
        add_entry(archive, files[0], slice_of(files[1]));
    }
    archive_write_free(archive);
    freelocale(uselocale(previous));
    return (Slice){bytes, size};
}

Slice zipped(const char *const *files) {
    return archived(files, ARCHIVE_FORMAT_ZIP);
}

Slice tarred(const char *const *files) {
    return archived(files, ARCHIVE_FORMAT_TAR_PAX_RESTRICTED);
}
