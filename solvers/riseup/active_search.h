// Efficient active search (Hottung et al.), in its embedding form: REINFORCE on one instance, which
// tunes the pointer's keys and nothing else.
#pragma once

#include "solvers/learning/track2.h"

enum {
    ENTROPY_WEIGHT_COUNT = 15,
};

typedef struct {
    int symmetries;      // of the instance, and
    int entropy_weights; // how many are tried with each: every pair is a copy of the keys
    int survivors;       // the copies that are tuned, best first; 0 is all
    int steps;
    int episodes; // sampled for each copy at each step
    double rate;
    double entropy; // the greatest weight; each next one is a third of it, and the last is 0
    int checks;     // how often the copies are scored greedily, after the first time
    int scenarios;  // episodes in such a score
} ActiveSearch;

// Leaves the best copy that it has seen in the pilot. It stops early when the job should.
MUST_USE bool active_search(Pilot *pilot, const ActiveSearch *options, Job *job, Error *error);
