// What the three OPSWTW networks share: lessons on the server's episodes, and playing a policy.
#pragma once

#include "solvers/framework/policy.h"
#include "solvers/learning/trainer.h"

// Syllabus.teach, on generated instances.
MUST_USE bool track2_teach(Lesson *lesson, Error *error);

// A network at work on one instance. It must not move once it is open.
typedef struct {
    Map map;
    Party party;
    Tape tape; // holds the party's memory
    Walk walk;
} Pilot;

// Encodes the job's instance with the job's model, a Network. Close it even if this fails.
MUST_USE bool pilot_open(Pilot *pilot, const Job *job, Error *error);

// Catches up with the episodes, and puts the most probable moves in `walk.places`.
MUST_USE bool pilot_choose(Pilot *pilot, const Observations *seen, Error *error);

// Turns `walk.places` into node indices.
void pilot_answer(const Pilot *pilot, int *next);

void pilot_close(Pilot *pilot);

// Takes the most probable move each time.
extern const Policy greedy_policy;
