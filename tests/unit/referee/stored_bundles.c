// Bundles that earlier releases wrote. Add to them with each new version, and never replace one.
#include "sim/referee/verify.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>

Test(stored_bundles, each_still_verifies) {
    static const char *const names[] = {"v1-tour", "v1-replay", "v1-live"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Verdict verdict;
        Error error;
        const char *path = text_of(SOURCE_DIR "/tests/data/bundle-%s.zip", names[i]);
        cr_assert(bundle_verify(path, 1, &verdict, &error), "%s", error.message);
        cr_assert_eq(verdict.difference_count, 0, "%s", verdict.differences.data);
        cr_assert_eq(verdict.recomputed, 2);
        verdict_free(&verdict);
    }
}
