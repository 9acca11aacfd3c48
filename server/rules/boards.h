// A competition's leaderboard, and how it came about.
#pragma once

#include "db/standings.h"
#include "server/rules/sight.h"
#include "sim/referee/board.h"

// A team's own hidden submissions are left out too, so that all teams see one board.
MUST_USE bool board_load(Context *context, const Competition *competition, const Roster *roster,
                         Sight sight, Board *board, Error *error);

// The submissions that improved on their team's best, by team and then by time. Teams that are
// disqualified are not left out.
MUST_USE ProgressRow *improvements_load(Context *context, const Competition *competition,
                                        Sight sight, int *count, Error *error);
