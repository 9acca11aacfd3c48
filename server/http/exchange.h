// One request and its reply, as a handler sees them.
#pragma once

#include "base/spool.h"

#include <stdint.h>

// Where a handler runs. Each lane but the first has threads of its own, so that work of one kind
// never queues behind slower work of another.
typedef enum {
    LANE_POLL,   // a thread that polls sockets: no database, and well under a millisecond
    LANE_QUICK,  // database reads, small commits and moderate scoring
    LANE_UPLOAD, // submissions, imports, exports and rescoring
    LANE_BULK,   // large scoring, on all cores at a low priority
    LANE_COUNT,
} Lane;

typedef struct Exchange Exchange;

const char *exchange_method(const Exchange *exchange);
const char *exchange_path(const Exchange *exchange);

// These are NULL when absent, and live as long as the exchange.
const char *exchange_header(const Exchange *exchange, const char *name);
const char *exchange_query(const Exchange *exchange, const char *name);

// Refuses a parameter that is repeated, holds a NUL, or is not among the space-separated `known`.
MUST_USE bool exchange_check_query(const Exchange *exchange, const char *known, Error *error);

// The peer's address, or the one that a trusted proxy reports.
const char *exchange_client_address(const Exchange *exchange);

// When the last byte of the request arrived, in Unix milliseconds.
int64_t exchange_received_at(const Exchange *exchange);

// The whole body. The exchange owns it.
Spool *exchange_body(Exchange *exchange);

// If the handler is already on `lane` or a slower one, returns false. Otherwise the handler must
// return true at once, having changed nothing, and is then called afresh on that lane.
MUST_USE bool exchange_moves_to(Exchange *exchange, Lane lane);

Lane exchange_lane(const Exchange *exchange);

// Starts the reply, and returns the buffer for its body. `content_type` must outlive the exchange.
Buffer *exchange_reply(Exchange *exchange, int status, const char *content_type);

// Replies with the bytes of `body`, which the exchange takes over and leaves empty.
void exchange_reply_spool(Exchange *exchange, int status, const char *content_type, Spool *body);

// Gives the finished reply of exchange_reply an ETag, and makes it an empty 304 if the client
// already holds that content. Clients must still ask each time, so none shows a stale copy.
void exchange_tag_reply(Exchange *exchange);

// Replaces any reply with the RFC 9457 document of this error.
void exchange_reply_error(Exchange *exchange, const Error *error);

// Both strings are copied. Control characters in the value are dropped.
void exchange_add_header(Exchange *exchange, const char *name, const char *value);
