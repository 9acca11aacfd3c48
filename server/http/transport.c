// A few threads poll all sockets and answer cheap requests on the spot. Any other request has its
// connection suspended and goes to the workers of a lane; when they have replied, the connection is
// resumed and its polling thread sends the reply.
//
// libmicrohttpd calls on_request once with the headers, once for each piece of the body, once when
// the body is complete, and once more after a resumption. A reply in the first call closes the
// connection, and one in mid-body fails, so refusals come first or last.
#include "server/http/transport.h"

#include "base/stopwatch.h"
#include "server/http/exchange_state.h"
#include "server/http/sockets.h"

#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    LEAST_BYTES_PER_SECOND = 16 << 10,
    MAX_CONNECTIONS = 16384,
    FILES_PER_CONNECTION = 2, // its socket and a spool
    SPARE_FILES = 256,
    DRAIN_SECONDS = 5,
    DRAIN_POLL_MICROSECONDS = 2000,
};

static const WorkersShape lane_shapes[LANE_COUNT] = {
    [LANE_POLL] = {.threads = 8, .queue_limit = 64}, // its workers only linger on refused uploads
    [LANE_QUICK] = {.threads = 16, .queue_limit = MAX_CONNECTIONS},
    [LANE_UPLOAD] = {.threads = 4, .queue_limit = 4096, .owner_threads = 2, .niceness = 2},
    [LANE_BULK] = {.threads = 4, .queue_limit = 512, .owner_threads = 2, .niceness = 19},
};

struct Transport {
    TransportSettings settings;
    TransportHooks hooks;
    int listener;
    struct MHD_Daemon *daemon;
    Workers *lanes[LANE_COUNT];
    Watchdog watchdog;
    atomic_int under_way;
    atomic_int suspended;
    atomic_bool closed; // to further work on the lanes
};

typedef struct {
    Exchange exchange;
    Peer peer;
} Connection;

// The client has until the timeout, and a second more for each so many bytes.
static void allow_time(Exchange *exchange, double from, size_t bytes) {
    Peer *peer = exchange->peer;
    double deadline =
        from + peer->transport->settings.timeout + (double)bytes / LEAST_BYTES_PER_SECOND;
    atomic_store_explicit(&peer->watch.deadline, deadline, memory_order_relaxed);
}

static void refuse_as_stopping(Exchange *exchange) {
    Error error;
    error_set(&error, ERROR_UNAVAILABLE, "the server is stopping; nothing was changed");
    error.retry_after = 1;
    exchange_reply_error(exchange, &error);
}

static void refuse_as_too_large(Exchange *exchange) {
    Error error;
    error_set(&error, ERROR_TOO_LARGE, "the body is larger than this route's limit of %zu bytes",
              exchange->admission.body_limit);
    exchange_reply_error(exchange, &error);
}

static void resume(Exchange *exchange) {
    Transport *transport = exchange->peer->transport;
    MHD_resume_connection(exchange->peer->connection);
    transport->suspended--;
}

static void queue_on_wanted_lane(Exchange *exchange) {
    Error error;
    exchange->lane = exchange->wanted_lane;
    if (!workers_submit(exchange->peer->transport->lanes[exchange->lane], &exchange->job, &error)) {
        exchange_reply_error(exchange, &error);
        resume(exchange);
    }
}

static void run_on_lane(void *context) {
    Exchange *exchange = context;
    Transport *transport = exchange->peer->transport;
    if (transport->closed) {
        refuse_as_stopping(exchange);
    } else {
        transport->hooks.handle(transport->hooks.context, exchange, &exchange->admission);
    }
    if (exchange->wanted_lane != exchange->lane && !exchange->status) {
        queue_on_wanted_lane(exchange);
    } else {
        resume(exchange);
    }
}

static enum MHD_Result answer(Exchange *exchange) {
    exchange->phase = PHASE_ANSWERED;
    spool_free(&exchange->body);
    allow_time(exchange, stopwatch_now(), exchange_reply_size(exchange));
    return exchange_send(exchange);
}

static enum MHD_Result hand_to_workers(Exchange *exchange) {
    Transport *transport = exchange->peer->transport;
    // Counted before the check, so that transport_stop either sees this request or is seen by it.
    transport->suspended++;
    if (transport->closed) {
        transport->suspended--;
        refuse_as_stopping(exchange);
        return answer(exchange);
    }
    exchange->phase = PHASE_WORKING;
    exchange->job =
        (Job){.run = run_on_lane, .context = exchange, .owner = exchange->admission.queue};
    allow_time(exchange, INFINITY, 0);
    MHD_suspend_connection(exchange->peer->connection);
    queue_on_wanted_lane(exchange);
    return MHD_YES;
}

