#include "client/reference.h"

#include "base/emit.h"

static void emit_and_free(Buffer *out, const char *key, Buffer *text) {
    emit_slice(out, key, buffer_slice(text));
    out->failed |= text->failed;
    buffer_free(text);
}

void reference_named(Buffer *reference, const char *competition, const char *name) {
    Buffer joined = {0};
    buffer_printf(&joined, "%s/%s", competition, name);
    buffer_clear(reference);
    emit_and_free(reference, NULL, &joined);
}

void reference_generated(Buffer *reference, int n_nodes, uint32_t seed) {
    buffer_clear(reference);
    emit_object(reference, NULL);
    emit_int(reference, "n_nodes", n_nodes);
    emit_int(reference, "seed", seed);
    emit_object_end(reference);
}

void reference_inline(Buffer *reference, const Instance *instance) {
    Buffer file = {0};
    instance->problem->write(instance, &file);
    buffer_clear(reference);
    emit_object(reference, NULL);
    emit_string(reference, "problem", instance->problem->name);
    emit_and_free(reference, "file", &file);
    emit_object_end(reference);
}
