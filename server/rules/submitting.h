// A file's way from upload to stored score.
//
// It is admitted, then judged with no transaction open, then admitted again and stored in one
// transaction. So nothing is charged until there is a score, nothing is acknowledged until it is on
// the disk, and slow scoring holds up no other writer.
#pragma once

#include "server/rules/submissions.h"

typedef struct {
    const char *competition;
    const Spool *file;
    const char *lone_instance;   // or NULL
    const char *idempotency_key; // or NULL
} Upload;

// For the calling team.
MUST_USE bool submit_file(Context *context, const Upload *upload, Dossier *dossier, Error *error);

// Checks the file's form. It needs no quota, and stores nothing.
MUST_USE bool submit_dry_run(Context *context, const Upload *upload, int *covered, Error *error);

// A file as it is stored: packed, and with its hash.
typedef struct {
    const Spool *bytes;
    Hex256 sha256;
} PackedFile;

// Scores an entry and packs its file, side by side if the file is large.
MUST_USE bool score_and_pack(Context *context, const Entry *entry, Result *result,
                             PackedFile *packed, Error *error);
