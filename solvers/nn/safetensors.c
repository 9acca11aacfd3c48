#include "solvers/nn/safetensors.h"

#include "base/emit.h"
#include "base/fields.h"

#include <endian.h>
#include <math.h>

enum {
    LENGTH_SIZE = sizeof(uint64_t),
};

static void write_entry(const ModelEntry *entry, Buffer *header, Buffer *data) {
    emit_object(header, entry->name);
    emit_string(header, "dtype", "F32");
    emit_int_array(header, "shape", (int[]){entry->tensor.rows, entry->tensor.columns}, 2);
    emit_array(header, "data_offsets");
    emit_int(header, NULL, (int64_t)data->size);
    for (size_t i = 0; i < tensor_size(&entry->tensor); i++) {
        uint32_t bits;
        memcpy(&bits, &entry->tensor.values[i], sizeof bits);
        bits = htole32(bits);
        buffer_append(data, &bits, sizeof bits);
    }
    emit_int(header, NULL, (int64_t)data->size);
    emit_array_end(header);
    emit_object_end(header);
}

bool safetensors_write(const ModelEntry *const lists[], json_t *metadata, Buffer *out,
                       Error *error) {
    Buffer header = {0};
    Buffer data = {0};
    emit_object(&header, NULL);
    if (metadata) {
        emit_tree(&header, "__metadata__", metadata);
    }
    for (; *lists; lists++) {
        for (const ModelEntry *entry = *lists; entry; entry = entry->next) {
            write_entry(entry, &header, &data);
        }
    }
    emit_object_end(&header);
    buffer_append(&header, "       ", -header.size % LENGTH_SIZE); // aligns the values
    uint64_t length = htole64(header.size);
    buffer_append(out, &length, sizeof length);
    buffer_append(out, buffer_slice(&header).data, header.size);
    buffer_append(out, buffer_slice(&data).data, data.size);
    bool ok =
        buffer_check(&header, error) && buffer_check(&data, error) && buffer_check(out, error);
    buffer_free(&header);
    buffer_free(&data);
    return ok;
}

bool safetensors_open(Safetensors *file, Slice bytes, Error *error) {
    *file = (Safetensors){0};
    if (bytes.size <= LENGTH_SIZE || bytes.data[LENGTH_SIZE] != '{') {
        return fail(error, ERROR_MALFORMED, "not a safetensors file");
    }
    uint64_t length;
    memcpy(&length, bytes.data, sizeof length);
    length = le64toh(length);
    if (length > bytes.size - LENGTH_SIZE) {
        return fail(error, ERROR_MALFORMED, "the file ends within its header");
    }
    file->header = fields_parse((Slice){bytes.data + LENGTH_SIZE, length}, error);
    file->data = (Slice){bytes.data + LENGTH_SIZE + length, bytes.size - LENGTH_SIZE - length};
    return file->header || fail_at(error, "header");
}

const char *safetensors_metadata(const Safetensors *file, const char *name) {
    return json_string_value(json_object_get(json_object_get(file->header, "__metadata__"), name));
}

static bool read_tensor(const Safetensors *file, const char *name, Tensor *tensor, Error *error) {
    json_t *entry = json_object_get(file->header, name);
    if (!entry) {
        return fail(error, ERROR_INVALID, "missing");
    }
    const char *type;
    json_int_t shape[2];
    json_int_t span[2];
    if (json_unpack(entry, "{s:s, s:[II!], s:[II!]}", "dtype", &type, "shape", &shape[0], &shape[1],
                    "data_offsets", &span[0], &span[1]) != 0 ||
        strcmp(type, "F32") != 0) {
        return fail(error, ERROR_INVALID, "not a matrix of F32 values");
    }
    if (shape[0] != tensor->rows || shape[1] != tensor->columns) {
        return fail(error, ERROR_INVALID, "is %lld x %lld, but the network needs %d x %d", shape[0],
                    shape[1], tensor->rows, tensor->columns);
    }
    if (span[0] < 0 || span[1] < span[0] ||
        (size_t)(span[1] - span[0]) != tensor_size(tensor) * sizeof(float)) {
        return fail(error, ERROR_INVALID, "data_offsets do not match its shape");
    }
    if ((size_t)span[1] > file->data.size) {
        return fail(error, ERROR_MALFORMED, "the file ends before its values do");
    }
    for (size_t i = 0; i < tensor_size(tensor); i++) {
        uint32_t bits;
        memcpy(&bits, file->data.data + span[0] + i * sizeof bits, sizeof bits);
        bits = le32toh(bits);
        memcpy(&tensor->values[i], &bits, sizeof bits);
        if (!isfinite(tensor->values[i])) {
            return fail(error, ERROR_INVALID, "value %zu is not finite", i + 1);
        }
    }
    return true;
}

bool safetensors_read(const Safetensors *file, ModelEntry *entries, Error *error) {
    for (ModelEntry *entry = entries; entry; entry = entry->next) {
        if (!read_tensor(file, entry->name, &entry->tensor, error)) {
            return fail_at(error, "tensor %s", entry->name);
        }
    }
    return true;
}

void safetensors_close(Safetensors *file) {
    json_decref(file->header);
    *file = (Safetensors){0};
}
