// Deep Q-learning on one instance: the paper's Algorithm 3.
#pragma once

#include "solvers/dqn_hh/q_network.h"

// Trains the network until its episodes are done or the job should stop.
MUST_USE bool dqn_train(Job *job, DqnSide *side, QNetwork *network, Error *error);
