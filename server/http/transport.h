// HTTP on libmicrohttpd: receives requests, runs each on the right lane, and sends the replies.
#pragma once

#include "server/http/exchange.h"

typedef struct Transport Transport;

// What the application decides on seeing a request's headers.
typedef struct {
    const void *route; // its own note, passed to the other hooks
    size_t body_limit;
    Lane lane;
} Admission;

typedef struct {
    const void *route;
    int status; // 0 if the client left before there was a reply
    size_t reply_bytes;
    double seconds;
} Outcome;

typedef struct {
    void *context;
    // Called on LANE_POLL before the body is read. To refuse the request, reply.
    Admission (*admit)(void *context, Exchange *exchange);
    // Replies, or moves the exchange to another lane.
    void (*handle)(void *context, Exchange *exchange, const void *route);
    // Called once for each request that `admit` saw.
    void (*finish)(void *context, const Exchange *exchange, const Outcome *outcome);
} TransportHooks;

typedef struct {
    const char *address;
    int port; // 0 picks a free one
    int threads;
    int timeout; // seconds that a client may idle, or lag behind the least transfer rate
    bool behind_proxy;
} TransportSettings;

MUST_USE Transport *transport_start(const TransportSettings *settings, TransportHooks hooks,
                                    Error *error);

int transport_port(const Transport *transport);

// Closes connections that are past their deadline. Call it every second or so.
void transport_sweep(Transport *transport);

// Stops accepting, lets the requests under way finish, and frees everything. Accepts NULL.
void transport_stop(Transport *transport);
