// Collects the rules that a solution breaks, and reports them.
#pragma once

#include "sim/problem.h"

enum {
    NO_ROUTE = 0,
    NO_NODE = -1,
};

typedef struct {
    const char *kind; // a word that programs can test
    int route;        // from 1, or NO_ROUTE
    int node;         // or NO_NODE
    double amount;    // by how much the rule is broken
} Breach;

typedef struct {
    Evaluation *evaluation;
    Buffer *report;    // or NULL
    Buffer violations; // JSON
} Checker;

// Takes the last arguments of Problem.evaluate. End it with checker_finish.
Checker checker_start(Evaluation *evaluation, Buffer *report);

// The message is formatted as by printf, and gets the route's number before it.
PRINTF_LIKE(3) void checker_add(Checker *checker, Breach breach, const char *format, ...);

// Notes in `served_by`, one entry a node, that a route serves a customer. If an earlier route did,
// that is a violation, and the result is false.
bool checker_serve(Checker *checker, int *served_by, int route, int node);

// Each adds a violation if its limit is passed.
void checker_limit_load(Checker *checker, int route, int64_t load, int capacity);
void checker_limit_fleet(Checker *checker, int routes, int vehicles);

// Sets the score, which is the objective whether or not a rule is broken, and reports `score`,
// `feasible` and `violations`.
MUST_USE bool checker_finish(Checker *checker, double score, Error *error);
