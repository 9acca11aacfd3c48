// The scores of one entry, and how those of its instances add up.
#pragma once

#include "base/arena.h"
#include "sim/referee/competition.h"
#include "sim/referee/roster.h"

#include <assert.h>

enum {
    MAX_BLOCKS = 100,
    MAX_SIZES = 16, // a competition with more sizes than this has no scores by size
};

typedef struct {
    int64_t position; // in the roster
    double score;
    double standard_error;
} InstanceScore;

typedef struct {
    int64_t n_nodes;
    int32_t instances;
    int32_t covered;
    double score;
} SizeScore;

// The database stores arrays of these, and of doubles, byte for byte.
static_assert(sizeof(InstanceScore) == 24 && sizeof(SizeScore) == 24 &&
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "stored scores have a fixed layout");

typedef struct {
    int scorer_version;
    double score;
    double standard_error;
    int covered;
    double covered_score;
    const InstanceScore *instances; // `covered` of them, in the roster's order; NULL in a summary
    const SizeScore *sizes;
    int size_count;
    // With a seed, all instances and all entries meet the same noise, so their errors are not
    // independent. The samples are then cut into blocks, and this is the score in each block. Their
    // spread gives an honest standard error, and their differences a paired comparison.
    const double *blocks;
    int block_count;
} Result;

// Scores as they come in, by roster position. Threads may fill different positions at once.
typedef struct {
    const Competition *competition;
    const Roster *roster;
    bool *entered;
    InstanceScore *scores;
    int block_count; // 0 where noise is absent or independent
    double *blocks;
} Tally;

MUST_USE bool tally_start(Tally *tally, const Competition *competition, const Roster *roster,
                          Arena *arena, Error *error);

// Records an instance's score, and returns the place for its `block_count` block means.
double *tally_record(Tally *tally, int position, double score, double standard_error);

// Block b holds the samples from tally_block_start(b) to just before tally_block_start(b + 1).
int64_t tally_block_start(const Tally *tally, int block);

MUST_USE bool tally_finish(const Tally *tally, Result *result, Arena *arena, Error *error);

// How much worse a score is than the best known, in per cent of that.
double gap_percent(const Problem *problem, double score, double best_known);
