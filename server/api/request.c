#include "server/api/request.h"

#include "base/number.h"
#include "server/limits.h"

#include <inttypes.h>

// Counts without parsing, because parsing is what would take the memory.
static bool check_value_count(Slice body, Error *error) {
    size_t values = 0;
    size_t containers = 0;
    bool quoted = false;
    for (size_t i = 0; body.size > MAX_JSON_CONTAINERS && i < body.size; i++) {
        char c = body.data[i];
        i += quoted && c == '\\';
        quoted ^= c == '"';
        values += !quoted && c == ',';
        containers += !quoted && (c == '[' || c == '{');
    }
    return (values < MAX_JSON_VALUES && containers <= MAX_JSON_CONTAINERS) ||
           fail(error, ERROR_TOO_LARGE,
                "the body is past the limit of %d JSON values, or of %d arrays and objects",
                MAX_JSON_VALUES, MAX_JSON_CONTAINERS);
}

json_t *request_json(Request *request, const char *known, Error *error) {
    Slice body;
    if (!request->body && spool_view(exchange_body(request->exchange), &body, error) &&
        check_value_count(body, error)) {
        request->body = fields_parse(body, error);
    }
    return request->body && fields_only(request->body, known, error) ? request->body : NULL;
}

Buffer *request_reply(Request *request, int status) {
    return exchange_reply(request->exchange, status, "application/json");
}

bool request_moves_for(Request *request, double work) {
    Lane lane = work <= MAX_POLL_WORK ? LANE_POLL : work <= MAX_QUICK_WORK ? LANE_QUICK : LANE_BULK;
    return exchange_moves_to(request->exchange, lane);
}

bool query_int(const Request *request, const char *name, int64_t least, int64_t most,
               int64_t *value, Error *error) {
    const char *text = exchange_query(request->exchange, name);
    if (!text) {
        return true;
    }
    if (!number_parse_int(slice_of(text), value)) {
        return fail(error, ERROR_MALFORMED, "%s: expected a whole number, found \"%.64s\"", name,
                    text);
    }
    return (*value >= least && *value <= most) ||
           fail(error, ERROR_INVALID, "%s: %" PRId64 " is not between %" PRId64 " and %" PRId64,
                name, *value, least, most);
}

bool query_number(const Request *request, const char *name, double *value, Error *error) {
    const char *text = exchange_query(request->exchange, name);
    return !text || number_parse(slice_of(text), value) ||
           fail(error, ERROR_MALFORMED, "%s: expected a number, found \"%.64s\"", name, text);
}

bool query_bool(const Request *request, const char *name, bool *value, Error *error) {
    const char *text = exchange_query(request->exchange, name);
    if (!text) {
        return true;
    }
    *value = !*text || fields_list_has("true True TRUE 1 yes", text);
    return *value || fields_list_has("false False FALSE 0 no", text) ||
           fail(error, ERROR_MALFORMED, "%s: expected true or false, found \"%.64s\"", name, text);
}

bool query_choice(const Request *request, const char *name, const char *const *choices, int *index,
                  Error *error) {
    const char *text = exchange_query(request->exchange, name);
    return !text || choice_find(text, choices, index, error) || fail_at(error, "%s", name);
}
