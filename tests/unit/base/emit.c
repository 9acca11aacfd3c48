#include "base/emit.h"
#include "sim/random/pcg32.h"

#include <criterion/criterion.h>
#include <math.h>

Test(emit, places_commas_and_writes_nan_as_null) {
    Buffer out = {0};
    emit_object(&out, NULL);
    emit_string(&out, "a", "[");
    emit_int_array(&out, "b", (int[]){1, -2}, 2);
    emit_int_array(&out, "c", NULL, 0);
    emit_number(&out, "d", NAN);
    emit_object_end(&out);
    cr_assert_str_eq(out.data, "{\"a\":\"[\",\"b\":[1,-2],\"c\":[],\"d\":null}");
    buffer_free(&out);
}

Test(emit, any_bytes_make_valid_json_and_valid_text_survives) {
    static const char alphabet[] =
        "a\"\\\n\t\x01\x7f\x80\x9f\xa0\xbf\xc0\xc3\xe0\xe2\xed\xf0\xf4\xff";
    Pcg32 rng = pcg32_seeded(6, 0);
    int faults = 0;
    for (int trial = 0; trial < 20000; trial++) {
        char text[5] = {0};
        for (int i = pcg32_below(&rng, 4); i >= 0; i--) {
            text[i] = alphabet[pcg32_below(&rng, sizeof alphabet - 1)];
        }
        Buffer out = {0};
        emit_string(&out, NULL, text);
        json_t *read_back = json_loads(out.data, JSON_DECODE_ANY, NULL);
        json_t *original = json_string(text); // NULL unless it is UTF-8
        faults += !read_back || (original && !json_equal(original, read_back));
        json_decref(original);
        json_decref(read_back);
        buffer_free(&out);
    }
    cr_assert_eq(faults, 0);
}
