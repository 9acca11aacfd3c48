#include "solvers/zli/kriging.h"

#include "solvers/permutation/levenshtein.h"
#include "solvers/permutation/permutation.h"

#include <stdlib.h>

// The nugget stands for the noise that is left in a mean of samples.
static const GpOptions cluster_options = {
    gp_exponential, .nugget = 1e-3, .shortest = 0.1, .longest = 1000, .kriging = true,
};

// The Levenshtein distances from each tour of `rows` to each of `columns`. The caller frees them.
static double *distances_between(const TourArchive *archive, const int *rows, int row_count,
                                 const int *columns, int column_count, Error *error) {
    Route *others = allocate((size_t)column_count, sizeof *others, error);
    double *distances =
        others ? allocate((size_t)row_count * column_count, sizeof *distances, error) : NULL;
    for (int i = 0; distances && i < column_count; i++) {
        others[i] = tour_archive_tour(archive, columns[i]);
    }
    for (int i = 0; distances && i < row_count; i++) {
        levenshtein_row(tour_archive_tour(archive, rows[i]), others, column_count,
                        distances + (size_t)i * column_count);
    }
    free(others);
    return distances;
}

// Brings the tours that are nearest to the first one to the front.
static bool gather_round_first(const TourArchive *archive, int *ids, int count, Error *error) {
    double *distances = distances_between(archive, ids, 1, ids, count, error);
    int *order = allocate((size_t)count, sizeof *order, error);
    bool ok = distances && order;
    if (ok) {
        permutation_identity(order, count);
        permutation_sort(order, count, distances);
        for (int i = 0; i < count; i++) {
            order[i] = ids[order[i]];
        }
        memcpy(ids, order, (size_t)count * sizeof *ids);
    }
    free(distances);
    free(order);
    return ok;
}

static bool fit_cluster(Gp *cluster, const TourArchive *archive, const int *ids, int count,
                        Error *error) {
    double *distances = distances_between(archive, ids, count, ids, count, error);
    double *scores = allocate((size_t)count, sizeof *scores, error);
    for (int i = 0; scores && i < count; i++) {
        scores[i] = tour_archive_record(archive, ids[i])->score;
    }
    bool ok =
        distances && scores && gp_fit(cluster, cluster_options, distances, scores, count, error);
    free(distances);
    free(scores);
    return ok;
}

bool kriging_fit(Kriging *kriging, const TourArchive *archive, const int *ids, int count,
                 int cluster_size, Error *error) {
    kriging_free(kriging);
    int cluster_count = count < cluster_size ? 1 : count / cluster_size;
    kriging->ids = allocate((size_t)count, sizeof *ids, error);
    kriging->clusters = allocate((size_t)cluster_count, sizeof(Gp), error);
    if (!kriging->ids || !kriging->clusters) {
        return false;
    }
    memcpy(kriging->ids, ids, (size_t)count * sizeof *ids);
    while (kriging->cluster_count < cluster_count) {
        int *rest = kriging->ids + kriging->count;
        int left = count - kriging->count;
        int size = left / (cluster_count - kriging->cluster_count);
        Gp *cluster = &kriging->clusters[kriging->cluster_count++];
        if (!gather_round_first(archive, rest, left, error) ||
            !fit_cluster(cluster, archive, rest, size, error)) {
            return false;
        }
        kriging->count += size;
    }
    return true;
}

// `distances` are to the tours of all clusters. Certainty is relative to a cluster's own variance,
// or a cluster of equal scores would decide every prediction.
static double predict_one(const Kriging *kriging, double *distances) {
    double sum = 0;
    double precision = 0;
    for (int i = 0; i < kriging->cluster_count; i++) {
        GpPrediction prediction;
        gp_predict(&kriging->clusters[i], distances, 1, &prediction);
        distances += kriging->clusters[i].count;
        double weight = kriging->clusters[i].variance / prediction.variance;
        sum += weight * prediction.mean;
        precision += weight;
    }
    return sum / precision;
}

bool kriging_predict(const Kriging *kriging, const TourArchive *archive, const int *ids, int count,
                     double *scores, Error *error) {
    double *distances = distances_between(archive, ids, count, kriging->ids, kriging->count, error);
    if (!distances) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        scores[i] = predict_one(kriging, distances + (size_t)i * kriging->count);
    }
    free(distances);
    return true;
}

void kriging_free(Kriging *kriging) {
    for (int i = 0; i < kriging->cluster_count; i++) {
        gp_free(&kriging->clusters[i]);
    }
    free(kriging->ids);
    free(kriging->clusters);
    *kriging = (Kriging){0};
}
