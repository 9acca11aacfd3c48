// Stored submissions: loading, storing and disqualifying them.
#pragma once

#include "db/submissions.h"
#include "server/rules/context.h"
#include "sim/referee/entry.h"
#include "sim/referee/submission.h"

// A submission, with what it takes to understand it.
typedef struct {
    Competition competition;
    Roster roster;
    Submission submission;
} Dossier;

// A submission that a freeze hides from the caller is not found.
MUST_USE bool dossier_load(Context *context, int64_t id, Dossier *dossier, Error *error);

// The stored file, alone or as the entry that was judged, if the caller may see it.
MUST_USE Spool *dossier_file(Context *context, const Dossier *dossier, Error *error);
MUST_USE bool dossier_entry(Context *context, const Dossier *dossier, Entry *entry, Error *error);

// Stores the dossier's submission, which needs only the id of its team, and puts it on the board.
// Then fills in the rest. `key` is an idempotency key, or NULL.
MUST_USE bool dossier_store(Context *context, Dossier *dossier, const char *key,
                            const Spool *packed_file, Error *error);

// Applies the `disqualified` and `reason` of a JSON object.
MUST_USE bool submission_edit(Context *context, int64_t id, json_t *changes, Dossier *dossier,
                              Error *error);

// Converts rows from the database. `rows` may be NULL, after a failure.
MUST_USE Submission *submissions_of(Context *context, const SubmissionRow *rows, int count,
                                    Error *error);
ScoreRow score_row_of(const Result *result);

// Whatever it allocates in the context's arena lasts only for the call.
typedef bool SubmissionVisitor(Context *context, const Submission *submission, const Entry *entry,
                               void *data, Error *error);

// Visits the competition's submissions that have an id above `after`, in order.
MUST_USE bool submissions_visit(Context *context, const Competition *competition,
                                const Roster *roster, int64_t after, SubmissionVisitor *visit,
                                void *data, Error *error);
