// What happens to live attempts with no request behind it. A thread of its own keeps the server's
// name claimed, finishes its attempts whose time is up, and voids those of servers that have died.
#pragma once

#include "server/app.h"

typedef struct Upkeep Upkeep;

// Another server counts as dead once its name has been free for `patience` seconds, during all of
// which this one could reach the database.
MUST_USE Upkeep *upkeep_start(App *app, int patience, Error *error);

// Whether the server has stopped taking attempts, and holds none.
bool upkeep_is_drained(const Upkeep *upkeep);

// Accepts NULL.
void upkeep_stop(Upkeep *upkeep);
