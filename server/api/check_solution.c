#include "base/parallel.h"
#include "server/api/instance_ref.h"
#include "server/api/noise_fields.h"
#include "server/api/simulator.h"
#include "server/limits.h"
#include "server/metrics.h"

#include <stdlib.h>

enum {
    WORK_PER_REPORTED_NODE = 2000, // with `exact`; it also bounds the size of a reply
    MAX_REPORTED_NODES = 200000,
};

typedef struct {
    Solution solution;
    Buffer result;
} Entry;

typedef struct {
    Instance *instance;
    NoiseFields noise;
    Sampling sampling;
    bool many; // sent as "tours"
    size_t count;
    Entry *entries;
    atomic_bool failed;
    Error failure;
} Check;

static bool read_sampling(const json_t *body, Check *check, Error *error) {
    bool stochastic = check->instance->problem->stochastic;
    Sampling *sampling = &check->sampling;
    *sampling = (Sampling){.samples = stochastic};
    if (!noise_fields_read(body, &check->noise, error) ||
        !field_bool(body, "exact", &sampling->exact, error) ||
        !field_bool(body, "brief", &sampling->brief, error) ||
        !field_int(body, "samples", !sampling->exact, MAX_SAMPLES, &sampling->samples, error) ||
        !field_int(body, "skip", 0, MAX_SAMPLES, &sampling->skip, error)) {
        return false;
    }
    sampling->rng = check->noise.rng;
    sampling->seed = check->noise.seed;
    return true;
}

static bool read_entry(const Check *check, const json_t *json, Entry *entry, Error *error) {
    return solution_from_json(&entry->solution, json, error) &&
           check->instance->problem->validate(check->instance, &entry->solution, error);
}

static bool read_entries(const json_t *body, Check *check, Error *error) {
    const json_t *tours = field_find(body, "tours");
    const char *lone = field_find(body, "routes") ? "routes" : "tour";
    if (!!tours + !!field_find(body, "tour") + !!field_find(body, "routes") != 1) {
        return fail(error, ERROR_MALFORMED,
                    "give exactly one of \"tour\", \"tours\" and \"routes\"");
    }
    if (tours && !json_is_array(tours)) {
        return fail(error, ERROR_MALFORMED, "tours: expected an array of tours, found %s",
                    value_type_name(tours));
    }
    size_t count = tours ? json_array_size(tours) : 1;
    if (count > MAX_TOURS) {
        return fail(error, ERROR_TOO_LARGE, "tours: %zu is past the limit of %d", count, MAX_TOURS);
    }
    check->many = tours != NULL;
    check->entries = allocate(count, sizeof(Entry), error);
    if (!check->entries) {
        return false;
    }
    check->count = count;
    if (!tours) {
        return read_entry(check, field_find(body, lone), check->entries, error) ||
               fail_at(error, "%s", lone);
    }
    for (size_t i = 0; i < count; i++) {
        if (!read_entry(check, json_array_get(tours, i), &check->entries[i], error)) {
            return fail_at(error, "tours[%zu]", i);
        }
    }
    return true;
}

static bool measure_work(const Check *check, double *work, Error *error) {
    bool detailed = check->sampling.exact && !check->sampling.brief;
    size_t reported = 0;
    *work = 0;
    for (const Entry *entry = check->entries; entry < check->entries + check->count; entry++) {
        *work +=
            check->instance->problem->cost(check->instance, &entry->solution, &check->sampling);
        reported += detailed ? entry->solution.nodes.size / sizeof(int) : 0;
    }
    if (reported > MAX_REPORTED_NODES) {
        return fail(error, ERROR_TOO_LARGE,
                    "tours: the limit on per-node detail is %d nodes, not %zu; set brief",
                    MAX_REPORTED_NODES, reported);
    }
    *work += WORK_PER_REPORTED_NODE * (double)reported;
    return *work <= MAX_WORK || fail(error, ERROR_TOO_LARGE,
                                     "samples x legs: the work of %.3g legs is past the limit of "
                                     "%.3g (a numpy leg counts "
                                     "as 10); ask for fewer samples or tours",
                                     *work, MAX_WORK);
}

