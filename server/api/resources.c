#include "server/api/resources.h"

#include "base/number.h"
#include "server/rules/admission.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    DEFAULT_PAGE = 100,
    MAX_PAGE = 1000,
};

bool path_id(const Request *request, const char *what, int64_t *id, Error *error) {
    return number_parse_int(slice_of(request->path_values[0]), id) ||
           fail(error, ERROR_NOT_FOUND, "there is no %s \"%.64s\": its id is a number", what,
                request->path_values[0]);
}

bool path_dossier(Request *request, Dossier *dossier, Error *error) {
    int64_t id = 0;
    return path_id(request, "submission", &id, error) &&
           dossier_load(&request->context, id, dossier, error);
}

bool query_page(const Request *request, int64_t *before, int64_t *limit, Error *error) {
    *before = INT64_MAX;
    *limit = DEFAULT_PAGE;
    return query_int(request, "before", 1, INT64_MAX, before, error) &&
           query_int(request, "limit", 1, MAX_PAGE, limit, error);
}

bool idempotency_key(const Request *request, const char **key, Error *error) {
    *key = exchange_header(request->exchange, "Idempotency-Key");
    *key = *key && **key ? *key : NULL;
    bool valid = !*key || strlen(*key) <= MAX_IDEMPOTENCY_KEY;
    for (const char *c = *key; c && *c; c++) {
        valid = valid && *c >= ' ' && *c <= '~';
    }
    return valid || fail(error, ERROR_MALFORMED, "Idempotency-Key: use up to %d ASCII characters",
                         MAX_IDEMPOTENCY_KEY);
}

Buffer *reply_object(Request *request, int status) {
    Buffer *out = request_reply(request, status);
    emit_object(out, NULL);
    return out;
}

void reply_dossier(Request *request, int status, const Dossier *dossier) {
    Buffer *out = reply_object(request, status);
    submission_emit(&dossier->submission, dossier->competition.problem, &dossier->roster, out);
    emit_object_end(out);
}

void reply_name_file(Request *request, const char *format, ...) {
    char name[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    char value[sizeof name + 32];
    snprintf(value, sizeof value, "attachment; filename=\"%s\"", name);
    exchange_add_header(request->exchange, "Content-Disposition", value);
}

bool reply_quota(Request *request, const Competition *competition, Error *error) {
    if (competition->daily_quota == NO_QUOTA && competition->total_quota == NO_QUOTA) {
        return true;
    }
    Quota quota;
    if (!quota_read(&request->context, competition, &quota, error)) {
        return false;
    }
    bool daily_binds = quota.total_left == NO_QUOTA ||
                       (quota.daily_left != NO_QUOTA && quota.daily_left < quota.total_left);
    char left[24];
    snprintf(left, sizeof left, "%" PRId64, daily_binds ? quota.daily_left : quota.total_left);
    exchange_add_header(request->exchange, "Quota-Remaining", left);
    if (daily_binds) {
        exchange_add_header(request->exchange, "Quota-Reset", instant_format(quota.resets_at).text);
    }
    return true;
}
