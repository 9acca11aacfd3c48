#include "solvers/learning/checkpoint.h"

#include "solvers/framework/models.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

static const char *path_of(const Training *training, const char *stem, const char *extension,
                           char path[PATH_MAX]) {
    snprintf(path, PATH_MAX, "%s/%s.%s", training->output, stem, extension);
    return path;
}

static ModelEntry moments_of(const Checkpoint *checkpoint) {
    int size = (int)checkpoint->network->model.size;
    return (ModelEntry){.name = "adam.moments",
                        .tensor = {.rows = 2, .columns = size, .values = checkpoint->adam.moments}};
}

static bool read_progress(Checkpoint *checkpoint, const Safetensors *file, Error *error) {
    json_int_t steps;
    if (json_unpack(checkpoint->record, "{s:{si sI sF sF}}", "resume", "done", &checkpoint->done,
                    "adam_steps", &steps, "average", &checkpoint->average, "best",
                    &checkpoint->best) != 0 ||
        checkpoint->done < 0 || steps < 0) {
        return fail(error, ERROR_INVALID, "not a checkpoint");
    }
    checkpoint->adam.steps = steps;
    ModelEntry moments = moments_of(checkpoint);
    return safetensors_read(file, &moments, error);
}

static bool read_file(Checkpoint *checkpoint, const NetworkKind *kind, const char *path,
                      bool resume, Error *error) {
    Buffer bytes = {0};
    Safetensors file = {0};
    bool ok = buffer_read_file(&bytes, path, error);
    if (ok) {
        ok = safetensors_open(&file, buffer_slice(&bytes), error);
        checkpoint->network = ok ? network_read(kind, &file, error) : NULL;
        if (checkpoint->network) {
            checkpoint->record = record_open(safetensors_metadata(&file, "training"), error);
        }
        ok = (checkpoint->record &&
              adam_open(&checkpoint->adam, &checkpoint->network->model, 0, error) &&
              (!resume || read_progress(checkpoint, &file, error))) ||
             fail_at(error, "%s", path);
    }
    safetensors_close(&file);
    buffer_free(&bytes);
    return ok;
}

static bool begin_at_random(Checkpoint *checkpoint, const Training *training,
                            const NetworkKind *kind, Error *error) {
    Shape shape = shape_of(training->settings);
    checkpoint->network = network_create(kind, &shape, training->seed, error);
    checkpoint->record = checkpoint->network ? record_open(NULL, error) : NULL;
    return checkpoint->record &&
           adam_open(&checkpoint->adam, &checkpoint->network->model, 0, error);
}

bool checkpoint_open(Checkpoint *checkpoint, const Training *training, const NetworkKind *kind,
                     Error *error) {
    const TrainingSettings *settings = training->settings;
    *checkpoint = (Checkpoint){.best = -INFINITY};
    char path[PATH_MAX];
    path_of(training, "checkpoint", "safetensors", path);
    bool exists = access(path, F_OK) == 0;
    if (training->resume) {
        return exists ? read_file(checkpoint, kind, path, true, error)
                      : fail(error, ERROR_NOT_FOUND, "there is no %s to resume from", path);
    }
    if (exists) {
        return fail(error, ERROR_CONFLICT, "%s exists: add --resume, or choose another --output",
                    path);
    }
    if (!*settings->start) {
        return begin_at_random(checkpoint, training, kind, error);
    }
    Buffer found = {0};
    bool ok = model_find(settings->start, &found, error) &&
              read_file(checkpoint, kind, found.data, false, error);
    buffer_free(&found);
    return ok;
}

static bool write_curves(const Checkpoint *checkpoint, const Training *training, Error *error) {
    char path[PATH_MAX];
    Buffer csv = {0};
    Buffer svg = {0};
    record_write_csv(checkpoint->record, &csv);
    record_write_svg(checkpoint->record, checkpoint->network->kind->name, &svg);
    bool ok =
        buffer_check(&csv, error) && buffer_check(&svg, error) &&
        slice_write_file(buffer_slice(&csv), path_of(training, "curve", "csv", path), error) &&
        slice_write_file(buffer_slice(&svg), path_of(training, "curve", "svg", path), error);
    buffer_free(&csv);
    buffer_free(&svg);
    return ok;
}

bool checkpoint_save(Checkpoint *checkpoint, const Training *training, CurvePoint point,
                     Error *error) {
    const Network *network = checkpoint->network;
    char path[PATH_MAX];
    json_object_del(checkpoint->record, "resume");
    if (!record_add_point(checkpoint->record, point, error)) {
        return false;
    }
    if (point.validation >= checkpoint->best) {
        checkpoint->best = point.validation;
        path_of(training, network->kind->name, "safetensors", path);
        if (!network_save(network, NULL, checkpoint->record, path, error)) {
            return false;
        }
    }
    json_t *progress = json_pack("{si sI sf sf}", "done", checkpoint->done, "adam_steps",
                                 (json_int_t)checkpoint->adam.steps, "average", checkpoint->average,
                                 "best", checkpoint->best);
    if (json_object_set_new(checkpoint->record, "resume", progress) != 0) {
        return fail(error, ERROR_UNAVAILABLE, "out of memory for the checkpoint");
    }
    ModelEntry moments = moments_of(checkpoint);
    path_of(training, "checkpoint", "safetensors", path);
    return network_save(network, &moments, checkpoint->record, path, error) &&
           write_curves(checkpoint, training, error);
}

void checkpoint_close(Checkpoint *checkpoint) {
    network_destroy(checkpoint->network);
    adam_free(&checkpoint->adam);
    json_decref(checkpoint->record);
    *checkpoint = (Checkpoint){0};
}
