// What a command prints or saves: JSON for scripts, tables for people, and files.
#pragma once

#include "client/command/command.h"

// Prints the reply, as JSON or through the command's view, and releases it. A NULL reply gives
// false, so a command can end with `return output_reply(invocation, send(..., error), error)`.
MUST_USE bool output_reply(const Invocation *invocation, json_t *reply, Error *error);

// The same for a reply from json_pack, where NULL means that memory ran out.
MUST_USE bool output_packed(const Invocation *invocation, json_t *reply, Error *error);

static inline bool is_standard_stream(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

// Where to read a file that the command line names.
static inline const char *input_path(const char *path) {
    return is_standard_stream(path) ? "/dev/stdin" : path;
}

// Writes a file in one step, or standard output.
MUST_USE bool output_file(const char *path, const Spool *content, Error *error);
MUST_USE bool output_text(const char *path, const Buffer *text, Error *error);

// Fails unless a file could be written there. Ask before long work.
MUST_USE bool output_check_path(const char *path, Error *error);

// Makes a folder and its parents, as `mkdir -p` does.
MUST_USE bool output_make_folder(const char *path, Error *error);
