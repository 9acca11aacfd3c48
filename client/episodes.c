#include "client/episodes.h"

#include "base/emit.h"
#include "client/step_reply.h"

#include <stdlib.h>

static void write_opening(Buffer *body, const EpisodeOptions *options) {
    emit_object(body, NULL);
    emit_array(body, "instances");
    for (int i = 0; i < options->instance_count; i++) {
        emit_raw(body, NULL, options->instances[i]);
    }
    emit_array_end(body);
    if (options->attempt.size) {
        emit_raw(body, "attempt", options->attempt);
    } else {
        emit_int(body, "count", options->count);
        emit_int(body, "seed", options->seed);
        if (options->replay) {
            emit_string(body, "rng", rng_names[RNG_NUMPY]);
            emit_bool(body, "replay", true);
        }
    }
    emit_object_end(body);
}

static bool read_opening(RemoteEpisodes *episodes, const json_t *reply, Error *error) {
    const char *id = json_string_value(json_object_get(reply, "id"));
    int size = (int)json_integer_value(json_object_get(reply, "size"));
    if (!id || size < 1) {
        return fail(error, ERROR_INTERNAL, "the server opened episodes without an id or a size");
    }
    buffer_append_text(&episodes->path, "/v1/episodes/");
    path_append_segment(&episodes->path, id);
    buffer_append_text(&episodes->path, "/step");
    episodes->states = allocate((size_t)size, sizeof(Episode), error);
    if (!episodes->states) {
        return false;
    }
    episodes->size = size;
    for (int i = 0; i < size; i++) {
        episodes->states[i].feasible = true;
    }
    return buffer_check(&episodes->path, error);
}

bool remote_episodes_open(RemoteEpisodes *episodes, Client *client, const EpisodeOptions *options,
                          Error *error) {
    *episodes = (RemoteEpisodes){.client = client, .in_attempt = options->attempt.size > 0};
    write_opening(&episodes->request, options);
    ClientRequest request = {"POST", "/v1/episodes", buffer_slice(&episodes->request),
                             .retry = RETRY_WITH_KEY};
    json_t *reply =
        buffer_check(&episodes->request, error) ? client_send_json(client, &request, error) : NULL;
    bool ok = reply && read_opening(episodes, reply, error);
    json_decref(reply);
    return ok;
}

bool remote_episodes_step(RemoteEpisodes *episodes, const int *nodes, Error *error) {
    Buffer *body = &episodes->request;
    buffer_clear(body);
    emit_object(body, NULL);
    emit_int(body, "seq", ++episodes->steps);
    emit_raw(body, "fields", slice_of(STEP_REPLY_FIELDS));
    emit_int_array(body, "nodes", nodes, (size_t)episodes->size);
    emit_object_end(body);
    ClientRequest request = {"POST", episodes->path.data, buffer_slice(body),
                             .retry = RETRY_FREELY};
    return buffer_check(body, error) &&
           client_send(episodes->client, &request, &episodes->reply, error) &&
           step_reply_read(buffer_slice(&episodes->reply).data, nodes, episodes->size,
                           episodes->states, error);
}

void remote_episodes_close(RemoteEpisodes *episodes) {
    if (episodes->path.size && !episodes->path.failed && !episodes->in_attempt) {
        buffer_commit(&episodes->path, strrchr(episodes->path.data, '/'));
        ClientRequest request = {"DELETE", episodes->path.data, .retry = RETRY_NEVER};
        Error ignored; // the server drops idle episodes by itself
        (void)!client_send(episodes->client, &request, &episodes->reply, &ignored);
    }
    free(episodes->states);
    buffer_free(&episodes->path);
    buffer_free(&episodes->request);
    buffer_free(&episodes->reply);
    *episodes = (RemoteEpisodes){0};
}
