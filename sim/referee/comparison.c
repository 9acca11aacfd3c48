#include "sim/referee/comparison.h"

#include "sim/referee/statistics.h"

#include <math.h>
#include <stdlib.h>

// The score in units of its last ranked decimal, rounded exactly as printf rounds it.
static double in_last_decimals(double score, int64_t precision) {
    double scale = 1;
    for (int64_t i = 0; i < precision; i++) {
        scale *= 10;
    }
    double scaled = score * scale;
    double lost = fma(score, scale, -scaled);
    bool false_tie = fabs(scaled - nearbyint(scaled)) == 0.5 && lost != 0;
    return false_tie ? scaled + copysign(0.5, lost) : nearbyint(scaled);
}

int scores_compare(const Competition *competition, double a, double b) {
    double first = in_last_decimals(a, competition->precision);
    double second = in_last_decimals(b, competition->precision);
    int order = (first > second) - (first < second);
    return competition->problem->minimised ? -order : order;
}

static bool same_competition(Contender a, Contender b) {
    return strcmp(a.competition->id, b.competition->id) == 0;
}

static int64_t freedom_of(Contender contender) {
    const Result *result = contender.result;
    int64_t samples = contender.competition->scoring.samples;
    if (samples == 0 || result->covered == 0) {
        return INT64_MAX;
    }
    return result->block_count ? result->block_count - 1 : (samples - 1) * result->covered;
}

Difference results_compare(Contender a, Contender b) {
    double value = a.result->score - b.result->score;
    if (!a.competition->scoring.samples && !b.competition->scoring.samples) {
        return (Difference){value, 0, 0, COMPARED_EXACTLY};
    }
    int blocks = a.result->block_count;
    if (same_competition(a, b) && blocks > 0 && blocks == b.result->block_count) {
        double differences[MAX_BLOCKS];
        for (int i = 0; i < blocks; i++) {
            differences[i] = a.result->blocks[i] - b.result->blocks[i];
        }
        double spread = estimate_mean(differences, blocks).standard_error;
        return (Difference){value, spread, student_95(blocks - 1) * spread, COMPARED_IN_PAIRS};
    }
    double spread = hypot(a.result->standard_error, b.result->standard_error);
    int64_t freedom = freedom_of(a) < freedom_of(b) ? freedom_of(a) : freedom_of(b);
    return (Difference){value, spread, student_95(freedom) * spread, COMPARED_INDEPENDENTLY};
}

bool difference_is_significant(Difference difference) {
    return fabs(difference.value) > difference.margin;
}

typedef struct {
    const char *key;
    double score;
} KeyedScore;

static int compare_keys(const void *a, const void *b) {
    return strcmp(((const KeyedScore *)a)->key, ((const KeyedScore *)b)->key);
}

static KeyedScore keyed_score(Contender contender, int index, bool by_name) {
    const InstanceScore *score = &contender.result->instances[index];
    const Member *member = &contender.roster->members[score->position];
    return (KeyedScore){by_name ? member->name : member->id, score->score};
}

bool instances_compare(Contender a, Contender b, InstanceComparison *comparison, Arena *arena,
                       Error *error) {
    size_t a_count = (size_t)a.result->covered;
    size_t b_count = (size_t)b.result->covered;
    KeyedScore *others = arena_allocate(arena, b_count, sizeof *others, error);
    double *differences = arena_allocate(arena, a_count, sizeof *differences, error);
    *comparison =
        (InstanceComparison){.pairs = arena_allocate(arena, a_count, sizeof(ScorePair), error)};
    if (!others || !differences || !comparison->pairs) {
        return false;
    }
    bool by_name = same_competition(a, b);
    for (int i = 0; i < b.result->covered; i++) {
        others[i] = keyed_score(b, i, by_name);
    }
    qsort(others, b_count, sizeof *others, compare_keys);
    for (int i = 0; i < a.result->covered; i++) {
        KeyedScore own = keyed_score(a, i, by_name);
        const KeyedScore *other = bsearch(&own, others, b_count, sizeof *others, compare_keys);
        if (other) {
            int order = scores_compare(a.competition, own.score, other->score);
            comparison->a_wins += order > 0;
            comparison->b_wins += order < 0;
            differences[comparison->count] = own.score - other->score;
            comparison->pairs[comparison->count++] =
                (ScorePair){keyed_score(a, i, true).key, own.score, other->score};
        }
    }
    Estimate mean = estimate_mean(differences, comparison->count);
    comparison->mean =
        (Difference){mean.mean, mean.standard_error,
                     student_95(comparison->count - 1) * mean.standard_error, COMPARED_IN_PAIRS};
    return true;
}
