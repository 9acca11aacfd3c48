#include "client/command/request.h"

#include "base/emit.h"
#include "base/fields.h"

#include <stdio.h>

// Valid until `scratch` changes.
static const char *as_text(const json_t *value, Buffer *scratch) {
    if (json_is_string(value)) {
        return json_string_value(value);
    }
    buffer_clear(scratch);
    emit_tree(scratch, NULL, value);
    return buffer_slice(scratch).data;
}

// Fills in each {name} of the pattern, and takes it out of `values`.
static void write_path(Buffer *path, const char *pattern, json_t *values, Buffer *scratch) {
    for (const char *open = strchr(pattern, '{'); open; open = strchr(pattern, '{')) {
        size_t length = strcspn(open + 1, "}");
        buffer_append(path, pattern, (size_t)(open - pattern));
        path_append_segment(path, as_text(json_object_getn(values, open + 1, length), scratch));
        json_object_deln(values, open + 1, length);
        pattern = open + length + 2;
    }
    buffer_append_text(path, pattern);
}

static void write_query(Buffer *path, json_t *values, Buffer *scratch) {
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (values, name, value) {
        path_append_query(path, name, as_text(value, scratch));
    }
}

static bool send_route(Client *client, const char *route, const json_t *values,
                       ClientRequest request, Buffer *reply, Error *error) {
    char method[8];
    int length = (int)strcspn(route, " ");
    snprintf(method, sizeof method, "%.*s", length, route);
    bool reads = strcmp(method, "GET") == 0;
    json_t *unused = values ? json_copy((json_t *)values) : json_object();
    Buffer path = {.failed = !unused};
    Buffer scratch = {0};
    Buffer body = {0};
    write_path(&path, route + length + 1, unused, &scratch);
    if (reads || request.upload) {
        write_query(&path, unused, &scratch);
    } else if (json_object_size(unused)) {
        emit_tree(&body, NULL, unused);
    }
    request.method = method;
    request.path = path.data;
    request.body = buffer_slice(&body);
    request.retry = reads ? RETRY_FREELY : RETRY_NEVER;
    bool ok = buffer_check(&path, error) && buffer_check(&body, error) &&
              client_send(client, &request, reply, error);
    json_decref(unused);
    buffer_free(&path);
    buffer_free(&scratch);
    buffer_free(&body);
    return ok;
}

json_t *request_send_route(Client *client, const char *route, const json_t *values,
                           const Spool *upload, Error *error) {
    Buffer body = {0};
    json_t *reply =
        send_route(client, route, values, (ClientRequest){.upload = upload}, &body, error)
            ? client_parse_reply(client, buffer_slice(&body), error)
            : NULL;
    buffer_free(&body);
    return reply;
}

bool request_download(Client *client, const char *route, const json_t *values, Spool *file,
                      Error *error) {
    Buffer refusal = {0};
    bool ok = send_route(client, route, values, (ClientRequest){.download = file}, &refusal, error);
    buffer_free(&refusal);
    return ok;
}

json_t *request_send(const Invocation *invocation, Error *error) {
    const Command *command = invocation->command;
    json_t *values = fields_parse(slice_of(command->body ? command->body : ""), error);
    if (!values) {
        return NULL;
    }
    json_object_update(values, invocation->values);
    json_t *reply = request_send_route(invocation->client, command->route, values, NULL, error);
    json_decref(values);
    return reply;
}
