#include "solvers/rlhea/descent.h"

#include <math.h>

enum {
    ALL_EXPLORED = EXPLORED_STATES - 1,
    MOVES_PER_CUSTOMER = 20, // a changing penalty could let a descent cycle
    MOST_ESCALATIONS = 5,
};

#define ESCALATION 4.0 // of the penalty, at an infeasible local optimum

// The neighbourhood with the greatest Q among those that are left.
static int best_action(const RlheaDescent *descent, unsigned explored) {
    const double *q = descent->q[explored];
    int best = -1;
    for (int action = 0; action < NEIGHBOURHOODS; action++) {
        if (!(explored >> action & 1) && (best < 0 || q[action] > q[best])) {
            best = action;
        }
    }
    return best;
}

static int choose_action(RlheaDescent *descent, unsigned explored) {
    const RlheaSettings *settings = descent->job->settings;
    Pcg32 *rng = &descent->job->rng;
    if (settings->learning && pcg32_uniform(rng) < settings->greed) {
        return best_action(descent, explored);
    }
    int action;
    do {
        action = pcg32_below(rng, NEIGHBOURHOODS);
    } while (explored >> action & 1);
    return action;
}

static void learn(RlheaDescent *descent, unsigned explored, int action, double change) {
    const RlheaSettings *settings = descent->job->settings;
    Standing now = descent->side->standing;
    double *reward = &descent->rewards[explored][action];
    *reward = settings->reward_decay * *reward - change;
    if (change < 0 && now.excess == 0 && now.cost < descent->record && isfinite(descent->record)) {
        *reward += (descent->record - now.cost) * exp(__builtin_popcount(explored));
    }
    unsigned next = explored | 1U << action;
    double future = next == ALL_EXPLORED ? 0 : descent->q[next][best_action(descent, next)];
    double *q = &descent->q[explored][action];
    *q += settings->rate * (*reward + settings->discount * future - *q);
}

static bool improve(RlheaDescent *descent) {
    RlheaSide *side = descent->side;
    for (unsigned explored = 0; explored != ALL_EXPLORED;) {
        int action = choose_action(descent, explored);
        double change = side->explore(side, action);
        learn(descent, explored, action, change);
        if (change < -side->epsilon) {
            return true;
        }
        explored |= 1U << action;
    }
    return side->settle && side->settle(side);
}

// `streak` counts feasible solutions in a row, or infeasible ones if it is negative.
static void oscillate(RlheaDescent *descent, int *streak) {
    const RlheaSettings *settings = descent->job->settings;
    RlheaSide *side = descent->side;
    int sign = side->standing.excess == 0 ? 1 : -1;
    *streak = *streak * sign > 0 ? *streak + sign : sign;
    if (settings->oscillation && *streak * sign >= settings->window) {
        double factor = 1.5 + pcg32_below(&descent->job->rng, 2);
        side->penalty *= sign > 0 ? 1 / factor : factor;
        side->penalty = fmin(side->penalty, 1e100);
        *streak = 0;
    }
}

Standing rlhea_descend(RlheaDescent *descent, int *links) {
    RlheaSide *side = descent->side;
    side->penalty = fmax(fabs(side->standing.cost), side->epsilon) / side->resource;
    double best = INFINITY;
    int streak = 0;
    int escalations = 0;
    for (int moves = MOVES_PER_CUSTOMER * side->customers;; moves--) {
        if (side->standing.excess == 0 && side->standing.cost < best) {
            best = side->standing.cost;
            descent->record = fmin(descent->record, best);
            side->save(side, links);
        }
        // A first feasible solution is worth running over the time for.
        if (moves <= 0 || (isfinite(descent->record) && job_should_stop(descent->job))) {
            break;
        }
        if (improve(descent)) {
            oscillate(descent, &streak);
        } else if (side->standing.excess > 0 && escalations++ < MOST_ESCALATIONS) {
            side->penalty *= ESCALATION;
        } else {
            break;
        }
    }
    if (isfinite(best)) {
        return (Standing){best, 0};
    }
    side->save(side, links);
    return side->standing;
}
