#include "base/instant.h"
#include "sim/random/pcg32.h"

#include <criterion/criterion.h>

Test(instant, offsets_and_fractions_become_utc) {
    static const char *const cases[][2] = {
        {"2021-07-05T23:59:00+02:00", "2021-07-05T21:59:00Z"},
        {"2024-02-29t23:30:00-01:00", "2024-03-01T00:30:00Z"},
        {"2021-07-05 12:00:00.123456+00:00", "2021-07-05T12:00:00.123Z"},
        {"2021-07-05T12:00:00.5z", "2021-07-05T12:00:00.500Z"},
        {"2021-07-05T12:00+0545", "2021-07-05T06:15:00Z"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Instant instant = 0;
        Error error;
        cr_assert(instant_parse(cases[i][0], &instant, &error), "%s", error.message);
        InstantText written = instant_format(instant);
        cr_assert_str_eq(written.text, cases[i][1]);
    }
}

Test(instant, what_is_local_or_no_date_is_refused) {
    static const char *const cases[] = {
        "",
        "2021-07-05",
        "2021-07-05T12:00:00",
        "2021-02-29T00:00:00Z",
        "2021-13-01T00:00:00Z",
        "2021-07-05T24:00:00Z",
        "2021-07-05T12:00:00+24:00",
        "2021-07-05T12:00:00Z ",
        "1969-12-31T23:59:59Z",
        "9999-12-31T23:59:59-01:00",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        cr_assert_not(instant_parse(cases[i], &(Instant){0}, &error), "%s", cases[i]);
    }
}

Test(instant, any_instant_reads_back) {
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int i = 0; i < 1000; i++) {
        Instant instant = (Instant)(pcg32_uniform(&rng) * 2.5e14);
        Instant read = 0;
        Error error;
        cr_assert(instant_parse(instant_format(instant).text, &read, &error) && read == instant);
    }
}
