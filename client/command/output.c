#include "client/command/output.h"

#include "base/emit.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static bool write_bytes(const char *path, Slice bytes, Error *error) {
    if (!is_standard_stream(path)) {
        return slice_write_file(bytes, path, error);
    }
    return fwrite(bytes.data, 1, bytes.size, stdout) == bytes.size ||
           fail_errno(error, "standard output");
}

bool output_text(const char *path, const Buffer *text, Error *error) {
    return buffer_check(text, error) && write_bytes(path, buffer_slice(text), error);
}

bool output_file(const char *path, const Spool *content, Error *error) {
    if (!content->on_disk) {
        return output_text(path, &content->memory, error);
    }
    // A backup may be larger than memory.
    void *bytes = mmap(NULL, content->size, PROT_READ, MAP_PRIVATE, content->file, 0);
    if (bytes == MAP_FAILED) {
        return fail_errno(error, "reading a temporary file");
    }
    bool ok = write_bytes(path, (Slice){bytes, content->size}, error);
    munmap(bytes, content->size);
    return ok;
}

bool output_reply(const Invocation *invocation, json_t *reply, Error *error) {
    if (!reply) {
        return false;
    }
    bool ok = true;
    if (given_switch(invocation, "json")) {
        Buffer text = {0};
        emit_tree(&text, NULL, reply);
        buffer_append_char(&text, '\n');
        ok = output_text(NULL, &text, error);
        buffer_free(&text);
    } else if (invocation->command->view) {
        invocation->command->view(reply);
    }
    json_decref(reply);
    return ok;
}

bool output_packed(const Invocation *invocation, json_t *reply, Error *error) {
    return reply ? output_reply(invocation, reply, error)
                 : fail(error, ERROR_UNAVAILABLE, "out of memory");
}

bool output_check_path(const char *path, Error *error) {
    if (is_standard_stream(path)) {
        return true;
    }
    struct stat existing;
    if (stat(path, &existing) == 0) {
        errno = EISDIR;
        return (!S_ISDIR(existing.st_mode) && access(path, W_OK) == 0) ||
               fail_errno(error, "%s", path);
    }
    Buffer copy = {0};
    buffer_append_text(&copy, path);
    bool ok = buffer_check(&copy, error) &&
              (access(dirname(copy.data), W_OK) == 0 || fail_errno(error, "%s", path));
    buffer_free(&copy);
    return ok;
}

bool output_make_folder(const char *path, Error *error) {
    Buffer prefix = {0};
    buffer_printf(&prefix, "%s/", path);
    bool ok = buffer_check(&prefix, error);
    for (size_t i = 1; ok && i < prefix.size; i++) {
        if (prefix.data[i] == '/') {
            prefix.data[i] = '\0';
            ok = mkdir(prefix.data, 0777) == 0 || errno == EEXIST ||
                 fail_errno(error, "%s", prefix.data);
            prefix.data[i] = '/';
        }
    }
    // The closing slash makes this fail on a plain file.
    ok = ok && (access(prefix.data, W_OK) == 0 || fail_errno(error, "%s", path));
    buffer_free(&prefix);
    return ok;
}
