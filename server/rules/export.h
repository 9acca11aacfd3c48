// Archives to download. Each fills an empty spool, if the caller may see what goes in.
#pragma once

#include "server/rules/context.h"

// The bundle of sim/referee/bundle.h, from one snapshot of the database.
MUST_USE bool export_bundle(Context *context, const char *competition, Spool *out, Error *error);

// A zip of the instances' files.
MUST_USE bool export_instances(Context *context, const char *competition, Spool *out, Error *error);
