#include "solvers/nn/model.h"

#include <cblas.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

// The products are too small to share out, so cores are given whole batches instead.
static void confine_blas(void) {
    openblas_set_num_threads(1);
}

Model model_create(uint64_t seed) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, confine_blas);
    return (Model){.rng = pcg32_seeded(seed, 1)};
}

static Tensor *add_entry(Model *model, const char *layer, const char *part, int rows, int columns) {
    ModelEntry *entry = tensor_arena_take(&model->arena, sizeof *entry);
    float *values = tensor_arena_take(&model->arena, (size_t)rows * columns * sizeof(float));
    if (!entry || !values) {
        model->failed = true;
        return NULL;
    }
    *entry = (ModelEntry){.tensor = {.rows = rows, .columns = columns, .values = values}};
    snprintf(entry->name, sizeof entry->name, "%s.%s", layer, part);
    *(model->last ? &model->last->next : &model->first) = entry;
    model->last = entry;
    return &entry->tensor;
}

Tensor *model_parameter(Model *model, const char *layer, const char *part, int rows, int columns,
                        float centre, float spread) {
    Tensor *tensor = add_entry(model, layer, part, rows, columns);
    if (!tensor) {
        return NULL;
    }
    tensor->kind = TENSOR_PARAMETER;
    tensor->offset = model->size;
    model->size += tensor_size(tensor);
    for (size_t i = 0; i < tensor_size(tensor); i++) {
        tensor->values[i] = centre + spread * (float)(2 * pcg32_uniform(&model->rng) - 1);
    }
    return tensor;
}

Tensor *model_statistic(Model *model, const char *layer, const char *part, int columns,
                        float value) {
    Tensor *tensor = add_entry(model, layer, part, 1, columns);
    for (int i = 0; tensor && i < columns; i++) {
        tensor->values[i] = value;
    }
    return tensor;
}

bool model_check(const Model *model, Error *error) {
    return !model->failed || fail(error, ERROR_UNAVAILABLE, "out of memory for the weights");
}

void model_freeze(Model *model) {
    for (ModelEntry *entry = model->first; entry; entry = entry->next) {
        entry->tensor.kind = TENSOR_CONSTANT;
    }
}

void model_copy(Model *into, const Model *from) {
    const ModelEntry *source = from->first;
    for (ModelEntry *entry = into->first; entry; entry = entry->next, source = source->next) {
        memcpy(entry->tensor.values, source->tensor.values,
               tensor_size(&entry->tensor) * sizeof(float));
    }
}

void model_free(Model *model) {
    tensor_arena_free(&model->arena);
    *model = (Model){0};
}
