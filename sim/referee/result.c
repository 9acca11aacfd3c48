#include "sim/referee/result.h"

#include "sim/referee/statistics.h"

#include <math.h>

bool tally_start(Tally *tally, const Competition *competition, const Roster *roster, Arena *arena,
                 Error *error) {
    int64_t samples = competition->mode == MODE_LIVE ? 0 : competition->scoring.samples;
    int block_count = samples < MAX_BLOCKS ? (int)samples : MAX_BLOCKS;
    size_t count = (size_t)roster->count;
    *tally = (Tally){
        .competition = competition,
        .roster = roster,
        .entered = arena_allocate(arena, count, sizeof(bool), error),
        .scores = arena_allocate(arena, count, sizeof(InstanceScore), error),
        .block_count = block_count,
        .blocks = arena_allocate(arena, count * block_count, sizeof(double), error),
    };
    return tally->entered && tally->scores && tally->blocks;
}

double *tally_record(Tally *tally, int position, double score, double standard_error) {
    tally->entered[position] = true;
    tally->scores[position] = (InstanceScore){position, score, standard_error};
    return tally->blocks + (size_t)position * tally->block_count;
}

int64_t tally_block_start(const Tally *tally, int block) {
    return tally->competition->scoring.samples * block / tally->block_count;
}

// A missing instance counts 0 in a maximised problem, where that is a loss, and not at all in a
// minimised one, where it would be a gain.
static double mean_of(const Tally *tally, double sum, int covered, int instances) {
    int count = tally->competition->problem->minimised ? covered : instances;
    return count ? sum / count : NAN;
}

// Finds or inserts the size's place in an ordered list. NULL if that is full.
static SizeScore *size_slot(SizeScore *sizes, int *count, int n_nodes) {
    int i = 0;
    while (i < *count && sizes[i].n_nodes < n_nodes) {
        i++;
    }
    if (i == *count || sizes[i].n_nodes != n_nodes) {
        if (*count == MAX_SIZES) {
            return NULL;
        }
        memmove(&sizes[i + 1], &sizes[i], (size_t)((*count)++ - i) * sizeof *sizes);
        sizes[i] = (SizeScore){.n_nodes = n_nodes};
    }
    return &sizes[i];
}

static int sum_by_size(const Tally *tally, SizeScore *sizes) {
    int count = 0;
    for (int i = 0; i < tally->roster->count; i++) {
        SizeScore *size = size_slot(sizes, &count, tally->roster->members[i].n_nodes);
        if (!size) {
            return 0;
        }
        size->instances++;
        size->covered += tally->entered[i];
        size->score += tally->scores[i].score;
    }
    for (int i = 0; i < count; i++) {
        sizes[i].score = mean_of(tally, sizes[i].score, sizes[i].covered, sizes[i].instances);
    }
    return count;
}

static void sum_blocks(const Tally *tally, int covered, double *blocks) {
    for (int i = 0; i < tally->roster->count; i++) {
        for (int b = 0; b < tally->block_count; b++) {
            blocks[b] += tally->blocks[(size_t)i * tally->block_count + b];
        }
    }
    for (int b = 0; b < tally->block_count; b++) {
        blocks[b] = mean_of(tally, blocks[b], covered, tally->roster->count);
    }
}

bool tally_finish(const Tally *tally, Result *result, Arena *arena, Error *error) {
    int count = tally->roster->count;
    InstanceScore *instances = arena_allocate(arena, (size_t)count, sizeof *instances, error);
    SizeScore *sizes = arena_allocate(arena, MAX_SIZES, sizeof *sizes, error);
    double *blocks = arena_allocate(arena, (size_t)tally->block_count, sizeof *blocks, error);
    if (!instances || !sizes || !blocks) {
        return false;
    }
    int covered = 0;
    double sum = 0;
    double variance = 0;
    for (int i = 0; i < count; i++) {
        if (tally->entered[i]) {
            instances[covered++] = tally->scores[i];
            sum += tally->scores[i].score;
            variance += tally->scores[i].standard_error * tally->scores[i].standard_error;
        }
    }
    sum_blocks(tally, covered, blocks);
    bool correlated = tally->block_count > 0 && covered > 1;
    *result = (Result){
        .scorer_version = SCORER_VERSION,
        .score = mean_of(tally, sum, covered, count),
        .standard_error = correlated ? estimate_mean(blocks, tally->block_count).standard_error
                                     : mean_of(tally, sqrt(variance), covered, count),
        .covered = covered,
        .covered_score = covered ? sum / covered : NAN,
        .instances = instances,
        .sizes = sizes,
        .size_count = sum_by_size(tally, sizes),
        .blocks = blocks,
        .block_count = tally->block_count,
    };
    return true;
}

double gap_percent(const Problem *problem, double score, double best_known) {
    double shortfall = problem->minimised ? score - best_known : best_known - score;
    return 100 * shortfall / fabs(best_known);
}
