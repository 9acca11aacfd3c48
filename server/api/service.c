// The service's own routes: health, limits and metrics.
#include "server/api/simulator.h"
#include "server/batches.h"
#include "server/limits.h"
#include "server/metrics.h"

bool health_get(Request *request, Error *error) {
    const App *app = request->app;
    if (app->draining || !app->present) {
        return fail(error, ERROR_UNAVAILABLE, "the server %s %s", app->name.text,
                    app->draining ? "is stopping" : "has lost its database");
    }
    Buffer *out = request_reply(request, 200);
    emit_object(out, NULL);
    emit_string(out, "status", "ok");
    emit_string(out, "server", app->name.text);
    emit_string(out, "version", TOURNEY_VERSION);
    emit_int(out, "scorer_version", SCORER_VERSION);
    emit_array(out, "problems");
    for (int i = 0; problems[i]; i++) {
        emit_string(out, NULL, problems[i]->name);
    }
    emit_array_end(out);
    emit_object_end(out);
    return true;
}

bool limits_get(Request *request, Error *error) {
    (void)error;
    BatchLimits batches = batch_store_limits(request->app->batches);
    Buffer *out = request_reply(request, 200);
    emit_object(out, NULL);
    emit_int(out, "nodes", MAX_GENERATED_NODES);
    emit_int(out, "samples", MAX_SAMPLES);
    emit_number(out, "work", MAX_WORK);
    emit_int(out, "tours", MAX_TOURS);
    emit_int(out, "batch_size", MAX_BATCH_SIZE);
    emit_int(out, "batch_instances", MAX_BATCH_INSTANCES);
    emit_int(out, "open_episodes", batches.max_episodes);
    emit_int(out, "episode_memory_bytes", (int64_t)batches.max_bytes);
    emit_int(out, "episode_idle_seconds", batches.idle_seconds);
    emit_int(out, "json_body_bytes", MAX_JSON_BODY);
    emit_int(out, "json_values", MAX_JSON_VALUES);
    emit_int(out, "file_body_bytes", MAX_FILE_BODY);
    emit_object_end(out);
    return true;
}

bool metrics_get(Request *request, Error *error) {
    (void)error;
    Buffer *out =
        exchange_reply(request->exchange, 200, "text/plain; version=0.0.4; charset=utf-8");
    metrics_write(request->app->metrics, out);
    BatchUsage usage = batch_store_usage(request->app->batches);
    metrics_write_gauge(out, "tourney_open_episodes", "Episodes held in memory.",
                        (double)usage.episodes);
    metrics_write_gauge(out, "tourney_episode_memory_bytes", "Memory set aside for them.",
                        (double)usage.bytes);
    return true;
}
