// Stored instances: by their id, and by their name in a competition.
#pragma once

#include "server/rules/context.h"
#include "sim/referee/competition.h"
#include "sim/referee/roster.h"

// Stores an instance on its own, for anybody who has its id.
MUST_USE bool instance_store(Context *context, const Instance *instance, InstanceId *id,
                             Error *error);

// By an id or "COMPETITION/NAME", if the caller may see it. The caller releases the reference.
MUST_USE Instance *instance_find(Context *context, const char *reference, Error *error);

// The rest do not ask who is looking: see sight.h.
MUST_USE bool member_load(Context *context, const Competition *competition, const char *name,
                          Member *member, Error *error);

// The caller releases the reference.
MUST_USE Instance *member_instance(Context *context, const Member *member, Error *error);

// Its instances are loaded on demand, through the context.
MUST_USE bool roster_load(Context *context, const Competition *competition, Roster *roster,
                          Error *error);
