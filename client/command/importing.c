#include "client/command/importing.h"

#include "client/command/output.h"
#include "client/command/request.h"

static json_t *send_about(Client *client, const char *route, const json_t *competition,
                          const Spool *upload, Error *error) {
    json_t *values = json_pack("{sO}", "id", json_object_get(competition, "id"));
    json_t *reply = request_send_route(client, route, values, upload, error);
    json_decref(values);
    return reply;
}

bool import_competition(Client *client, json_t *rules, const Spool *archive, json_t *created,
                        Error *error) {
    json_t *competition = request_send_route(client, "POST /v1/competitions", rules, NULL, error);
    json_decref(rules);
    if (json_array_append_new(created, competition) != 0) {
        return false;
    }
    json_t *added =
        send_about(client, "POST /v1/competitions/{id}/instances", competition, archive, error);
    json_object_set_new(
        competition, "instance_count",
        json_integer((json_int_t)json_array_size(json_object_get(added, "instances"))));
    json_decref(added);
    return added != NULL;
}

bool import_finish(const Invocation *invocation, json_t *created, bool ok, Error *error) {
    Error ignored; // the first failure is the one to report
    for (size_t i = 0; !ok && i < json_array_size(created); i++) {
        json_decref(send_about(invocation->client, "DELETE /v1/competitions/{id}",
                               json_array_get(created, i), NULL, &ignored));
    }
    ok = ok && output_packed(invocation, json_pack("{sO}", "competitions", created), error);
    json_decref(created);
    return ok;
}
