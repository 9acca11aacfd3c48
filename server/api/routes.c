#include "server/api/routes.h"

#include "server/api/pages.h"
#include "server/api/resources.h"
#include "server/api/simulator.h"

#define COMPETITION "/v1/competitions/{id}"
#define SUBMISSION "/v1/submissions/{id}"

// The first match wins, so the busiest route leads.
// clang-format off
const ApiRoute api_routes[] = {
    {"POST",   "/v1/episodes/{id}/step",        episode_step_post,     ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},
    {"POST",   "/v1/episodes/{id}/reset",       episode_reset_post,    ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},
    {"POST",   "/v1/episodes",                  episodes_post,         ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},
    {"GET",    "/v1/episodes/{id}",             episode_get,           ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, "stream"},
    {"DELETE", "/v1/episodes/{id}",             episode_delete,        ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},
    {"POST",   "/v1/check_solution",            check_solution_post,   ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},
    {"GET",    "/v1/generate",                  generate_get,          ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, "n_nodes seed problem format"},
    {"POST",   "/v1/describe_instance",         describe_instance_post, ACCESS_ANYONE,   LANE_QUICK,  BODY_JSON, "format"},
    {"POST",   "/v1/instances",                 instances_post,        ACCESS_TOKEN,     LANE_UPLOAD, BODY_FILE, "problem name best_known " INSTANCE_PARAMETERS},
    {"GET",    "/v1/instances/{id}",            instance_get,          ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, "format"},

    {"GET",    "/v1/me",                        me_get,                ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"POST",   "/v1/teams",                     teams_post,            ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    "/v1/teams",                     teams_get,             ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"PATCH",  "/v1/teams/{id}",                team_patch,            ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"POST",   "/v1/teams/{id}/token",          team_token_post,       ACCESS_TOKEN,     LANE_QUICK,  BODY_JSON, NULL},

    {"GET",    "/v1/competitions",              competitions_get,      ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"POST",   "/v1/competitions",              competitions_post,     ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    COMPETITION,                     competition_get,       ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"PATCH",  COMPETITION,                     competition_patch,     ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"DELETE", COMPETITION,                     competition_remove,    ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    COMPETITION "/quota",            quota_get,             ACCESS_TEAM,      LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    COMPETITION "/instances",        members_get,           ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, "format"},
    {"POST",   COMPETITION "/instances",        members_post,          ACCESS_ORGANISER, LANE_UPLOAD, BODY_FILE, "name best_known " INSTANCE_PARAMETERS},
    {"PATCH",  COMPETITION "/instances",        members_patch,         ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"POST",   COMPETITION "/generate",         members_generate_post, ACCESS_ORGANISER, LANE_UPLOAD, BODY_JSON, NULL},
    {"GET",    COMPETITION "/instances/{name}", member_get,            ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, "format"},
    {"DELETE", COMPETITION "/instances/{name}", member_delete,         ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},

    {"POST",   COMPETITION "/submissions",      submissions_post,      ACCESS_TEAM,      LANE_UPLOAD, BODY_FILE, "instance dry_run"},
    {"GET",    COMPETITION "/submissions",      submissions_get,       ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, "team_id before limit"},
    {"GET",    SUBMISSION,                      submission_get,        ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"PATCH",  SUBMISSION,                      submission_patch,      ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    SUBMISSION "/file",              submission_file_get,   ACCESS_ANYONE,    LANE_UPLOAD, BODY_JSON, NULL},
    {"GET",    SUBMISSION "/instances/{name}",  solution_get,          ACCESS_ANYONE,    LANE_UPLOAD, BODY_JSON, NULL},

    {"POST",   COMPETITION "/attempts",         attempts_post,         ACCESS_TEAM,      LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    COMPETITION "/attempts",         attempts_get,          ACCESS_TOKEN,     LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    "/v1/attempts/{id}",             attempt_get,           ACCESS_TOKEN,     LANE_QUICK,  BODY_JSON, NULL},
    {"POST",   "/v1/attempts/{id}/finish",      attempt_finish_post,   ACCESS_TEAM,      LANE_UPLOAD, BODY_JSON, NULL},

    {"GET",    COMPETITION "/leaderboard",      leaderboard_get,       ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, "format public"},
    {"GET",    COMPETITION "/history",          history_get,           ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    "/v1/compare",                   comparison_get,        ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, "a b"},
    {"GET",    COMPETITION "/export",           export_get,            ACCESS_ANYONE,    LANE_UPLOAD, BODY_JSON, NULL},

    {"GET",    "/v1/settings",                  settings_get,          ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"PATCH",  "/v1/settings",                  settings_patch,        ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"POST",   "/v1/organiser/token",           organiser_token_post,  ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, NULL},
    {"POST",   COMPETITION "/rescore",          rescore_post,          ACCESS_ORGANISER, LANE_UPLOAD, BODY_JSON, NULL},
    {"GET",    "/v1/audit",                     audit_get,             ACCESS_ORGANISER, LANE_QUICK,  BODY_JSON, "competition before limit"},
    {"GET",    "/v1/backup",                    backup_get,            ACCESS_ORGANISER, LANE_UPLOAD, BODY_JSON, NULL},

    {"GET",    "/v1/health",                    health_get,            ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},
    {"GET",    "/v1/limits",                    limits_get,            ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},
    {"GET",    "/v1/openapi.json",              openapi_get,           ACCESS_ANYONE,    LANE_QUICK,  BODY_JSON, NULL},
    {"GET",    "/metrics",                      metrics_get,           ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, NULL},

    {"GET",    "/",                             home_page_get,         ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, "*"},
    {"GET",    "/web/{file...}",                page_file_get,         ACCESS_ANYONE,    LANE_POLL,   BODY_JSON, "*"},
};
// clang-format on

const size_t api_route_count = COUNT_OF(api_routes);
