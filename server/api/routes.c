#include "server/api/routes.h"

#include "server/api/simulator.h"

// The first match wins, so the busiest route leads.
// clang-format off
const ApiRoute api_routes[] = {
    {"POST",   "/v1/episodes/{id}/step",  episode_step_post,   ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
    {"POST",   "/v1/episodes/{id}/reset", episode_reset_post,  ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
    {"POST",   "/v1/episodes",            episodes_post,       ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
    {"GET",    "/v1/episodes/{id}",       episode_get,         ACCESS_ANYONE, LANE_POLL, BODY_JSON, "stream"},
    {"DELETE", "/v1/episodes/{id}",       episode_delete,      ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
    {"POST",   "/v1/check_solution",      check_solution_post, ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
    {"GET",    "/v1/generate",            generate_get,        ACCESS_ANYONE, LANE_POLL, BODY_JSON, "n_nodes seed problem format"},
    {"GET",    "/v1/health",              health_get,          ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
    {"GET",    "/v1/limits",              limits_get,          ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
    {"GET",    "/metrics",                metrics_get,         ACCESS_ANYONE, LANE_POLL, BODY_JSON, NULL},
};
// clang-format on

const size_t api_route_count = COUNT_OF(api_routes);
