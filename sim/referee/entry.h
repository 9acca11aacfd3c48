// Judging a team's file. The server and `tourney verify` both score through here.
#pragma once

#include "sim/referee/result.h"
#include "sim/track2/replay.h"

typedef struct {
    const Competition *competition;
    const Roster *roster;
    const Spool *file;         // plain or packed; for a live attempt, the steps that it took
    const char *lone_instance; // the instance of a file that holds one solution, or NULL
    const char *attempt;       // its id, in `live` mode
    int threads;               // never changes a result
} Entry;

// A file that is at fault gives ERROR_INVALID or ERROR_TOO_LARGE, with a message that depends on no
// noise.
MUST_USE bool entry_score(const Entry *entry, Result *result, Arena *arena, Error *error);

// Refuses just what entry_score refuses, but meets no noise, so it needs no secret.
MUST_USE bool entry_check(const Entry *entry, int *covered, Arena *arena, Error *error);

// In `tour` mode: the solution of the instance at this position in the roster, which was entered.
MUST_USE const Solution *entry_solution(const Entry *entry, int position, Arena *arena,
                                        Error *error);

// In the other modes: plays that instance's episodes in order.
MUST_USE bool entry_play(const Entry *entry, const char *name, Instance *instance,
                         PlayedTourVisitor *visit, void *context, Error *error);

// The arithmetic of the clock in a competition's episodes.
static inline RngKind competition_clock(const Competition *competition) {
    return competition->mode == MODE_LIVE ? RNG_PCG : competition->scoring.rng;
}
