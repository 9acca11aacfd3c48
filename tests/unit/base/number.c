#include "base/number.h"
#include "sim/random/pcg32.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char *written(double value) {
    static char text[NUMBER_ROOM];
    *number_write(text, value) = '\0';
    return text;
}

Test(number, is_written_in_its_shortest_form) {
    cr_assert_str_eq(written(0.1), "0.1");
    cr_assert_str_eq(written(86), "86");
    cr_assert_str_eq(written(-0.0), "0");
    cr_assert_str_eq(written(-12345.05), "-12345.05");
    cr_assert_str_eq(written(0.1 + 0.2), "0.30000000000000004");
    cr_assert_str_eq(written(11.320000000002786), "11.320000000002786");
    cr_assert_str_eq(written(1e-7), "1e-07");
    cr_assert_str_eq(written(5e-324), "5e-324");
    cr_assert_str_eq(written(-1.7976931348623157e308), "-1.7976931348623157e+308");
}

static double random_value(Pcg32 *rng) {
    double scale = pow(10, pcg32_below(rng, 22) - 7);
    double rough = round(pcg32_uniform(rng) * 1e5) / 1e5 * scale;
    switch (pcg32_below(rng, 4)) {
    case 0:
        return rough;
    case 1:
        return nextafter(rough, pcg32_below(rng, 2) ? 0 : INFINITY);
    case 2:
        return nextafter(ldexp(1, pcg32_below(rng, 60) - 16), pcg32_below(rng, 2) ? 0 : INFINITY);
    default:
        return (pcg32_uniform(rng) + pcg32_uniform(rng) * 0x1p-32) * scale;
    }
}

Test(number, agrees_with_the_shortest_printf_that_reads_back) {
    Pcg32 rng = pcg32_seeded(5, 0);
    int differences = 0;
    for (int trial = 0; trial < 100000; trial++) {
        double value = random_value(&rng);
        char wanted[320];
        int digits = 15;
        do {
            snprintf(wanted, sizeof wanted, "%.*g", digits++, value);
        } while (strtod(wanted, NULL) != value);
        if (value > 1e-300 && strcmp(written(value), wanted) != 0 && differences++ < 5) {
            cr_log_error("%s, not %s", written(value), wanted);
        }
    }
    cr_assert_eq(differences, 0);
}

Test(number, whole_numbers_are_written_at_every_length) {
    for (int64_t value = INT64_MIN; value != 0; value /= -7) {
        char text[NUMBER_ROOM];
        *number_write_int(text, value) = '\0';
        cr_assert_eq(strtoll(text, NULL, 10), value);
        cr_assert_neq(text[value < 0], '0');
    }
}

Test(number, reading_takes_numpy_whole_numbers_and_nothing_odd) {
    int64_t whole = 0;
    cr_assert(number_parse_int(slice_of("1.200000000000000000e+01"), &whole));
    cr_assert_eq(whole, 12);
    const char *refused[] = {"", "1.5", "0x10", "nan", "1e999", " 1", "1-", "9223372036854775808"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        cr_assert_not(number_parse_int(slice_of(refused[i]), &whole), "%s", refused[i]);
    }
}
