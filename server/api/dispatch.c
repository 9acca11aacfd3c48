#include "server/api/dispatch.h"

#include "base/parallel.h"
#include "server/api/routes.h"
#include "server/limits.h"
#include "server/log.h"
#include "server/metrics.h"

#include <stdlib.h>

enum {
    MAX_POLL_BODY = 16 << 10, // parsing more would keep a polling thread for too long
};

// `values` may be NULL.
static bool path_matches(const char *pattern, const char *path, char (*values)[PATH_VALUE_SIZE]) {
    while (*pattern) {
        if (*pattern != '{') {
            if (*pattern++ != *path++) {
                return false;
            }
            continue;
        }
        pattern = strchr(pattern, '}') + 1;
        size_t length = pattern[-2] == '.' ? strlen(path) : strcspn(path, "/");
        if (length == 0 || length >= PATH_VALUE_SIZE) {
            return false;
        }
        if (values) {
            *(char *)mempcpy(*values++, path, length) = '\0';
        }
        path += length;
    }
    return *path == '\0';
}

static const ApiRoute *find_route(const Exchange *exchange) {
    const char *method = exchange_method(exchange);
    method = strcmp(method, "HEAD") == 0 ? "GET" : method;
    for (const ApiRoute *route = api_routes; route < api_routes + api_route_count; route++) {
        if (strcmp(route->method, method) == 0 &&
            path_matches(route->pattern, exchange_path(exchange), NULL)) {
            return route;
        }
    }
    return NULL;
}

static void refuse_unrouted(Exchange *exchange) {
    const char *path = exchange_path(exchange);
    Buffer allowed = {0};
    for (size_t i = 0; i < api_route_count; i++) {
        if (path_matches(api_routes[i].pattern, path, NULL)) {
            buffer_printf(&allowed, "%s%s", allowed.size ? ", " : "", api_routes[i].method);
        }
    }
    Error error;
    if (allowed.size) {
        error_set(&error, ERROR_WRONG_METHOD, "%.200s takes %s, not %.16s", path, allowed.data,
                  exchange_method(exchange));
    } else {
        error_set(&error, ERROR_NOT_FOUND, "there is no route %.200s; see /v1/openapi.json", path);
    }
    exchange_reply_error(exchange, &error);
    if (allowed.size) {
        exchange_add_header(exchange, "Allow", allowed.data);
    }
    buffer_free(&allowed);
}

static bool missing_token(Error *error) {
    return fail(error, ERROR_UNAUTHENTICATED,
                "this route needs a token, sent as \"Authorization: Bearer TOKEN\"");
}

static bool check_headers(const ApiRoute *route, const Exchange *exchange, Error *error) {
    if (route->access != ACCESS_ANYONE && !exchange_header(exchange, "Authorization")) {
        return missing_token(error);
    }
    const char *known = route->query ? route->query : "";
    return strcmp(known, "*") == 0 || exchange_check_query(exchange, known, error);
}

// Behind a proxy every socket is the proxy's, which must limit connections itself.
static Accounts socket_accounts(const App *app, const char *address) {
    return app->behind_proxy ? (Accounts){0} : fair_use_client(app->fair_use, address, NULL);
}

static bool connect_client(void *context, const char *address) {
    App *app = context;
    Error ignored;
    return fair_use_take(app->fair_use, socket_accounts(app, address), ALLOWANCE_SOCKETS, 1,
                         &ignored);
}

static void disconnect_client(void *context, const char *address) {
    App *app = context;
    fair_use_give_back(app->fair_use, socket_accounts(app, address), ALLOWANCE_SOCKETS, 1);
}

static bool check_fair_use(FairUse *fair, const Exchange *exchange, Admission *admission,
                           Error *error) {
    if (!admission->accounts.limited) {
        return true;
    }
    const char *length = exchange_header(exchange, "Content-Length");
    bool large = exchange_header(exchange, "Transfer-Encoding") ||
                 (length && strtoull(length, NULL, 10) > SPOOL_MEMORY_LIMIT);
    int weight = large ? LARGE_UPLOAD_WEIGHT : 1;
    bool ok = fair_use_count_request(fair, admission->accounts, error) &&
              fair_use_take(fair, admission->accounts, ALLOWANCE_REQUESTS, weight, error);
    admission->weight = ok ? weight : 0;
    return ok;
}

