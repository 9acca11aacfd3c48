// What the `import` commands share: they make several competitions, all of them or none.
#pragma once

#include "base/spool.h"
#include "client/command/command.h"

// Creates a competition with the instances of an archive, and releases `rules`. The competition
// joins the array `created` as soon as it exists.
MUST_USE bool import_competition(Client *client, json_t *rules, const Spool *archive,
                                 json_t *created, Error *error);

// Prints the competitions or, unless `ok`, deletes them so that the command can be run again.
// Releases `created`.
MUST_USE bool import_finish(const Invocation *invocation, json_t *created, bool ok, Error *error);
