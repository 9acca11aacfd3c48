// What a route's handler is given. A handler either replies and returns true, or returns false with
// an error, which becomes a problem document.
#pragma once

#include "base/emit.h"
#include "base/fields.h"
#include "server/http/exchange.h"
#include "server/rules/context.h"

enum {
    MAX_PATH_VALUES = 3,
    PATH_VALUE_SIZE = 256,
};

typedef struct {
    App *app;
    Exchange *exchange;
    Accounts accounts;
    char path_values[MAX_PATH_VALUES][PATH_VALUE_SIZE]; // the route's {placeholders}, in order
    // Its caller is known before the handler runs, except on LANE_POLL: see request_identify. What
    // the handler writes is committed before the reply is sent.
    Context context;
    json_t *body; // private to request_json
} Request;

typedef bool Handler(Request *request, Error *error);

// Looks up the bearer token and sets the caller. It reads the database, so not on LANE_POLL.
MUST_USE bool request_identify(Request *request, Error *error);

// The body as a JSON object with no field beyond the space-separated `known`. The request owns it.
MUST_USE json_t *request_json(Request *request, const char *known, Error *error);

// Starts a JSON reply, and returns the buffer to emit it into.
Buffer *request_reply(Request *request, int status);

// exchange_moves_to, for the lane that suits this much work (see server/limits.h).
MUST_USE bool request_moves_for(Request *request, double work);

// These leave `*value` as it is when the parameter is absent.
MUST_USE bool query_int(const Request *request, const char *name, int64_t least, int64_t most,
                        int64_t *value, Error *error);
MUST_USE bool query_number(const Request *request, const char *name, double *value, Error *error);
MUST_USE bool query_bool(const Request *request, const char *name, bool *value, Error *error);

// The index of the value among `choices`, which ends with NULL.
MUST_USE bool query_choice(const Request *request, const char *name, const char *const *choices,
                           int *index, Error *error);
