// A solution of any problem: routes of node numbers, numbered as the problem's files are. A tour
// is one route.
#pragma once

#include "base/buffer.h"

#include <jansson.h>

enum {
    SOLUTION_MAX_NODES = 100000,
};

typedef struct {
    const int *nodes;
    int length;
} Route;

// {0} is empty. It owns its memory.
typedef struct {
    Buffer nodes; // int: all routes, end to end
    Buffer ends;  // int: where each route ends in `nodes`
} Solution;

int solution_route_count(const Solution *solution);

// Valid until the solution changes.
Route solution_route(const Solution *solution, int index);

MUST_USE bool solution_add_route(Solution *solution, Route route, Error *error);

// The same without SOLUTION_MAX_NODES, for a list of tours such as those of a batch's episodes.
MUST_USE bool solution_collect_route(Solution *solution, Route route, Error *error);

// Replaces the solution with an array of numbers (one route) or an array of such arrays.
MUST_USE bool solution_from_json(Solution *solution, const json_t *json, Error *error);

// Writes an array of numbers for one route, and otherwise an array of arrays.
void solution_emit(const Solution *solution, Buffer *out, const char *key);

void solution_clear(Solution *solution);
void solution_free(Solution *solution);
