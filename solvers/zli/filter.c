#include "solvers/zli/filter.h"

#include "solvers/permutation/permutation.h"

#include <stdlib.h>

// The ids of the latest simulated tours, newest first. The caller frees them.
static int *latest_simulated(const TourArchive *archive, int most, int *count, Error *error) {
    int *ids = allocate((size_t)most, sizeof *ids, error);
    *count = 0;
    for (int id = archive->count - 1; ids && id >= 0 && *count < most; id--) {
        if (tour_archive_record(archive, id)->samples > 0) {
            ids[(*count)++] = id;
        }
    }
    return ids;
}

bool filter_train_classifier(Filter *filter, const Genome *genome, const TourArchive *archive,
                             int most, int trees, Error *error) {
    int known = 0;
    int *ids = latest_simulated(archive, archive->count, &known, error);
    if (!ids) {
        return false;
    }
    int count = known < most ? known : most;
    for (int i = 0; i < count; i++) {
        ids[i] = ids[(int64_t)i * known / count];
    }
    bool ok = classifier_train(&filter->classifier, genome, archive, ids, count, trees, error);
    free(ids);
    return ok;
}

bool filter_fit_kriging(Filter *filter, const TourArchive *archive, int most, int cluster_size,
                        Error *error) {
    int count = 0;
    int *ids = latest_simulated(archive, most, &count, error);
    bool ok = ids && kriging_fit(&filter->kriging, archive, ids, count, cluster_size, error);
    free(ids);
    return ok;
}

// Adds to each candidate's merit its place among the candidates by rising `values`.
static void add_ranks(int *candidates, int count, const double *values, double *merits) {
    permutation_sort(candidates, count, values);
    for (int place = 0; place < count; place++) {
        merits[candidates[place]] += place;
    }
}

static void choose(const Filter *filter, const double *feasibilities, const double *scores,
                   int count, int *candidates, double *merits, bool *passes) {
    int left = 0;
    for (int i = 0; i < count; i++) {
        passes[i] = !filter->use.discards || feasibilities[i] >= filter->least_feasibility;
        if (passes[i]) {
            candidates[left++] = i;
        }
    }
    if (filter->use.ranks) {
        add_ranks(candidates, left, feasibilities, merits);
    }
    if (filter->use.kriging_ranks) {
        add_ranks(candidates, left, scores, merits);
    }
    if (filter->use.ranks || filter->use.kriging_ranks) {
        permutation_sort(candidates, left, merits);
        for (int place = 0; place < left / 2; place++) {
            passes[candidates[place]] = false;
        }
    }
}

bool filter_apply(const Filter *filter, const TourArchive *archive, const int *ids, int count,
                  bool *passes, Error *error) {
    double *feasibilities = allocate((size_t)count, sizeof(double), error);
    double *scores = allocate((size_t)count, sizeof(double), error);
    double *merits = allocate((size_t)count, sizeof(double), error);
    int *candidates = allocate((size_t)count, sizeof(int), error);
    bool ok = feasibilities && scores && merits && candidates;
    if (ok && (filter->use.discards || filter->use.ranks)) {
        ok = classifier_predict(&filter->classifier, archive, ids, count, feasibilities, error);
    }
    if (ok && filter->use.kriging_ranks) {
        ok = kriging_predict(&filter->kriging, archive, ids, count, scores, error);
    }
    if (ok) {
        choose(filter, feasibilities, scores, count, candidates, merits, passes);
    }
    free(feasibilities);
    free(scores);
    free(merits);
    free(candidates);
    return ok;
}

void filter_free(Filter *filter) {
    classifier_free(&filter->classifier);
    kriging_free(&filter->kriging);
}
