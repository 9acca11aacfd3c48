// Mixed-integer programs, solved by CBC. The program is kept here and handed over whole at each
// solve, because CBC's own model cannot be changed once it has been solved.
#pragma once

#include "base/buffer.h"

typedef struct {
    double lower;
    double upper;
    double gain; // in the objective, which is maximised
    bool integer;
} MipColumn;

// {0} is empty. Add to it freely: mip_solve reports a lack of memory.
typedef struct {
    int column_count;
    int row_count;
    Buffer columns; // MipColumn
    Buffer lower;   // double, of each row
    Buffer upper;
    Buffer terms;
} Mip;

// These return the index of what they add. A row's limit may be infinite.
int mip_add_column(Mip *mip, MipColumn column);
int mip_add_row(Mip *mip, double lower, double upper);

// A row may have each column once.
void mip_add_term(Mip *mip, int row, int column, double coefficient);

MUST_USE bool mip_check(const Mip *mip, Error *error);

// These change a program that has passed mip_check.
void mip_set_gain(Mip *mip, int column, double gain);
void mip_set_upper(Mip *mip, int row, double upper);

// Where a solve stops short of a proof. 0 is no limit.
typedef struct {
    int nodes;
    double seconds;
    double gap; // relative
} MipLimits;

typedef struct {
    bool found;   // whether there is a solution in `values`
    double bound; // no solution is better; -INFINITY when there is none at all
} MipOutcome;

// `values` has room for every column. Calls from many threads take turns.
MUST_USE bool mip_solve(const Mip *mip, MipLimits limits, double *values, MipOutcome *outcome,
                        Error *error);

void mip_free(Mip *mip);
