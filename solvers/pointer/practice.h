// REINFORCE for OPTW (Algorithm 1 of Gama and Fernandes), in training and in active search.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/learning/trainer.h"

// Solver.train, with these parameters to record the run by.
MUST_USE bool pointer_train(const Training *training, const Parameter *parameters, Error *error);

// A copy of the job's network, trained on one map. `settings` gives the updates, episodes, rate,
// clip and entropy. It stops early when the job's time runs short.
MUST_USE Network *pointer_adapt(Job *job, const Map *map, const TrainingSettings *settings,
                                Error *error);
