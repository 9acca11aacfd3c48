// The connection to a tourneyd. The other headers of this folder wrap its routes.
//
// A Client is safe from many threads: it keeps one connection alive for each concurrent request.
#pragma once

#include "base/spool.h"

#include <jansson.h>

typedef struct Client Client;

// `url` is as "http://127.0.0.1:8080", and `token` may be NULL. Nothing is sent yet.
MUST_USE Client *client_create(const char *url, const char *token, Error *error);

// Accepts NULL.
void client_destroy(Client *client);

// The address with its scheme, and without a closing slash.
const char *client_url(const Client *client);

typedef enum {
    RETRY_NEVER,    // a second copy would have an effect of its own
    RETRY_FREELY,   // a second copy does no harm
    RETRY_WITH_KEY, // an Idempotency-Key lets the server recognise a second copy
} Retry;

typedef struct {
    const char *method;
    const char *path;    // with its query, as "/v1/generate?n_nodes=20&seed=1"
    Slice body;          // or:
    const Spool *upload; // a body of any size
    Spool *download;     // if not NULL, takes a successful reply's body in place of `reply`
    Retry retry;         // after a lost connection or a short-lived refusal
} ClientRequest;

// Replaces `reply` with the reply's body. A refusal becomes an Error with the server's status and
// message, and a server that cannot be reached is ERROR_UNAVAILABLE.
MUST_USE bool client_send(Client *client, const ClientRequest *request, Buffer *reply,
                          Error *error);

// The same, with the reply parsed. The caller calls json_decref.
MUST_USE json_t *client_send_json(Client *client, const ClientRequest *request, Error *error);

// Parses a reply's body, which is {} when empty.
MUST_USE json_t *client_parse_reply(const Client *client, Slice body, Error *error);

// Appends text to a path, percent-encoded.
void path_append_segment(Buffer *path, const char *text);

// Appends "?name=value" or "&name=value", unless the value is NULL.
void path_append_query(Buffer *path, const char *name, const char *value);
