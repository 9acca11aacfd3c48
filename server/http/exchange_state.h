// The inside of an Exchange, shared by the files of the transport alone.
#pragma once

#include "server/http/transport.h"
#include "server/http/watchdog.h"
#include "server/http/workers.h"

#include <arpa/inet.h>
#include <microhttpd.h>

typedef enum {
    PHASE_IDLE,
    PHASE_RECEIVING,
    PHASE_WORKING, // suspended, and in a worker's hands
    PHASE_ANSWERED,
} Phase;

// What lasts from one request of a connection to the next.
typedef struct {
    struct Transport *transport;
    struct MHD_Connection *connection;
    Watch watch;
    char address[INET6_ADDRSTRLEN];
} Peer;

struct Exchange {
    Peer *peer;
    Phase phase;
    const char *method;
    const char *path;
    char forwarded_address[INET6_ADDRSTRLEN]; // empty unless a trusted proxy gave one
    Admission admission;
    double started; // by stopwatch_now
    int64_t received_at;

    Spool body;
    size_t body_seen;
    bool unread; // refused on its headers, with the body still on its way

    Lane lane;
    Lane wanted_lane;
    Job job;

    int status; // 0 until there is a reply
    const char *content_type;
    Buffer headers; // name, NUL, value, NUL, ...
    Spool reply;
};

// Hands the reply to libmicrohttpd. The exchange must outlive the sending.
enum MHD_Result exchange_send(Exchange *exchange);

size_t exchange_reply_size(const Exchange *exchange);

// Releases what the last request held.
void exchange_clear(Exchange *exchange);
