// The episodes of live attempts. They are kept apart from the simulator's, so that they neither
// expire when idle nor compete with those for room.
#pragma once

#include "db/attempts.h"
#include "server/batches.h"
#include "server/rules/context.h"

typedef struct {
    const char *attempt;
    const char *const *names; // of instances
    int count;
    const char *idempotency_key; // or NULL
} LiveOpening;

// Opens `samples` episodes of each instance, once, and commits. The caller releases the batch to
// the app's live store.
MUST_USE Batch *live_open(Context *context, const LiveOpening *opening, Error *error);

// Whether the caller may read a live batch, or step it. Call the second with the batch locked: a
// step that passes is then sure to be among those that finishing collects.
MUST_USE bool live_check_read(Context *context, const Batch *batch, Error *error);
MUST_USE bool live_check_step(Context *context, const Batch *batch, Error *error);

// Always fails: the episodes of an attempt cannot be reset or deleted.
MUST_USE bool live_refuse_undoing(Context *context, const Batch *batch, Error *error);

// Fails with the reason why the attempt cannot be played.
MUST_USE bool live_refuse_ended(const AttemptRow *attempt, Error *error);

// Writes the steps as a Track 2 file, with unfinished episodes sent straight to the depot.
MUST_USE bool live_write_steps(Context *context, const OpeningRow *openings, int count, Spool *file,
                               Error *error);

void live_close(Context *context, const OpeningRow *openings, int count);

// Frees the episodes of every attempt but these, which were all the unfinished ones at `listed_at`
// (by stopwatch_now).
void live_close_all_but(Context *context, const AttemptRow *attempts, int count, double listed_at);
