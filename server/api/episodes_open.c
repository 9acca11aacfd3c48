// POST /v1/episodes: opens an episode, or a batch of them.
#include "server/api/episode_state.h"
#include "server/api/instance_ref.h"
#include "server/api/noise_fields.h"
#include "server/api/resources.h"
#include "server/api/simulator.h"
#include "server/limits.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    WORK_PER_EPISODE = 250,
    WORK_PER_STREAM = 2500,
};

typedef struct {
    const json_t *references; // an array, or NULL for the one in `reference`
    const json_t *reference;
    int instance_count;
    int64_t count;
    bool replay;
    NoiseFields noise;
} Opening;

static const json_t *reference_at(const Opening *opening, int i) {
    return opening->references ? json_array_get(opening->references, (size_t)i)
                               : opening->reference;
}

static bool read_references(const json_t *body, Opening *opening, Error *error) {
    opening->references = field_find(body, "instances");
    opening->reference = field_find(body, "instance");
    if (!opening->references == !opening->reference) {
        return fail(error, ERROR_MALFORMED, "give either \"instance\" or \"instances\"");
    }
    size_t count = opening->references ? json_array_size(opening->references) : 1;
    if (count == 0) {
        return fail(error, ERROR_MALFORMED,
                    "instances: expected an array of one or more instances");
    }
    opening->instance_count = (int)count;
    return count <= MAX_BATCH_INSTANCES ||
           fail(error, ERROR_TOO_LARGE, "instances: %zu is past the limit of %d", count,
                MAX_BATCH_INSTANCES);
}

static bool read_opening(const json_t *body, Opening *opening, Error *error) {
    opening->count = 1;
    if (!read_references(body, opening, error) ||
        !field_int(body, "count", 1, INT64_MAX, &opening->count, error) ||
        !field_bool(body, "replay", &opening->replay, error) ||
        !noise_fields_read(body, &opening->noise, error)) {
        return false;
    }
    if (opening->count > MAX_BATCH_SIZE / opening->instance_count) {
        return fail(error, ERROR_TOO_LARGE,
                    "count: %" PRId64
                    " episodes of each of %d instances is past the limit of %d in "
                    "a batch",
                    opening->count, opening->instance_count, MAX_BATCH_SIZE);
    }
    return !opening->replay || opening->noise.rng == RNG_NUMPY ||
           fail(error, ERROR_INVALID, "replay: it needs \"rng\": \"numpy\"");
}

static bool measure_work(const Request *request, const Opening *opening, double *work,
                         Error *error) {
    double each = opening->noise.rng == RNG_NUMPY ? WORK_PER_STREAM : WORK_PER_EPISODE;
    *work = each * (double)opening->count * opening->instance_count;
    bool stored = false;
    for (int i = 0; i < opening->instance_count; i++) {
        const json_t *reference = reference_at(opening, i);
        *work += stored && json_is_string(reference) ? 0 : instance_ref_work(request, reference);
        stored = stored || json_is_string(reference);
    }
    return *work <= MAX_WORK ||
           fail(error, ERROR_TOO_LARGE,
                "instances: generating them is past the limit on one request's work; open fewer");
}

static bool resolve_one(Request *request, const Opening *opening, Instance **instances, int i,
                        Error *error) {
    instances[i] = instance_ref_resolve(request, reference_at(opening, i), error);
    if (!instances[i]) {
        return false;
    }
    const Problem *problem = instances[i]->problem;
    if (!problem->stepper) {
        return fail(error, ERROR_INVALID, "%s cannot be played in episodes", problem->name);
    }
    return problem == instances[0]->problem ||
           fail(error, ERROR_INVALID, "a batch holds one problem, not %s and %s",
                instances[0]->problem->name, problem->name);
}

static bool open_batch(Request *request, const Opening *opening, Instance **instances,
                       Error *error) {
    const NoiseFields *noise = &opening->noise;
    size_t bytes = 0;
    int continued = 0;
    for (int i = 0; i < opening->instance_count; i++) {
        if (!resolve_one(request, opening, instances, i, error)) {
            return opening->references ? fail_at(error, "instances[%d]", i)
                                       : fail_at(error, "instance");
        }
        continued += noise_fields_continue(noise, instances[i]);
        bytes += instances[i]->bytes;
        if (bytes > batch_store_limits(request->app->batches).max_bytes) {
            return fail(error, ERROR_TOO_LARGE,
                        "instances: they pass the limit on episodes' memory");
        }
    }
    EpisodesPlan plan = {
        .instances = instances,
        .instance_count = opening->instance_count,
        .count = (int)opening->count,
        .noise = {noise->rng, noise->seed, noise->stream_given ? &noise->stream : NULL,
                  continued > 0, opening->replay},
    };
    Batch *batch = batch_open(request->app->batches, &plan, request->accounts, error);
    if (!batch) {
        return false;
    }
    pthread_mutex_lock(&batch->lock);
    batch->single = !opening->references && !field_find(request->body, "count");
    batch->has_seed = !noise->stream_given && continued < opening->instance_count;
    Buffer *out = request_reply(request, 201);
    emit_object(out, NULL);
    episode_state_emit(out, batch, batch->single);
    emit_object_end(out);
    pthread_mutex_unlock(&batch->lock);
    batch_release(request->app->batches, batch);
    return true;
}

bool episodes_post(Request *request, Error *error) {
    const json_t *body =
        request_json(request, "instance instances count seed rng stream replay attempt", error);
    if (field_find(body, "attempt")) {
        return live_episodes_post(request, error);
    }
    Opening opening = {0};
    double work = 0;
    if (!body || !read_opening(body, &opening, error) ||
        !measure_work(request, &opening, &work, error)) {
        return false;
    }
    if (request_moves_for(request, work)) {
        return true;
    }
    Instance **instances = allocate((size_t)opening.instance_count, sizeof(Instance *), error);
    if (!instances) {
        return false;
    }
    bool ok = open_batch(request, &opening, instances, error);
    for (int i = 0; i < opening.instance_count; i++) {
        instance_release(instances[i]);
    }
    free(instances);
    return ok;
}
