#include "server/api/episode_state.h"

#include "base/emit.h"
#include "server/api/columns.h"

#include <stdlib.h>

static void emit_positions(Buffer *out, const Batch *batch, int depot) {
    if (!batch->single) {
        emit_array(out, "node");
    }
    for (int i = 0; i < episodes_size(batch->episodes); i++) {
        emit_int(out, batch->single ? "node" : NULL, episodes_all(batch->episodes)[i].at + depot);
    }
    if (!batch->single) {
        emit_array_end(out);
    }
}

static void emit_tour(Buffer *out, const char *key, const Episodes *episodes, int episode,
                      int depot) {
    int *nodes =
        malloc(((size_t)episodes_instance(episodes, episode)->n_nodes + 1) * sizeof *nodes);
    if (!nodes) {
        out->failed = true;
        return;
    }
    nodes[0] = depot;
    emit_int_array(out, key, nodes, (size_t)episodes_route(episodes, episode, nodes + 1) + 1);
    free(nodes);
}

static void emit_tours(Buffer *out, const Batch *batch, int depot) {
    if (batch->single) {
        emit_tour(out, "tour", batch->episodes, 0, depot);
        return;
    }
    emit_array(out, "tour");
    for (int i = 0; i < episodes_size(batch->episodes); i++) {
        emit_tour(out, NULL, batch->episodes, i, depot);
    }
    emit_array_end(out);
}

void episode_state_emit(Buffer *out, const Batch *batch, bool with_tours) {
    const Problem *problem = episodes_instance(batch->episodes, 0)->problem;
    const Episode *states = episodes_all(batch->episodes);
    int size = episodes_size(batch->episodes);
    bool arrays = !batch->single;
    emit_string(out, "id", batch->id);
    emit_int(out, "size", size);
    emit_string(out, "problem", problem->name);
    emit_string(out, "rng", batch->seal ? NULL : rng_names[batch->noise.rng]);
    if (batch->has_seed) {
        emit_int(out, "seed", (int64_t)batch->noise.seed);
    } else {
        emit_null(out, "seed");
    }
    emit_int(out, "resets", batch->resets);
    emit_positions(out, batch, problem->stepper->depot);
    column_emit(out, "tour_time", COLUMN_OF(COLUMN_DOUBLE, states, time), size, arrays);
    column_emit(out, "reward", COLUMN_OF(COLUMN_DOUBLE, states, reward), size, arrays);
    column_emit(out, "penalty", COLUMN_OF(COLUMN_DOUBLE, states, penalty), size, arrays);
    column_emit(out, "feasible", COLUMN_OF(COLUMN_BOOL, states, feasible), size, arrays);
    column_emit(out, "done", COLUMN_OF(COLUMN_BOOL, states, done), size, arrays);
    if (with_tours) {
        emit_tours(out, batch, problem->stepper->depot);
    }
}
