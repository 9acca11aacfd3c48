#include "base/pack.h"

#include "tests/support/http.h"

#include <criterion/criterion.h>

// Under the sanitizers, this also shows that a failed writer frees all that it holds.
static void expect_name_refused(const char *name, const char *cause) {
    Spool out = {0};
    Error error;
    ZipWriter *zip = zip_create(&out, &error);
    cr_assert(zip, "%s", error.message);
    bool ok = zip_add(zip, name, slice_of("content"), &error);
    cr_assert_not(zip_finish(zip, ok, &error));
    cr_assert(strstr(error.message, cause), "%s", error.message);
    spool_free(&out);
}

Test(pack, a_name_that_zip_cannot_hold_is_an_error) {
    expect_name_refused("", "writing a zip archive");
    expect_name_refused(text_of("%070000d", 1), "may have 4096 bytes");
}
