#include "solvers/learning/network.h"

#include "base/number.h"
#include "solvers/framework/models.h"
#include "solvers/nn/transformer.h"

#include <stdlib.h>

// It rises when a network's inputs or layers change their meaning; older files must still load.
static const char weights_version[] = "1";

static const struct {
    const char *name;
    size_t offset;
    int most;
} shape_fields[] = {
    {"width", offsetof(Shape, width), 1024},
    {"layers", offsetof(Shape, layers), TRANSFORMER_MAX_LAYERS},
    {"heads", offsetof(Shape, heads), 128},
    {"hidden", offsetof(Shape, hidden), 4096},
    {"recursion", offsetof(Shape, recursion), 1},
    {"look_ahead", offsetof(Shape, look_ahead), 1},
    {"extra_inputs", offsetof(Shape, extra_inputs), 1},
};

static bool shape_check(const NetworkKind *kind, const Shape *shape, Error *error) {
    if (shape->width == 0 || shape->width % WIDTH_STEP != 0) {
        return fail(error, ERROR_INVALID, "width must be a multiple of %d, not %d", WIDTH_STEP,
                    shape->width);
    }
    if (kind->attends && (shape->heads == 0 || shape->hidden == 0)) {
        return fail(error, ERROR_INVALID, "heads and hidden must be at least 1");
    }
    if (kind->attends && shape->width % (shape->heads * HEAD_STEP) != 0) {
        return fail(error, ERROR_INVALID, "width / heads must be a multiple of %d, not %d / %d",
                    HEAD_STEP, shape->width, shape->heads);
    }
    return true;
}

Network *network_create(const NetworkKind *kind, const Shape *shape, uint64_t seed, Error *error) {
    Network *network = shape_check(kind, shape, error) ? allocate(1, kind->size, error) : NULL;
    if (!network) {
        return NULL;
    }
    *network = (Network){.kind = kind, .shape = *shape, .model = model_create(seed)};
    kind->build(network);
    if (!model_check(&network->model, error)) {
        network_destroy(network);
        return NULL;
    }
    return network;
}

void network_destroy(void *network) {
    if (network) {
        model_free(&((Network *)network)->model);
        free(network);
    }
}

static bool read_shape(const NetworkKind *kind, const Safetensors *file, Shape *shape,
                       Error *error) {
    const char *solver = safetensors_metadata(file, "solver");
    const char *version = safetensors_metadata(file, "version");
    if (!solver || !version) {
        return fail(error, ERROR_INVALID, "these weights do not come from `tourney train`");
    }
    if (strcmp(solver, kind->name) != 0) {
        return fail(error, ERROR_INVALID, "these weights are for %s, not %s", solver, kind->name);
    }
    if (strcmp(version, weights_version) != 0) {
        return fail(error, ERROR_INVALID, "weights of version %s need a later release", version);
    }
    for (size_t i = 0; i < COUNT_OF(shape_fields); i++) {
        const char *text = safetensors_metadata(file, shape_fields[i].name);
        int64_t value;
        if (!text || !number_parse_int(slice_of(text), &value) || value < 0 ||
            value > shape_fields[i].most) {
            return fail(error, ERROR_INVALID, "metadata: %s must be a whole number on 0..%d",
                        shape_fields[i].name, shape_fields[i].most);
        }
        *(int *)((char *)shape + shape_fields[i].offset) = (int)value;
    }
    return true;
}

Network *network_read(const NetworkKind *kind, const Safetensors *file, Error *error) {
    Shape shape = {0};
    Network *network =
        read_shape(kind, file, &shape, error) ? network_create(kind, &shape, 0, error) : NULL;
    if (network && !safetensors_read(file, network->model.first, error)) {
        network_destroy(network);
        return NULL;
    }
    return network;
}

Network *network_load(const NetworkKind *kind, const char *name, Error *error) {
    Buffer path = {0};
    Buffer bytes = {0};
    Safetensors file = {0};
    Network *network = NULL;
    if (model_find(name, &path, error) && buffer_read_file(&bytes, path.data, error)) {
        if (safetensors_open(&file, buffer_slice(&bytes), error)) {
            network = network_read(kind, &file, error);
        }
        if (network) {
            model_freeze(&network->model);
        } else {
            error_locate(error, "%s", path.data);
        }
    }
    safetensors_close(&file);
    buffer_free(&bytes);
    buffer_free(&path);
    return network;
}

static json_t *metadata_of(const Network *network, const json_t *training) {
    char *record = json_dumps(training, JSON_COMPACT | JSON_REAL_PRECISION(10));
    json_t *metadata = json_pack("{ss ss ss}", "solver", network->kind->name, "version",
                                 weights_version, "training", record);
    free(record);
    for (size_t i = 0; metadata && i < COUNT_OF(shape_fields); i++) {
        int value = *(const int *)((const char *)&network->shape + shape_fields[i].offset);
        if (json_object_set_new(metadata, shape_fields[i].name, json_sprintf("%d", value)) != 0) {
            json_decref(metadata);
            return NULL;
        }
    }
    return metadata;
}

bool network_save(const Network *network, const ModelEntry *extra, const json_t *training,
                  const char *path, Error *error) {
    json_t *metadata = metadata_of(network, training);
    if (!metadata) {
        return fail(error, ERROR_UNAVAILABLE, "out of memory for the weights' metadata");
    }
    Buffer bytes = {0};
    const ModelEntry *const lists[] = {network->model.first, extra, NULL};
    bool ok = safetensors_write(lists, metadata, &bytes, error) &&
              slice_write_file(buffer_slice(&bytes), path, error);
    buffer_free(&bytes);
    json_decref(metadata);
    return ok;
}

Tensor *network_policy(const Network *network, void *memory, Tape *tape, const Moves *moves) {
    if (tape->failed) {
        return &tape->empty;
    }
    Tensor *logits = network->kind->weigh(network, memory, tape, moves);
    return nn_log_softmax(tape, logits, moves->pairs.of_query);
}

Tensor *clip_logits(Tape *tape, Tensor *x) {
    return nn_scale(tape, nn_tanh(tape, x), 10);
}
