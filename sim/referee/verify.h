// Recomputes every score and rank of a bundle, with no server.
#pragma once

#include "sim/referee/competition.h"

// {0} is empty.
typedef struct {
    char competition[MAX_COMPETITION_ID + 1];
    int submissions;
    int recomputed;
    int entries; // on the leaderboard
    // The bundle was exported before its secret was revealed. Files, means and ranks were checked,
    // but the scores of single instances had to be taken on trust.
    bool sealed;
    int difference_count;
    Buffer differences; // one a line
} Verdict;

// Fails only if the bundle cannot be read at all. The caller frees the verdict in any case.
MUST_USE bool bundle_verify(const char *path, int threads, Verdict *verdict, Error *error);

void verdict_free(Verdict *verdict);
