// What DQN-HH needs of a problem. A state is a solution, in a block of `state_size` bytes that can
// be copied.
#pragma once

#include "solvers/framework/job.h"

typedef enum {
    MOVE_INSERT,
    MOVE_DELETE,
    MOVE_OUTER_SWAP,
    MOVE_INNER_SWAP,
    MOVE_RELOCATE,
    MOVE_TWO_OPT,
    LOW_LEVEL_MOVES,
} LowLevelMove;

enum {
    ROUTE_FEATURES = 10,
    MOST_SEEN_ROUTES = 32,
};

// The first member of each side's own state.
typedef struct {
    double profit;
    int step; // the moves made so far
} DqnState;

// The first member of each side's own type.
typedef struct DqnSide DqnSide;

struct DqnSide {
    size_t state_size;
    int seen_routes;     // that the network is shown
    double usual_profit; // of a customer, and above 0

    void (*construct)(DqnSide *side, DqnState *state);
    // Makes the best feasible move of its kind, unless there is none.
    bool (*move)(DqnSide *side, DqnState *state, LowLevelMove move);
    // ROUTE_FEATURES for each seen route, of about unit size.
    void (*describe)(DqnSide *side, const DqnState *state, float *features);
    // Reorders the routes and, with `exchange`, solves the insertion-deletion program.
    bool (*intensify)(DqnSide *side, DqnState *state, bool exchange, Error *error);
};

// Sums over a route's customers, of profit, load and cost, from which its features come.
typedef struct {
    int count;
    double sums[3];
    double squares[3];
} RouteMoments;

static inline void moments_add(RouteMoments *moments, double profit, double load, double cost) {
    const double values[3] = {profit, load, cost};
    moments->count++;
    for (int i = 0; i < 3; i++) {
        moments->sums[i] += values[i];
        moments->squares[i] += values[i] * values[i];
    }
}

// The total, mean and variance of each, then the count. The customers' values are in units of a
// usual one's, and `usual_count` of those fill a route.
static inline void moments_describe(const RouteMoments *moments, double usual_count,
                                    float *features) {
    double share = moments->count > 0 ? 1.0 / moments->count : 0;
    for (int i = 0; i < 3; i++) {
        double mean = moments->sums[i] * share;
        *features++ = (float)(moments->sums[i] / usual_count);
        *features++ = (float)mean;
        *features++ = (float)(moments->squares[i] * share - mean * mean);
    }
    *features = (float)(moments->count / usual_count);
}
