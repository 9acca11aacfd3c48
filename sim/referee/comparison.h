// Whether one result is really better than another.
#pragma once

#include "sim/referee/result.h"

typedef enum {
    COMPARED_EXACTLY,
    COMPARED_IN_PAIRS, // both met the same noise
    COMPARED_INDEPENDENTLY,
} ComparisonMethod;

// The first less the second.
typedef struct {
    double value;
    double standard_error;
    double margin; // of the 95% interval, to each side; NaN where that is unknown
    ComparisonMethod method;
} Difference;

// A result, with what it needs to be understood.
typedef struct {
    const Competition *competition;
    const Roster *roster; // only for instances_compare
    const Result *result;
} Contender;

// The uncertainty is that of the noise, on these very instances.
Difference results_compare(Contender a, Contender b);

bool difference_is_significant(Difference difference);

typedef struct {
    const char *name; // in the first competition
    double a;
    double b;
} ScorePair;

typedef struct {
    ScorePair *pairs; // the instances that both entered
    int count;
    int a_wins; // at the precision of the first competition
    int b_wins;
    Difference mean; // the uncertainty is that of drawing other instances
} InstanceComparison;

// Instances match by name within one competition, and by content across two.
MUST_USE bool instances_compare(Contender a, Contender b, InstanceComparison *comparison,
                                Arena *arena, Error *error);

// Above 0 if score `a` is better than `b` at the competition's precision, and 0 if they are equal.
int scores_compare(const Competition *competition, double a, double b);
