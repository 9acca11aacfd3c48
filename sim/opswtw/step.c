#include "sim/opswtw/step.h"

#include "sim/opswtw/leg.h"

void opswtw_start(const Instance *instance, Episode *episode) {
    (void)instance;
    *episode = (Episode){.feasible = true};
}

// Moves the clock, and returns whether the arrival was on time.
static bool travel(const Leg *leg, int noise, RngKind rng, Episode *episode, Step *step) {
    if (rng == RNG_NUMPY) {
        double start = episode->time;
        bool on_time = leg_travel_2021(leg, noise, &episode->time);
        step->step_time = episode->time - start;
        return on_time;
    }
    Ticks start = episode->ticks;
    bool on_time = leg_travel(leg, noise, &episode->ticks);
    episode->time = (double)episode->ticks / TICKS_PER_UNIT;
    step->step_time = (double)(episode->ticks - start) / TICKS_PER_UNIT;
    return on_time;
}

// The 2021 code keeps driving through a tour's padding, for nothing.
static Step drive_on(const Leg *leg, int index, int noise, Episode *episode) {
    double start = episode->time;
    episode->time += leg_duration_2021(leg, noise);
    episode->at = index;
    return (Step){.step_time = episode->time - start};
}

Step opswtw_step(const Instance *instance, Episode *episode, int index, int noise, RngKind rng) {
    const Opswtw *opswtw = opswtw_of(instance);
    Leg leg = leg_between(opswtw, episode->at, index);
    Step step = {0};
    if (episode->done) {
        return rng == RNG_NUMPY ? drive_on(&leg, index, noise, episode) : step;
    }
    if (travel(&leg, noise, rng, episode, &step)) {
        step.reward = leg.prize;
    } else {
        step.penalty = -1;
        step.violation = VIOLATION_WINDOW;
    }
    if (episode->time > opswtw->time_limit) {
        step.penalty -= instance->n_nodes;
        step.violation = VIOLATION_TIME_LIMIT;
    }
    episode->reward += step.reward;
    episode->penalty += step.penalty;
    episode->at = index;
    episode->feasible = episode->feasible && step.violation == VIOLATION_NONE;
    episode->done = index == 0;
    return step;
}
