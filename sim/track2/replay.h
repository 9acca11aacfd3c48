// Scores a Track 2 file by stepping its tours. Of a Sampling, `rng`, `seed` and `samples` count.
//
// With `numpy` noise each instance seeds the stream afresh, and every entry of a tour after the
// first takes one draw, padding included. With `pcg` noise tour k plays sample k of the seed.
#pragma once

#include "sim/track2/file.h"

typedef struct {
    bool entered;
    double *tour_scores; // one a sample, if entered
} ReplayScore;

// One score an instance of the set, in its order. Release them with replay_free.
MUST_USE ReplayScore *replay_score(const Spool *file, const InstanceSet *instances,
                                   const Sampling *sampling, Error *error);

// Accepts NULL.
void replay_free(ReplayScore *scores, int count);

// Refuses just what replay_score refuses, and scores nothing. See track2_read for `entered`.
MUST_USE bool replay_check(const Spool *file, const InstanceSet *instances,
                           const Sampling *sampling, bool *entered, Error *error);

// A tour as it was played. Its arrays are borrowed for the call.
typedef struct {
    int sample;
    Route tour;           // up to the return to the depot
    const uint8_t *noise; // one a leg, for opswtw_step
    Episode end;
} PlayedTour;

typedef bool PlayedTourVisitor(void *context, const PlayedTour *played, Error *error);

// Plays the tours of one instance, in order; none if the file leaves it out.
MUST_USE bool replay_instance(const Spool *file, const char *name, Instance *instance,
                              const Sampling *sampling, PlayedTourVisitor *visit, void *context,
                              Error *error);
