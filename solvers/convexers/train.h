// `tourney train convexers`, on generated instances: first the auto-encoder, from the restarts of
// searches without it, and then the weights of the logistic models.
#pragma once

#include "solvers/framework/training.h"

#define CONVEXERS_MODEL_FILE "convexers.safetensors"
#define CONVEXERS_TUNING_FILE "convexers.json"

MUST_USE bool convexers_train(const Training *training, Error *error);
