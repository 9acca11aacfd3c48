#include "server/api/noise_fields.h"

#include "base/emit.h"
#include "base/fields.h"
#include "server/limits.h"

#include <endian.h>
#include <sodium.h>

// A stream travels as base64 of its words and then its position, each four bytes, little-endian.
#define VARIANT sodium_base64_VARIANT_ORIGINAL
typedef uint32_t StreamWords[MT19937_WORDS + 1];

void noise_stream_emit(Buffer *out, const Mt19937 *stream) {
    StreamWords words;
    for (int i = 0; i < MT19937_WORDS; i++) {
        words[i] = htole32(stream->words[i]);
    }
    words[MT19937_WORDS] = htole32(stream->used);
    char text[sodium_base64_ENCODED_LEN(sizeof words, VARIANT)];
    emit_string(
        out, "stream",
        sodium_bin2base64(text, sizeof text, (unsigned char *)words, sizeof words, VARIANT));
}

static bool decode_stream(const char *text, Mt19937 *stream, Error *error) {
    StreamWords words = {0};
    size_t size = 0;
    bool decoded = sodium_base642bin((unsigned char *)words, sizeof words, text, strlen(text), NULL,
                                     &size, NULL, VARIANT) == 0;
    for (int i = 0; i < MT19937_WORDS; i++) {
        stream->words[i] = le32toh(words[i]);
    }
    stream->used = le32toh(words[MT19937_WORDS]);
    return (decoded && size == sizeof words && stream->used <= MT19937_WORDS) ||
           fail(error, ERROR_INVALID, "stream: not a state that a reply has given");
}

static bool read_stream(const json_t *body, NoiseFields *noise, Error *error) {
    const char *state = json_string_value(field_find(body, "stream"));
    noise->stream_given = noise->stream_wanted = state != NULL;
    if (state ? !decode_stream(state, &noise->stream, error)
              : !field_bool(body, "stream", &noise->stream_wanted, error)) {
        return false;
    }
    if (noise->stream_wanted && noise->rng != RNG_NUMPY) {
        return fail(error, ERROR_INVALID, "stream: only \"rng\": \"numpy\" has a stream");
    }
    return !(state && noise->seed_given) ||
           fail(error, ERROR_INVALID, "stream: give a seed or a stream's state, not both");
}

bool noise_fields_read(const json_t *body, NoiseFields *noise, Error *error) {
    int rng = RNG_PCG;
    int64_t seed = 0;
    if (!field_choice(body, "rng", rng_names, &rng, error) ||
        !field_int(body, "seed", 0, rng == RNG_NUMPY ? UINT32_MAX : INT64_MAX, &seed, error)) {
        return false;
    }
    noise->rng = (RngKind)rng;
    noise->seed = (uint64_t)seed;
    noise->seed_given = field_find(body, "seed") != NULL;
    if (!noise->seed_given) {
        randombytes_buf(&noise->seed, sizeof noise->seed);
        noise->seed %= rng == RNG_NUMPY ? 1ULL << 32 : PICKED_SEED_LIMIT;
    }
    return read_stream(body, noise, error);
}

bool noise_fields_continue(const NoiseFields *noise, const Instance *instance) {
    return noise->rng == RNG_NUMPY && !noise->seed_given && !noise->stream_given &&
           instance->generator_stream;
}
