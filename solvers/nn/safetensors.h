// Weights as safetensors files: the length of a JSON header in eight little-endian bytes, the
// header, then each tensor's values. The header's "__metadata__" maps names to strings.
#pragma once

#include "base/buffer.h"
#include "solvers/nn/model.h"

#include <jansson.h>

// A file whose header has been parsed. It borrows the bytes that it was opened on.
typedef struct {
    json_t *header;
    Slice data;
} Safetensors;

// Writes the entries of lists such as Model.first, up to a NULL one. `metadata` is an object of
// strings, or NULL.
MUST_USE bool safetensors_write(const ModelEntry *const lists[], json_t *metadata, Buffer *out,
                                Error *error);

MUST_USE bool safetensors_open(Safetensors *file, Slice bytes, Error *error);

// The string under `name`, or NULL.
const char *safetensors_metadata(const Safetensors *file, const char *name);

// Fills each entry of the list from the tensor of its name, which must have its shape, be of 32-bit
// floats, lie within the file and be finite.
MUST_USE bool safetensors_read(const Safetensors *file, ModelEntry *entries, Error *error);

void safetensors_close(Safetensors *file);