static enum MHD_Result keep_last_forwarding(void *address, enum MHD_ValueKind kind,
                                            const char *name, const char *value) {
    (void)kind;
    if (value && strcasecmp(name, "X-Forwarded-For") == 0) {
        socket_forwarded_address(value, address);
    }
    return MHD_YES;
}

static enum MHD_Result on_headers(Exchange *exchange) {
    Transport *transport = exchange->peer->transport;
    transport->under_way++;
    exchange->phase = PHASE_RECEIVING;
    exchange->started = stopwatch_now();
    allow_time(exchange, exchange->started, 0);
    if (transport->settings.behind_proxy) {
        MHD_get_connection_values(exchange->peer->connection, MHD_HEADER_KIND, keep_last_forwarding,
                                  exchange->forwarded_address);
    }
    exchange->admission = transport->hooks.admit(transport->hooks.context, exchange);
    exchange->wanted_lane = exchange->admission.lane;

    const char *length = exchange_header(exchange, "Content-Length");
    size_t declared = length ? strtoull(length, NULL, 10) : 0;
    if (!exchange->status && declared > exchange->admission.body_limit) {
        refuse_as_too_large(exchange);
    }
    // A small body is read even when refused, which keeps the connection open.
    exchange->unread = exchange->status && (declared > SPOOL_MEMORY_LIMIT ||
                                            exchange_header(exchange, "Expect") != NULL);
    return exchange->unread ? answer(exchange) : MHD_YES;
}

static enum MHD_Result on_piece(Exchange *exchange, const char *data, size_t size) {
    exchange->body_seen += size;
    allow_time(exchange, exchange->started, exchange->body_seen);
    Error error;
    if (!exchange->status && exchange->body_seen > exchange->admission.body_limit) {
        refuse_as_too_large(exchange);
    } else if (!exchange->status && !spool_append(&exchange->body, data, size, &error)) {
        exchange_reply_error(exchange, &error);
    }
    // A chunked body can be refused only at its end, which may never come.
    return exchange->body_seen <= 4 * exchange->admission.body_limit + SPOOL_MEMORY_LIMIT ? MHD_YES
                                                                                          : MHD_NO;
}

static enum MHD_Result on_complete(Exchange *exchange) {
    const TransportHooks *hooks = &exchange->peer->transport->hooks;
    exchange->received_at = (int64_t)(1e3 * stopwatch_read(CLOCK_REALTIME));
    if (!exchange->status && exchange->wanted_lane == LANE_POLL) {
        hooks->handle(hooks->context, exchange, &exchange->admission);
    }
    return exchange->status ? answer(exchange) : hand_to_workers(exchange);
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *data, size_t *size, void **request_state) {
    (void)context, (void)version;
    if (!*request_state) {
        *request_state =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    }
    Exchange *exchange = *request_state;
    size_t piece_size = *size;
    *size = 0;
    if (!exchange) {
        return MHD_NO;
    }
    switch (exchange->phase) {
    case PHASE_IDLE:
        exchange->method = method;
        exchange->path = path;
        return on_headers(exchange);
    case PHASE_RECEIVING:
        return piece_size ? on_piece(exchange, data, piece_size) : on_complete(exchange);
    case PHASE_WORKING:
        return answer(exchange);
    case PHASE_ANSWERED:
        break;
    }
    return MHD_YES;
}

static void on_finished(void *context, struct MHD_Connection *connection, void **request_state,
                        enum MHD_RequestTerminationCode code) {
    (void)connection;
    Transport *transport = context;
    Exchange *exchange = *request_state;
    if (!exchange || exchange->phase == PHASE_IDLE) {
        return;
    }
    double now = stopwatch_now();
    Outcome outcome = {exchange->status, exchange_reply_size(exchange), now - exchange->started};
    transport->hooks.finish(transport->hooks.context, exchange, &exchange->admission, &outcome);
    if (exchange->unread && code == MHD_REQUEST_TERMINATED_COMPLETED_OK) {
        socket_linger(exchange->peer->watch.socket, transport->lanes[LANE_POLL]);
    }
    exchange_clear(exchange);
    allow_time(exchange, now, 0);
    transport->under_way--;
}

