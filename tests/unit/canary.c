#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static char *volatile last_copy;

// The test script sets LEAK_ON_PURPOSE once, to prove that a leak in a test fails the run.
Test(canary, leaks_only_on_request) {
    for (int i = 0; i < 100; i++) {
        last_copy = strdup("canary");
        cr_assert_str_eq(last_copy, "canary");
        if (!getenv("LEAK_ON_PURPOSE")) {
            free(last_copy);
        }
    }
}
