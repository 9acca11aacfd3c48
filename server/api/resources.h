// The handlers of teams, competitions and all that belongs to them.
#pragma once

#include "server/api/request.h"
#include "server/rules/submissions.h"

Handler me_get;
Handler teams_post;
Handler teams_get;
Handler team_patch;
Handler team_token_post;

Handler competitions_get;
Handler competitions_post;
Handler competition_get;
Handler competition_patch;
Handler competition_remove;
Handler quota_get;

Handler instances_post;
Handler instance_get;
Handler members_get;
Handler members_post;
Handler members_patch;
Handler members_generate_post;
Handler member_get;
Handler member_delete;

Handler submissions_post;
Handler submissions_get;
Handler submission_get;
Handler submission_patch;
Handler submission_file_get;
Handler solution_get;

Handler attempts_post;
Handler attempts_get;
Handler attempt_get;
Handler attempt_finish_post;
Handler live_episodes_post; // what episodes_post hands a request with an `attempt` to

Handler leaderboard_get;
Handler history_get;
Handler comparison_get;
Handler export_get;

Handler settings_get;
Handler settings_patch;
Handler organiser_token_post;
Handler rescore_post;
Handler audit_get;
Handler backup_get;

Handler openapi_get;

// What several of them share.

// The route's first {placeholder}, as the id of a `what`, such as "team".
MUST_USE bool path_id(const Request *request, const char *what, int64_t *id, Error *error);

// The submission that the same placeholder names.
MUST_USE bool path_dossier(Request *request, Dossier *dossier, Error *error);

// ?before= and ?limit=, with their defaults.
MUST_USE bool query_page(const Request *request, int64_t *before, int64_t *limit, Error *error);

// Gives NULL if the header is absent.
MUST_USE bool idempotency_key(const Request *request, const char **key, Error *error);

// Starts a reply that is one JSON object, and returns the buffer with that object open.
Buffer *reply_object(Request *request, int status);

void reply_dossier(Request *request, int status, const Dossier *dossier);

// Offers the reply as a file to save, with an ASCII name.
PRINTF_LIKE(2) void reply_name_file(Request *request, const char *format, ...);

// Adds the headers Quota-Remaining and Quota-Reset, where the competition has a quota.
MUST_USE bool reply_quota(Request *request, const Competition *competition, Error *error);