static Connection *open_connection(Transport *transport, struct MHD_Connection *connection) {
    int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    Connection *state = calloc(1, sizeof *state);
    if (state) {
        socket_address_text(
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr,
            state->peer.address);
    }
    if (!state || !transport->hooks.connect(transport->hooks.context, state->peer.address)) {
        shutdown(socket, SHUT_RDWR);
        free(state);
        return NULL;
    }
    Peer *peer = state->exchange.peer = &state->peer;
    peer->transport = transport;
    peer->connection = connection;
    peer->watch.socket = socket;
    allow_time(&state->exchange, stopwatch_now(), 0);
    watchdog_add(&transport->watchdog, &peer->watch);
    return state;
}

static void on_connection(void *context, struct MHD_Connection *connection, void **socket_state,
                          enum MHD_ConnectionNotificationCode code) {
    Transport *transport = context;
    Connection *state = *socket_state;
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *socket_state = open_connection(transport, connection);
    } else if (state) {
        watchdog_remove(&transport->watchdog, &state->peer.watch);
        transport->hooks.disconnect(transport->hooks.context, state->peer.address);
        free(state);
    }
}

// Raises the limit on open files as far as allowed, and returns the connections that fit in it.
static unsigned connection_limit(void) {
    struct rlimit files = {0};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    rlim_t spare = files.rlim_cur / 2 < SPARE_FILES ? files.rlim_cur / 2 : SPARE_FILES;
    rlim_t fitting = (files.rlim_cur - spare) / FILES_PER_CONNECTION;
    return fitting < MAX_CONNECTIONS ? (unsigned)fitting : MAX_CONNECTIONS;
}

static bool start_daemon(Transport *transport, Error *error) {
    transport->listener =
        socket_listen(transport->settings.address, &transport->settings.port, error);
    if (transport->listener < 0) {
        return false;
    }
    unsigned threads = (unsigned)transport->settings.threads;
    transport->daemon = MHD_start_daemon(
        MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_TURBO, 0, NULL, NULL,
        on_request, NULL, MHD_OPTION_LISTEN_SOCKET, transport->listener,
        MHD_OPTION_THREAD_POOL_SIZE, threads > 1 ? threads : 0, MHD_OPTION_CONNECTION_LIMIT,
        connection_limit(), MHD_OPTION_NOTIFY_COMPLETED, on_finished, transport,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, transport, MHD_OPTION_END);
    return transport->daemon || fail_errno(error, "cannot start libmicrohttpd");
}

Transport *transport_start(const TransportSettings *settings, TransportHooks hooks, Error *error) {
    Transport *transport = allocate(1, sizeof *transport, error);
    if (!transport) {
        return NULL;
    }
    *transport = (Transport){*settings, hooks, .watchdog = WATCHDOG_EMPTY};
    bool ok = true;
    for (Lane lane = 0; ok && lane < LANE_COUNT; lane++) {
        transport->lanes[lane] = workers_create(lane_shapes[lane], error);
        ok = transport->lanes[lane] != NULL;
    }
    if (!ok || !start_daemon(transport, error)) {
        transport_stop(transport);
        return NULL;
    }
    return transport;
}

int transport_port(const Transport *transport) {
    return transport->settings.port;
}

void transport_sweep(Transport *transport) {
    watchdog_sweep(&transport->watchdog, stopwatch_now());
}

static void wait_for_zero(const atomic_int *count, double seconds) {
    double deadline = stopwatch_now() + seconds;
    while (*count > 0 && stopwatch_now() < deadline) {
        usleep(DRAIN_POLL_MICROSECONDS);
    }
}

void transport_stop(Transport *transport) {
    if (!transport) {
        return;
    }
    if (transport->daemon) {
        MHD_quiesce_daemon(transport->daemon);
        shutdown(transport->listener, SHUT_RDWR); // new clients are refused, not left waiting
        wait_for_zero(&transport->under_way, DRAIN_SECONDS);
        transport->closed = true;
        // libmicrohttpd aborts if it is stopped with a connection suspended.
        wait_for_zero(&transport->suspended, INFINITY);
        wait_for_zero(&transport->under_way, 1);
        MHD_stop_daemon(transport->daemon);
        close(transport->listener);
    }
    for (Lane lane = 0; lane < LANE_COUNT; lane++) {
        workers_destroy(transport->lanes[lane]);
    }
    free(transport);
}
