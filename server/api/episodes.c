// The routes of an open episode or batch: step, reset, read and delete.
#include "server/api/episode_state.h"
#include "server/api/noise_fields.h"
#include "server/api/simulator.h"
#include "server/api/step_fields.h"
#include "server/metrics.h"
#include "server/rules/live.h"

#include <stdlib.h>

enum {
    MAX_POLL_EPISODES = 2048,
};

// Runs with the batch locked.
typedef bool BatchAction(Request *request, Batch *batch, Error *error);

// Takes the lock, unless a polling thread would be kept for long.
static bool lock_or_move(Request *request, Batch *batch) {
    if (episodes_size(batch->episodes) <= MAX_POLL_EPISODES &&
        pthread_mutex_trylock(&batch->lock) == 0) {
        return true;
    }
    return !exchange_moves_to(request->exchange, LANE_QUICK) &&
           pthread_mutex_lock(&batch->lock) == 0;
}

// What a request must pass to act on the episodes of a live attempt. Runs with the batch locked.
typedef bool LiveCheck(Context *context, const Batch *batch, Error *error);

// If there is no such batch either, the error stays as it is.
static bool with_live_batch(Request *request, LiveCheck *check, BatchAction *action, Error *error) {
    BatchStore *store = request->app->live_batches;
    Error unknown;
    Batch *batch = batch_find(store, request->path_values[0], &unknown);
    if (!batch) {
        return false;
    }
    bool ok = true;
    if (!exchange_moves_to(request->exchange, LANE_QUICK)) {
        pthread_mutex_lock(&batch->lock);
        ok = request_identify(request, error) && check(&request->context, batch, error) &&
             action(request, batch, error);
        pthread_mutex_unlock(&batch->lock);
    }
    batch_release(store, batch);
    return ok;
}

static bool with_batch(Request *request, LiveCheck *check, BatchAction *action, Error *error) {
    Batch *batch = batch_find(request->app->batches, request->path_values[0], error);
    if (!batch) {
        return with_live_batch(request, check, action, error);
    }
    bool ok = true;
    if (lock_or_move(request, batch)) {
        ok = action(request, batch, error);
        pthread_mutex_unlock(&batch->lock);
    }
    batch_release(request->app->batches, batch);
    return ok;
}

static bool take_step(Request *request, Batch *batch, const StepRequest *step, Error *error) {
    if (!episodes_check(batch->episodes, step->nodes, error)) {
        return false;
    }
    Step *steps = allocate((size_t)step->count, sizeof *steps, error);
    if (!steps) {
        return false;
    }
    if (step->noise) {
        steps[0] = episodes_step_on(batch->episodes, step->nodes[0], step->noise);
    } else {
        episodes_step(batch->episodes, step->nodes, steps);
    }
    Buffer *out = step_reply_start(request, step);
    step_reply_emit(out, step, episodes_all(batch->episodes), steps);
    free(steps);
    if (step->seq >= 0) {
        step_history_add(&batch->history, step->seq, step->checksum, buffer_slice(out));
    }
    int taken = 0;
    for (int i = 0; i < step->count; i++) {
        taken += step->nodes[i] != 0;
    }
    metrics_add(request->app->metrics, COUNTER_STEPS, taken);
    return true;
}

static bool step_batch(Request *request, Batch *batch, Error *error) {
    StepRequest step;
    Slice earlier = {0};
    bool ok = step_request_read(request, &step, error) && step_request_check(&step, batch, error) &&
              (step.seq < 0 ||
               step_history_find(&batch->history, step.seq, step.checksum, &earlier, error));
    if (ok && earlier.data) {
        buffer_append(step_reply_start(request, &step), earlier.data, earlier.size);
    } else {
        ok = ok && take_step(request, batch, &step, error);
    }
    step_request_free(&step);
    return ok;
}

static void reply_state(Request *request, const Batch *batch, bool with_tours,
                        const Mt19937 *stream) {
    Buffer *out = request_reply(request, 200);
    emit_object(out, NULL);
    episode_state_emit(out, batch, with_tours);
    if (stream) {
        noise_stream_emit(out, stream);
    }
    emit_object_end(out);
}

static bool reset_batch(Request *request, Batch *batch, Error *error) {
    const json_t *body = request_json(request, "seq", error);
    int64_t seq = -1;
    if (!body || !field_int(body, "seq", 0, INT64_MAX, &seq, error)) {
        return false;
    }
    if (seq < 0 || seq != batch->reset_seq) {
        episodes_reset(batch->episodes);
        step_history_free(&batch->history);
        batch->resets++;
        batch->reset_seq = seq;
    }
    reply_state(request, batch, batch->single, NULL);
    return true;
}

static bool show_batch(Request *request, Batch *batch, Error *error) {
    bool stream_wanted = false;
    if (!query_bool(request, "stream", &stream_wanted, error)) {
        return false;
    }
    const Mt19937 *stream = stream_wanted ? episodes_stream(batch->episodes, 0) : NULL;
    if (stream_wanted && (!stream || episodes_size(batch->episodes) > 1)) {
        return fail(error, ERROR_INVALID, "stream: only a lone numpy episode has one to show");
    }
    if (batch->single || !exchange_moves_to(request->exchange, LANE_QUICK)) {
        reply_state(request, batch, true, stream);
    }
    return true;
}

static bool delete_batch(Request *request, Batch *batch, Error *error) {
    (void)error;
    batch_close(request->app->batches, batch);
    reply_state(request, batch, batch->single, NULL);
    return true;
}

bool episode_step_post(Request *request, Error *error) {
    return with_batch(request, live_check_step, step_batch, error);
}

bool episode_reset_post(Request *request, Error *error) {
    return with_batch(request, live_refuse_undoing, reset_batch, error);
}

bool episode_get(Request *request, Error *error) {
    return with_batch(request, live_check_read, show_batch, error);
}

bool episode_delete(Request *request, Error *error) {
    return with_batch(request, live_refuse_undoing, delete_batch, error);
}
