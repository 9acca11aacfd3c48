#include "server/api/step_fields.h"

#include <limits.h>
#include <stdlib.h>
#include <strings.h>
#include <zlib.h>

enum {
    MAX_PLAIN_DIGITS = 9, // so that no number overflows
    MAX_NOISE = 100,
};

// The plain reader takes only what it is sure of, and leaves all else, errors included, to Jansson.
// It works on text that ends with a NUL. Its steps return where they stopped, or NULL to give up.

static const char *skip_space(const char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r') {
        at++;
    }
    return at;
}

static const char *take(const char *at, const char *token) {
    size_t length = strlen(token);
    return at && strncmp(at, token, length) == 0 ? skip_space(at + length) : NULL;
}

static inline const char *take_number(const char *at, int *value) {
    const char *start = at;
    unsigned number = 0;
    for (; *at >= '0' && *at <= '9'; at++) {
        number = 10 * number + (unsigned)(*at - '0');
    }
    *value = (int)(number & INT_MAX);
    bool plain = at > start && at - start <= MAX_PLAIN_DIGITS && (*start != '0' || at == start + 1);
    return plain ? skip_space(at) : NULL;
}

static const char *take_nodes(const char *at, StepRequest *step) {
    for (at = take(at, "["); at; at = skip_space(at + 1)) {
        at = take_number(at, &step->nodes[step->count++]);
        if (!at || *at != ',') {
            break;
        }
    }
    return take(at, "]");
}

static const char *take_column(const char *at, StepRequest *step) {
    for (int i = 0; *at == '"' && step_column_names[i]; i++) {
        size_t length = strlen(step_column_names[i]);
        if (strncmp(at + 1, step_column_names[i], length) == 0) {
            step->columns |= 1U << i;
            return take(at + 1 + length, "\"");
        }
    }
    return NULL;
}

static const char *take_columns(const char *at, StepRequest *step) {
    for (at = take(at, "["); at; at = skip_space(at + 1)) {
        at = take_column(at, step);
        if (!at || *at != ',') {
            break;
        }
    }
    return take(at, "]");
}

static const char *take_member(const char *at, StepRequest *step) {
    const char *value = take(take(at, "\"node\""), ":");
    if (value && step->count == 0) {
        return take_number(value, &step->nodes[step->count++]);
    }
    value = take(take(at, "\"nodes\""), ":");
    if (value && step->count == 0) {
        step->as_arrays = true;
        return take_nodes(value, step);
    }
    value = take(take(at, "\"seq\""), ":");
    if (value && step->seq < 0) {
        int seq = 0;
        value = take_number(value, &seq);
        step->seq = seq;
        return value;
    }
    value = take(take(at, "\"fields\""), ":");
    return value && step->columns == 0 ? take_columns(value, step) : NULL;
}

static bool read_plain(Slice body, StepRequest *step) {
    const char *at = take(skip_space(body.data), "{");
    for (; at; at = skip_space(at + 1)) {
        at = take_member(at, step);
        if (!at || *at != ',') {
            break;
        }
    }
    return take(at, "}") == body.data + body.size && step->count > 0;
}

static bool read_nodes(const json_t *body, StepRequest *step, Error *error) {
    const json_t *nodes = field_find(body, "nodes");
    if (!nodes == !field_find(body, "node")) {
        return fail(error, ERROR_MALFORMED, "give either \"node\" or, for a batch, \"nodes\"");
    }
    if (nodes && !json_is_array(nodes)) {
        return fail(error, ERROR_MALFORMED, "nodes: expected an array, found %s",
                    value_type_name(nodes));
    }
    step->as_arrays = nodes != NULL;
    step->count = nodes ? (int)json_array_size(nodes) : 1;
    for (int i = 0; i < step->count; i++) {
        const json_t *json = nodes ? json_array_get(nodes, (size_t)i) : field_find(body, "node");
        int64_t node = 0;
        if (!value_int(json, INT_MIN, INT_MAX, &node, error)) {
            return nodes ? fail_at(error, "nodes[%d]", i) : fail_at(error, "node");
        }
        step->nodes[i] = (int)node;
    }
    return true;
}

static bool read_columns(const json_t *names, StepRequest *step, Error *error) {
    if (names && json_array_size(names) == 0) {
        return fail(error, ERROR_MALFORMED, "fields: expected an array of one or more names");
    }
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        int column = 0;
        if (!choice_find(name ? name : "", step_column_names, &column, error)) {
            return fail_at(error, "fields[%zu]", i);
        }
        step->columns |= 1U << column;
    }
    return true;
}

static bool read_noise(const json_t *body, StepRequest *step, Error *error) {
    int64_t noise = 0;
    if (!field_int(body, "noise", 1, MAX_NOISE, &noise, error)) {
        return false;
    }
    step->noise = (int)noise;
    return !noise || !step->as_arrays ||
           fail(error, ERROR_MALFORMED, "noise: it goes with \"node\", not \"nodes\"");
}

static uint32_t checksum_of(const StepRequest *step) {
    const int options[] = {step->noise, step->binary};
    uLong start = crc32_z(0, (const Bytef *)options, sizeof options);
    return (uint32_t)crc32_z(start, (const Bytef *)step->nodes, (size_t)step->count * sizeof(int));
}

bool step_request_read(Request *request, StepRequest *step, Error *error) {
    *step = (StepRequest){.seq = -1};
    Slice text;
    if (!spool_view(exchange_body(request->exchange), &text, error)) {
        return false;
    }
    step->nodes = allocate(text.size / 2 + 1, sizeof(int), error); // a node takes two bytes or more
    if (!step->nodes) {
        return false;
    }
    if (!read_plain(text, step)) {
        *step = (StepRequest){.nodes = step->nodes, .seq = -1};
        const json_t *body = request_json(request, "node nodes noise seq fields", error);
        if (!body || !read_nodes(body, step, error) || !read_noise(body, step, error) ||
            !field_int(body, "seq", 0, INT64_MAX, &step->seq, error) ||
            !read_columns(field_find(body, "fields"), step, error)) {
            return false;
        }
    }
    step->columns = step->columns ? step->columns : UINT_MAX;
    const char *accepted = exchange_header(request->exchange, "Accept");
    step->binary = accepted && strcasecmp(accepted, STEP_BINARY_TYPE) == 0;
    step->checksum = step->seq >= 0 ? checksum_of(step) : 0;
    return true;
}

void step_request_free(StepRequest *step) {
    free(step->nodes);
}

bool step_request_check(StepRequest *step, const Batch *batch, Error *error) {
    if (step->noise && batch->seal) {
        return fail(error, ERROR_INVALID, "noise: in an attempt, only the server draws it");
    }
    int size = episodes_size(batch->episodes);
    if (step->count != size) {
        return fail(error, ERROR_INVALID,
                    "nodes: the batch has %d episodes and needs as many nodes, not %d", size,
                    step->count);
    }
    if (step->as_arrays || step->nodes[0] != 0) {
        return true;
    }
    const Instance *instance = episodes_instance(batch->episodes, 0);
    step->nodes[0] = episodes_depot_in_batch(instance);
    return instance->problem->stepper->depot == 0 ||
           fail(error, ERROR_INVALID,
                "unknown node 0 (nodes are numbered from 1, the depot, to %d)", instance->n_nodes);
}
