// The state of a training run, and its files in the output folder: checkpoint.safetensors (all of
// it), SOLVER.safetensors (the weights with the best validation score), curve.csv and curve.svg.
#pragma once

#include "solvers/framework/training.h"
#include "solvers/learning/record.h"
#include "solvers/learning/settings.h"
#include "solvers/nn/adam.h"

typedef struct {
    Network *network;
    Adam adam;
    json_t *record;
    int done;       // updates of this run's schedule
    double average; // the moving average of the batches' scores
    double best;    // validation score of this run, or -INFINITY
} Checkpoint;

// Resumes, goes on from the `start` weights, or begins at random. Close it even if this fails.
MUST_USE bool checkpoint_open(Checkpoint *checkpoint, const Training *training,
                              const NetworkKind *kind, Error *error);

// Adds the point to the curve, and writes the files.
MUST_USE bool checkpoint_save(Checkpoint *checkpoint, const Training *training, CurvePoint point,
                              Error *error);

void checkpoint_close(Checkpoint *checkpoint);
