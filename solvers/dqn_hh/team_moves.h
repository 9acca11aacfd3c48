// The six low-level moves on a team's routes, each valued in constant time.
#pragma once

#include "solvers/dqn_hh/team.h"

// What a move is charged, in profit, for each unit that it uses.
typedef struct {
    double time;
    double load;
} Prices;

typedef struct {
    LowLevelMove kind;
    double value; // the profit that it adds, less the charges; -INFINITY if there is no move
    int a;        // the customer that moves; in 2-opt, the node whose next edge is cut
    int b;        // the customer that it swaps with, or the node that it comes after
} TeamMove;

// The best feasible move of a kind that touches no resting customer. Insertions and deletions are
// all looked at; the others are between neighbours.
TeamMove team_best_move(Field *field, const Team *team, LowLevelMove kind, Prices prices);

// Fills `best` with the `count` best insertions, the best first, and returns how many there are.
int team_best_insertions(Field *field, const Team *team, Prices prices, TeamMove *best, int count);

void team_apply(Field *field, Team *team, TeamMove move);
