#include "server/api/dispatch.h"

#include "server/api/routes.h"
#include "server/limits.h"
#include "server/log.h"
#include "server/metrics.h"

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

static Admission admit(void *context, Exchange *exchange) {
    (void)context;
    const ApiRoute *route = find_route(exchange);
    if (!route) {
        refuse_unrouted(exchange);
        return (Admission){0};
    }
    Error error;
    if (!check_headers(route, exchange, &error)) {
        exchange_reply_error(exchange, &error);
    }
    return (Admission){route, route->body == BODY_FILE ? MAX_FILE_BODY : MAX_JSON_BODY,
                       route->lane};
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

static void handle(void *context, Exchange *exchange, const void *note) {
    if (moves_for_body(exchange)) {
        return;
    }
    const ApiRoute *route = note;
    Request request = {.app = context, .exchange = exchange};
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

static void finish(void *context, const Exchange *exchange, const Outcome *outcome) {
    const App *app = context;
    const ApiRoute *route = outcome->route;
    metrics_add_request(app->metrics, route ? (size_t)(route - api_routes) : api_route_count,
                        outcome->status, outcome->seconds);
    log_request(app->log, exchange_client_address(exchange), exchange_method(exchange),
                exchange_path(exchange), outcome->status, outcome->reply_bytes, outcome->seconds);
}

TransportHooks dispatch_hooks(App *app) {
    return (TransportHooks){app, admit, handle, finish};
}
