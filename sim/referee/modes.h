// The two ways to judge an entry. Private to sim/referee/.
#pragma once

#include "sim/referee/entry.h"

// With `form_only`, these mark what the entry covers in the tally, and record no real score.
MUST_USE bool judge_solutions(const Entry *entry, bool form_only, Tally *tally, Arena *arena,
                              Error *error);
MUST_USE bool judge_episodes(const Entry *entry, bool form_only, Tally *tally, Arena *arena,
                             Error *error);

// A valid solution, or a NULL instance where the file has none.
typedef struct {
    const Instance *instance;
    Solution solution;
} Answer;

// Reads a `tour` mode file. Gives one answer for each position in the roster.
MUST_USE Answer *answers_read(const Entry *entry, Arena *arena, Error *error);
