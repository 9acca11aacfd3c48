// The loop of `tourney train` for every network: batches on all threads, the optimiser's schedule,
// validation and checkpoints. A seed gives the same weights at any thread count, resumed or not.
#pragma once

#include "solvers/framework/training.h"
#include "solvers/learning/settings.h"

enum {
    VALIDATION_PARTS = 4,
};

// What a thread keeps from one lesson to the next.
typedef struct {
    Tape tape;
    Walk walk;
    Ledger ledger;
} Desk;

void desk_free(Desk *desk);

// One batch of episodes.
typedef struct {
    const TrainingSettings *settings;
    Client *client;
    const void *context; // the Syllabus's
    const Network *network;
    Desk *desk; // its tape is clear
    Pcg32 rng;
    int part;        // of the validation set, to be played greedily; or -1 to practise
    double progress; // of the run, on 0..1
    float entropy;   // the bonus's weight at present
    float average;   // the moving average of earlier scores

    double score; // to be set: the episodes' mean,
    int episodes; // and their number
} Lesson;

typedef struct {
    const NetworkKind *kind;
    const Parameter *parameters; // to record the run by
    bool decoupled_decay;        // AdamW
    // Plays the lesson. In practice, it also adds the gradient to the desk's tape.
    bool (*teach)(Lesson *lesson, Error *error);
    const void *context;
} Syllabus;

MUST_USE bool train_network(const Training *training, const Syllabus *syllabus, Error *error);

// A number of nodes for a practice instance: the range widens as the run goes on.
int lesson_draw_size(Lesson *lesson);

// Encodes the maps, and begins the desk's walk and ledger.
MUST_USE bool lesson_begin(Lesson *lesson, const Map *maps, int map_count, int per_map,
                           Error *error);

// Scores the finished walk and, in practice, learns from it.
MUST_USE bool lesson_finish(Lesson *lesson, Error *error);
