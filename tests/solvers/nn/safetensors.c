#include "solvers/nn/safetensors.h"

#include "solvers/nn/layers.h"

#include <criterion/criterion.h>
#include <math.h>

static Model saved;
static Model loaded;
static Buffer bytes;
static Error error;

static void write_saved(void) {
    json_t *metadata = json_pack("{ss}", "note", "kept");
    buffer_clear(&bytes);
    cr_assert(
        safetensors_write((const ModelEntry *[]){saved.first, NULL}, metadata, &bytes, &error));
    json_decref(metadata);
}

static void set_up(void) {
    saved = model_create(1);
    loaded = model_create(2);
    linear_create(&saved, "layer", 3, 2);
    write_saved();
}

static void tear_down(void) {
    model_free(&saved);
    model_free(&loaded);
    buffer_free(&bytes);
}

TestSuite(safetensors, .init = set_up, .fini = tear_down);

static bool load(Slice content) {
    Safetensors file;
    bool ok =
        safetensors_open(&file, content, &error) && safetensors_read(&file, loaded.first, &error);
    safetensors_close(&file);
    return ok;
}

static void expect_refused(const char *text) {
    cr_assert_not(load(buffer_slice(&bytes)));
    cr_assert(strstr(error.message, text), "%s", error.message);
}

// A file of one value, 1.5, under this header.
static void write_by_hand(const char *header) {
    buffer_clear(&bytes);
    buffer_append(&bytes, (char[8]){(char)strlen(header)}, 8);
    buffer_append_text(&bytes, header);
    buffer_append(&bytes, "\0\0\xc0\x3f", 4);
}

Test(safetensors, weights_and_metadata_read_back_exactly) {
    Linear layer = linear_create(&loaded, "layer", 3, 2);
    cr_assert(load(buffer_slice(&bytes)));
    cr_assert_arr_eq(layer.weight->values, saved.first->tensor.values, 6 * sizeof(float));
    Safetensors file;
    cr_assert(safetensors_open(&file, buffer_slice(&bytes), &error));
    cr_assert_str_eq(safetensors_metadata(&file, "note"), "kept");
    cr_assert_eq((file.data.data - bytes.data) % 8, 0);
    safetensors_close(&file);
}

Test(safetensors, the_published_layout_is_read_and_its_spans_are_checked) {
    Tensor *value = model_parameter(&loaded, "a", "b", 1, 1, 0, 0);
    write_by_hand("{\"a.b\":{\"dtype\":\"F32\",\"shape\":[1,1],\"data_offsets\":[0,4]}}  ");
    cr_assert(load(buffer_slice(&bytes)));
    cr_assert_eq(value->values[0], 1.5F);
    write_by_hand("{\"a.b\":{\"dtype\":\"I32\",\"shape\":[1,1],\"data_offsets\":[0,4]}}");
    expect_refused("F32");
    write_by_hand("{\"a.b\":{\"dtype\":\"F32\",\"shape\":[1,1],\"data_offsets\":[-4,0]}}");
    expect_refused("data_offsets");
    write_by_hand("{\"a.b\":{\"dtype\":\"F32\",\"shape\":[1,1],\"data_offsets\":[4,8]}}");
    expect_refused("the file ends");
}

Test(safetensors, every_truncation_is_refused) {
    linear_create(&loaded, "layer", 3, 2);
    for (size_t size = 0; size < bytes.size; size++) {
        cr_assert_not(load((Slice){bytes.data, size}), "%zu bytes", size);
    }
}

Test(safetensors, another_shape_is_refused) {
    linear_create(&loaded, "layer", 2, 3);
    expect_refused("tensor layer.weight: is 3 x 2, but the network needs 2 x 3");
}

Test(safetensors, a_missing_tensor_is_named) {
    linear_create(&loaded, "other", 3, 2);
    expect_refused("tensor other.weight: missing");
}

Test(safetensors, a_value_that_is_not_finite_is_refused) {
    linear_create(&loaded, "layer", 3, 2);
    saved.first->tensor.values[4] = NAN;
    write_saved();
    expect_refused("value 5 is not finite");
}
