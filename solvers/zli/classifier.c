#include "solvers/zli/classifier.h"

#include <stdlib.h>
#include <xgboost/c_api.h>

static const char *const booster_options[][2] = {
    {"objective", "binary:logistic"},
    {"tree_method", "hist"},
    {"max_depth", "3"},
    {"eta", "0.1"},
    {"nthread", "1"},
    {"verbosity", "0"},
};

static bool succeeded(int status, Error *error) {
    return status == 0 || fail(error, ERROR_INTERNAL, "XGBoost: %s", XGBGetLastError());
}

// A row a tour, and a column a gene. The depot's rank is that of the return, and the nodes that are
// not visited share the last.
static bool rank_matrix(const Genome *genome, const TourArchive *archive, const int *ids, int count,
                        DMatrixHandle *matrix, Error *error) {
    size_t size = (size_t)genome->size;
    float *ranks = allocate(count * size, sizeof *ranks, error);
    if (!ranks) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        float *row = ranks + i * size;
        for (size_t gene = 0; gene < size; gene++) {
            row[gene] = (float)size + 1;
        }
        Route tour = tour_archive_tour(archive, ids[i]);
        for (int rank = 1; rank < tour.length; rank++) {
            row[genome->genes[tour.nodes[rank]]] = (float)rank;
        }
    }
    bool ok = succeeded(XGDMatrixCreateFromMat_omp(ranks, count, size, NAN, matrix, 1), error);
    free(ranks);
    return ok;
}

static bool attach_labels(DMatrixHandle matrix, const TourArchive *archive, const int *ids,
                          int count, Error *error) {
    float *labels = allocate((size_t)count, sizeof *labels, error);
    if (!labels) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        labels[i] = (float)tour_archive_record(archive, ids[i])->feasible_rate;
    }
    bool ok = succeeded(XGDMatrixSetFloatInfo(matrix, "label", labels, count), error);
    free(labels);
    return ok;
}

bool classifier_train(Classifier *classifier, const Genome *genome, const TourArchive *archive,
                      const int *ids, int count, int trees, Error *error) {
    classifier_free(classifier);
    classifier->genome = genome;
    DMatrixHandle matrix = NULL;
    bool ok = rank_matrix(genome, archive, ids, count, &matrix, error) &&
              attach_labels(matrix, archive, ids, count, error) &&
              succeeded(XGBoosterCreate(&matrix, 1, &classifier->booster), error);
    for (size_t i = 0; ok && i < COUNT_OF(booster_options); i++) {
        const char *const *option = booster_options[i];
        ok = succeeded(XGBoosterSetParam(classifier->booster, option[0], option[1]), error);
    }
    for (int tree = 0; ok && tree < trees; tree++) {
        ok = succeeded(XGBoosterUpdateOneIter(classifier->booster, tree, matrix), error);
    }
    if (matrix) {
        XGDMatrixFree(matrix);
    }
    return ok;
}

bool classifier_predict(const Classifier *classifier, const TourArchive *archive, const int *ids,
                        int count, double *probabilities, Error *error) {
    DMatrixHandle matrix = NULL;
    if (!rank_matrix(classifier->genome, archive, ids, count, &matrix, error)) {
        return false;
    }
    bst_ulong length = 0;
    const float *predicted = NULL;
    bool ok = succeeded(XGBoosterPredict(classifier->booster, matrix, 0, 0, 0, &length, &predicted),
                        error);
    for (bst_ulong i = 0; ok && i < length; i++) {
        probabilities[i] = predicted[i];
    }
    XGDMatrixFree(matrix);
    return ok;
}

void classifier_free(Classifier *classifier) {
    if (classifier->booster) {
        XGBoosterFree(classifier->booster);
    }
    *classifier = (Classifier){0};
}
