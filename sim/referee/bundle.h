// A bundle: one zip archive with all that it takes to recompute a leaderboard.
//
//     bundle.json            format, version, rules, commitment, secret, instances, the ids of the
//                            submissions, and the leaderboard
//     instances/NAME.EXT     each instance's canonical file
//     submissions/ID.json    each submission, as the API shows it
//     files/ID.gz, ID.zip    the file that was sent, or the steps of a live attempt
#pragma once

#include "base/pack.h"
#include "sim/referee/board.h"

#define BUNDLE_FORMAT "tourney-bundle"
#define BUNDLE_MANIFEST "bundle.json"

enum {
    BUNDLE_VERSION = 1, // every later release reads this one too
};

typedef struct {
    const Board *board;
    const Roster *roster;
    bool with_seed;
    bool with_secret;
    const int64_t *submissions;
    int submission_count;
} Manifest;

MUST_USE bool bundle_add_manifest(ZipWriter *zip, const Manifest *manifest, Error *error);

// `folder` is "" or ends with a slash.
MUST_USE bool bundle_add_instances(ZipWriter *zip, const char *folder, const Roster *roster,
                                   Error *error);

MUST_USE bool bundle_add_submission(ZipWriter *zip, const Submission *submission,
                                    const Problem *problem, const Roster *roster, const Spool *file,
                                    Error *error);

// "gz" or "zip", for a file that is packed.
const char *packed_extension(const Spool *file);

// A bundle, opened for reading in any order.
typedef struct {
    Spool *contents; // all its files, end to end
    json_t *places;  // from "FOLDER/STEM" to [offset, size]
    const json_t *manifest;
} Bundle;

// The arena owns what this opens. A folder around the bundle's files does no harm.
MUST_USE bool bundle_open(const char *path, Bundle *bundle, Arena *arena, Error *error);

// The file FOLDER/STEM, with whatever extension.
MUST_USE Spool *bundle_read(const Bundle *bundle, const char *folder, const char *stem,
                            Arena *arena, Error *error);
MUST_USE json_t *bundle_read_json(const Bundle *bundle, const char *folder, const char *stem,
                                  Arena *arena, Error *error);
