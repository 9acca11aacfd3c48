// Instance references: an id, "COMPETITION/NAME", {"n_nodes", "seed"} or {"file"}.
#pragma once

#include "server/api/request.h"
#include "sim/problem.h"

// The work of resolving a reference, for request_moves_for. A bad one costs nothing.
double instance_ref_work(const Request *request, const json_t *reference);

// A reference that the caller releases. Move to the lane for its work first.
MUST_USE Instance *instance_ref_resolve(Request *request, const json_t *reference, Error *error);

// Replies with the instance in the request's ?format=. `extra` is NULL, or an object whose members
// lead the JSON form.
MUST_USE bool instance_reply(Request *request, const Instance *instance, const json_t *extra,
                             Error *error);
