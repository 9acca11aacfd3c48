#include "solvers/mip/mip.h"

#include <Cbc_C_Interface.h>
#include <float.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int row;
    int column;
    double coefficient;
} Term;

// The program as CBC takes it: column by column, and minimised.
typedef struct {
    CoinBigIndex *starts;
    int *rows;
    double *coefficients;
    double *lower;
    double *upper;
    double *costs;
} Packed;

// CBC 2.10 reads its options through global variables.
static pthread_mutex_t cbc_lock = PTHREAD_MUTEX_INITIALIZER;

int mip_add_column(Mip *mip, MipColumn column) {
    buffer_append(&mip->columns, &column, sizeof column);
    return mip->column_count++;
}

int mip_add_row(Mip *mip, double lower, double upper) {
    buffer_append(&mip->lower, &(double){fmax(lower, -DBL_MAX)}, sizeof lower);
    buffer_append(&mip->upper, &(double){fmin(upper, DBL_MAX)}, sizeof upper);
    return mip->row_count++;
}

void mip_add_term(Mip *mip, int row, int column, double coefficient) {
    buffer_append(&mip->terms, &(Term){row, column, coefficient}, sizeof(Term));
}

bool mip_check(const Mip *mip, Error *error) {
    return buffer_check(&mip->columns, error) && buffer_check(&mip->lower, error) &&
           buffer_check(&mip->upper, error) && buffer_check(&mip->terms, error);
}

static MipColumn *column_at(const Mip *mip, int column) {
    return (MipColumn *)mip->columns.data + column;
}

void mip_set_gain(Mip *mip, int column, double gain) {
    column_at(mip, column)->gain = gain;
}

void mip_set_upper(Mip *mip, int row, double upper) {
    ((double *)mip->upper.data)[row] = fmin(upper, DBL_MAX);
}

static bool pack(const Mip *mip, Packed *packed, Error *error) {
    const Term *terms = (const Term *)mip->terms.data;
    size_t term_count = mip->terms.size / sizeof *terms;
    size_t columns = (size_t)mip->column_count;
    *packed = (Packed){
        .starts = allocate(columns + 1, sizeof *packed->starts, error),
        .rows = allocate(term_count, sizeof(int), error),
        .coefficients = allocate(term_count, sizeof(double), error),
        .lower = allocate(columns, sizeof(double), error),
        .upper = allocate(columns, sizeof(double), error),
        .costs = allocate(columns, sizeof(double), error),
    };
    if (!packed->starts || !packed->rows || !packed->coefficients || !packed->lower ||
        !packed->upper || !packed->costs) {
        return false;
    }
    // A counting sort: each start first marks its column's end, and falls as terms are placed.
    for (size_t i = 0; i < term_count; i++) {
        packed->starts[terms[i].column]++;
    }
    for (int i = 0; i < mip->column_count; i++) {
        packed->starts[i + 1] += packed->starts[i];
        packed->lower[i] = column_at(mip, i)->lower;
        packed->upper[i] = column_at(mip, i)->upper;
        packed->costs[i] = -column_at(mip, i)->gain;
    }
    for (size_t i = term_count; i-- > 0;) {
        CoinBigIndex at = --packed->starts[terms[i].column];
        packed->rows[at] = terms[i].row;
        packed->coefficients[at] = terms[i].coefficient;
    }
    return true;
}

static void packed_free(Packed *packed) {
    free(packed->starts);
    free(packed->rows);
    free(packed->coefficients);
    free(packed->lower);
    free(packed->upper);
    free(packed->costs);
}

static void set_limit(Cbc_Model *model, const char *name, double limit) {
    if (limit > 0 && isfinite(limit)) {
        char text[32];
        snprintf(text, sizeof text, "%.10g", limit);
        Cbc_setParameter(model, name, text);
    }
}

// Plain branch and bound. On small programs, CBC's extras cost many times what they save.
static void configure(Cbc_Model *model, MipLimits limits) {
    Cbc_setLogLevel(model, 0);
    Cbc_setParameter(model, "presolve", "off");
    Cbc_setParameter(model, "preprocess", "off");
    Cbc_setParameter(model, "cuts", "off");
    Cbc_setParameter(model, "heuristics", "off");
    Cbc_setParameter(model, "strongBranching", "0");
    Cbc_setParameter(model, "timeMode", "elapsed");
    set_limit(model, "maxNodes", limits.nodes);
    set_limit(model, "seconds", limits.seconds);
    set_limit(model, "ratioGap", limits.gap);
}

static MipOutcome run_cbc(const Mip *mip, const Packed *packed, MipLimits limits, double *values) {
    Cbc_Model *model = Cbc_newModel();
    Cbc_loadProblem(model, mip->column_count, mip->row_count, packed->starts, packed->rows,
                    packed->coefficients, packed->lower, packed->upper, packed->costs,
                    (const double *)mip->lower.data, (const double *)mip->upper.data);
    for (int i = 0; i < mip->column_count; i++) {
        if (column_at(mip, i)->integer) {
            Cbc_setInteger(model, i);
        }
    }
    configure(model, limits);
    Cbc_solve(model);
    const double *solution = Cbc_bestSolution(model);
    if (solution) {
        memcpy(values, solution, (size_t)mip->column_count * sizeof *values);
    }
    MipOutcome outcome = {
        .found = solution != NULL,
        .bound = Cbc_isProvenInfeasible(model) ? -INFINITY : -Cbc_getBestPossibleObjValue(model),
    };
    Cbc_deleteModel(model);
    return outcome;
}

bool mip_solve(const Mip *mip, MipLimits limits, double *values, MipOutcome *outcome,
               Error *error) {
    Packed packed = {0};
    bool ok = mip_check(mip, error) && pack(mip, &packed, error);
    if (ok) {
        pthread_mutex_lock(&cbc_lock);
        *outcome = run_cbc(mip, &packed, limits, values);
        pthread_mutex_unlock(&cbc_lock);
    }
    packed_free(&packed);
    return ok;
}

void mip_free(Mip *mip) {
    buffer_free(&mip->columns);
    buffer_free(&mip->lower);
    buffer_free(&mip->upper);
    buffer_free(&mip->terms);
    *mip = (Mip){0};
}