static Admission admit(void *context, Exchange *exchange) {
    const App *app = context;
    const ApiRoute *route = find_route(exchange);
    Admission admission = {
        .route = route,
        .accounts = fair_use_client(app->fair_use, exchange_client_address(exchange),
                                    exchange_header(exchange, "Authorization")),
    };
    Error error;
    if (!check_fair_use(app->fair_use, exchange, &admission, &error) ||
        (route && !check_headers(route, exchange, &error))) {
        exchange_reply_error(exchange, &error);
    } else if (!route) {
        refuse_unrouted(exchange);
    } else {
        admission.body_limit = route->body == BODY_FILE ? MAX_FILE_BODY : MAX_JSON_BODY;
        admission.lane = route->lane;
        // Only where a false token is refused before any work can a token have a queue of its own.
        bool by_token = route->access != ACCESS_ANYONE;
        admission.queue = by_token ? admission.accounts.token : admission.accounts.address;
    }
    return admission;
}

static bool check_access(Access access, CallerKind caller, Error *error) {
    if (access != ACCESS_ANYONE && caller == CALLER_NOBODY) {
        return missing_token(error);
    }
    if (access == ACCESS_ORGANISER && caller != CALLER_ORGANISER) {
        return fail(error, ERROR_FORBIDDEN, "this route needs the organiser's token");
    }
    if (access == ACCESS_TEAM && caller != CALLER_TEAM) {
        return fail(error, ERROR_FORBIDDEN, "this route needs a team's token, not the organiser's");
    }
    return true;
}

static bool moves_for_body(Exchange *exchange) {
    size_t size = exchange_body(exchange)->size;
    return size > MAX_POLL_BODY &&
           exchange_moves_to(exchange, size > SPOOL_MEMORY_LIMIT ? LANE_UPLOAD : LANE_QUICK);
}

static void run_handler(App *app, Exchange *exchange, const Admission *admission) {
    const ApiRoute *route = admission->route;
    Request request = {.app = app, .exchange = exchange, .accounts = admission->accounts};
    path_matches(route->pattern, exchange_path(exchange), request.path_values);
    context_start(&request.context, request.app, CALLER_NOBODY, exchange_received_at(exchange));
    Error error;
    bool ok = (route->lane == LANE_POLL || request_identify(&request, &error)) &&
              check_access(route->access, request.context.caller.kind, &error) &&
              route->handler(&request, &error);
    ok = context_finish(&request.context, ok, &error);
    json_decref(request.body);
    if (!ok) {
        exchange_reply_error(exchange, &error);
    }
    if (!ok && error.kind >= ERROR_INTERNAL) {
        log_message(request.app->log, "error: %s %s: %s", route->method, route->pattern,
                    error.message);
    }
}

// Work counts on the routes that are open to all. It never keeps a team from submitting.
static void handle(void *context, Exchange *exchange, const Admission *admission) {
    App *app = context;
    const ApiRoute *route = admission->route;
    Lane lane = exchange_lane(exchange);
    Error error;
    if (moves_for_body(exchange)) {
        return;
    }
    if (lane == LANE_POLL || route->access != ACCESS_ANYONE) {
        run_handler(app, exchange, admission);
    } else if (fair_use_check_work(app->fair_use, admission->accounts, &error)) {
        double start = parallel_cpu_seconds();
        run_handler(app, exchange, admission);
        fair_use_charge_work(app->fair_use, admission->accounts, parallel_cpu_seconds() - start);
    } else {
        exchange_reply_error(exchange, &error);
    }
}

static void finish(void *context, const Exchange *exchange, const Admission *admission,
                   const Outcome *outcome) {
    const App *app = context;
    const ApiRoute *route = admission->route;
    fair_use_give_back(app->fair_use, admission->accounts, ALLOWANCE_REQUESTS, admission->weight);
    metrics_add_request(app->metrics, route ? (size_t)(route - api_routes) : api_route_count,
                        outcome->status, outcome->seconds);
    log_request(app->log, exchange_client_address(exchange), exchange_method(exchange),
                exchange_path(exchange), outcome->status, outcome->reply_bytes, outcome->seconds);
}

TransportHooks dispatch_hooks(App *app) {
    return (TransportHooks){app, connect_client, disconnect_client, admit, handle, finish};
}
