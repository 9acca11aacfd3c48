// HTTP on libmicrohttpd: receives requests, runs each on the right lane, and sends the replies.
#pragma once

#include "server/fair_use.h"
#include "server/http/exchange.h"

typedef struct Transport Transport;

// What the application decides on seeing a request's headers. It is given back to the other hooks.
typedef struct {
    size_t body_limit;
    Lane lane;
    uint32_t queue; // requests with the same number take turns with the rest on the slow lanes
    // The application's own notes.
    const void *route;
    Accounts accounts;
    int weight;
} Admission;

typedef struct {
    int status; // 0 if the client left before there was a reply
    size_t reply_bytes;
    double seconds;
} Outcome;

typedef struct {
    void *context;
    // A connection is closed at once unless `connect` agrees, and `disconnect` then follows its
    // end.
    bool (*connect)(void *context, const char *address);
    void (*disconnect)(void *context, const char *address);
    // Called on LANE_POLL before the body is read. To refuse the request, reply.
    Admission (*admit)(void *context, Exchange *exchange);
    // Replies, or moves the exchange to another lane.
    void (*handle)(void *context, Exchange *exchange, const Admission *admission);
    // Called once for each request that `admit` saw.
    void (*finish)(void *context, const Exchange *exchange, const Admission *admission,
                   const Outcome *outcome);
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
