// What the command and its solvers read: replies to steps, and weights.
#include "client/step_reply.h"
#include "solvers/nn/safetensors.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>

static void seed_step_reply(void) {
    add_text_seed("{'tour_time':[12.34,0.30000000000000004],'reward':[0.5,1e-07],"
                  "'penalty':[0,-21],'feasible':[true,false],'done':[false,true]}");
}

static void run_step_reply(Slice input) {
    const char *reply = string_of(input);
    const int nodes[] = {2, 3};
    Episode states[COUNT_OF(nodes)] = {0};
    Error error;
    if (!step_reply_read(reply, nodes, COUNT_OF(nodes), states, &error)) {
        return;
    }
    // Where Jansson reads the same array, it must find the same numbers.
    const char *array = strchr(strstr(reply, "\"tour_time\":["), '[');
    json_t *times = json_loads(array, JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, NULL);
    for (size_t i = 0; i < COUNT_OF(nodes); i++) {
        const json_t *time = json_array_get(times, i);
        REQUIRE(!json_is_real(time) || json_real_value(time) == states[i].time);
    }
    json_decref(times);
}

static float weights[6] = {1, -2, 0.5F, 0, 1e-9F, 3};
static float biases[3];
static ModelEntry bias_entry = {.name = "b", .tensor = {.rows = 1, .columns = 3, .values = biases}};
static ModelEntry model = {"w", {.rows = 2, .columns = 3, .values = weights}, &bias_entry};

static void seed_safetensors(void) {
    json_t *metadata = json_pack("{ss}", "version", "1");
    Buffer file = {0};
    Error error;
    expect_ok(safetensors_write((const ModelEntry *[]){&model, NULL}, metadata, &file, &error),
              &error);
    add_seed(buffer_slice(&file));
    buffer_free(&file);
    json_decref(metadata);
}

static void run_safetensors(Slice input) {
    Safetensors file;
    Error error = {0};
    if (accepted(safetensors_open(&file, input, &error) && safetensors_read(&file, &model, &error),
                 &error)) {
        const char *version = safetensors_metadata(&file, "version");
        REQUIRE(!version || strlen(version) < input.size);
        for (size_t i = 0; i < COUNT_OF(weights); i++) {
            REQUIRE(isfinite(weights[i]));
        }
    }
    safetensors_close(&file);
}

const FuzzTarget client_targets[] = {
    {"step_reply", seed_step_reply, run_step_reply},
    {"safetensors", seed_safetensors, run_safetensors},
    {0},
};
