// Makes a request from a route of the command table and the values of the command line.
#pragma once

#include "client/command/command.h"

// Sends the command's own route, and returns the reply for json_decref. An empty one is {}.
MUST_USE json_t *request_send(const Invocation *invocation, Error *error);

// The same for any route, such as "PATCH /v1/teams/{team}", and any values, which may be NULL.
// With `upload` as the body, the values go into the query.
MUST_USE json_t *request_send_route(Client *client, const char *route, const json_t *values,
                                    const Spool *upload, Error *error);

// The same for a reply that is a file.
MUST_USE bool request_download(Client *client, const char *route, const json_t *values, Spool *file,
                               Error *error);