static void report_sampling(const Check *check, const Sampling *sampling, bool seeded,
                            Buffer *out) {
    emit_int(out, "samples", sampling->samples);
    if (seeded) {
        emit_int(out, "seed", (int64_t)sampling->seed);
    } else {
        emit_null(out, "seed");
    }
    emit_string(out, "rng", rng_names[sampling->rng]);
    if (check->noise.stream_wanted) {
        noise_stream_emit(out, sampling->stream);
    }
}

static void score_entry(void *context, size_t index, int worker) {
    (void)worker;
    Check *check = context;
    const Instance *instance = check->instance;
    Sampling sampling = check->sampling;
    bool continued = noise_fields_continue(&check->noise, instance);
    bool seeded = !continued && !check->noise.stream_given;
    Mt19937 stream;
    if (!seeded) {
        stream = continued ? *instance->generator_stream : check->noise.stream;
    } else if (check->noise.stream_wanted) {
        mt19937_seed(&stream, (uint32_t)sampling.seed);
    }
    sampling.stream = !seeded || check->noise.stream_wanted ? &stream : NULL;

    Entry *entry = &check->entries[index];
    Evaluation evaluation;
    Error error;
    emit_object(&entry->result, NULL);
    bool ok = instance->problem->evaluate(instance, &entry->solution, &sampling, &evaluation,
                                          &entry->result, &error);
    if (instance->problem->stochastic || sampling.samples > 0) {
        report_sampling(check, &sampling, seeded, &entry->result);
    }
    emit_object_end(&entry->result);
    if (!(ok && buffer_check(&entry->result, &error)) && !atomic_exchange(&check->failed, true)) {
        check->failure = error;
    }
}

static bool score_entries(Request *request, Check *check, Error *error) {
    int threads = exchange_lane(request->exchange) == LANE_BULK ? request->app->scoring_threads : 1;
    // Many tours share the threads out; few take all of them in turn.
    bool across_tours = check->count >= 4 * (size_t)threads || check->sampling.rng == RNG_NUMPY;
    check->sampling.threads = across_tours ? 1 : threads;
    parallel_for(across_tours ? threads : 1, check->count, score_entry, check);
    if (check->failed) {
        *error = check->failure;
        return false;
    }
    metrics_add(request->app->metrics, COUNTER_TOURS, (int64_t)check->count);
    metrics_add(request->app->metrics, COUNTER_SAMPLES,
                (int64_t)check->count * check->sampling.samples);
    return true;
}

static void reply_results(Request *request, const Check *check) {
    Buffer *out = request_reply(request, 200);
    if (check->many) {
        emit_object(out, NULL);
        emit_array(out, "results");
    }
    for (size_t i = 0; i < check->count; i++) {
        emit_raw(out, NULL, buffer_slice(&check->entries[i].result));
    }
    if (check->many) {
        emit_array_end(out);
        emit_object_end(out);
    }
}

static bool run_check(Request *request, const json_t *body, Check *check, Error *error) {
    double work = 0;
    if (!read_sampling(body, check, error) || !read_entries(body, check, error) ||
        !measure_work(check, &work, error)) {
        return false;
    }
    if (request_moves_for(request, work)) {
        return true;
    }
    if (!score_entries(request, check, error)) {
        return false;
    }
    reply_results(request, check);
    return true;
}

bool check_solution_post(Request *request, Error *error) {
    const json_t *body = request_json(
        request, "instance tour tours routes samples seed rng skip exact brief stream", error);
    if (!body || !field_require(body, "instance", error)) {
        return false;
    }
    const json_t *reference = field_find(body, "instance");
    if (request_moves_for(request, instance_ref_work(request, reference))) {
        return true;
    }
    Check check = {.instance = instance_ref_resolve(request, reference, error)};
    if (!check.instance) {
        return fail_at(error, "instance");
    }
    bool ok = run_check(request, body, &check, error);
    for (size_t i = 0; i < check.count; i++) {
        solution_free(&check.entries[i].solution);
        buffer_free(&check.entries[i].result);
    }
    free(check.entries);
    instance_release(check.instance);
    return ok;
}
