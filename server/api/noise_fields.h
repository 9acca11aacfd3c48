// The request fields that choose the noise: `rng`, `seed` and `stream`.
#pragma once

#include "sim/problem.h"

typedef struct {
    RngKind rng;
    uint64_t seed; // picked at random unless `seed_given`
    bool seed_given;
    bool stream_wanted; // "stream" is true, or is a state
    bool stream_given;
    Mt19937 stream;
} NoiseFields;

MUST_USE bool noise_fields_read(const json_t *body, NoiseFields *noise, Error *error);

// Whether noise on this instance continues its generator's stream, as the 2021 Env does.
bool noise_fields_continue(const NoiseFields *noise, const Instance *instance);

// Writes a state that a later request can give as "stream".
void noise_stream_emit(Buffer *out, const Mt19937 *stream);
