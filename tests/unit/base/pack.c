#include "base/pack.h"

#include <criterion/criterion.h>

// Under the sanitizers, this also shows that a failed writer frees all that it holds.
Test(pack, a_name_that_zip_cannot_hold_is_an_error) {
    Spool out = {0};
    Error error;
    ZipWriter *zip = zip_create(&out, &error);
    cr_assert(zip, "%s", error.message);
    bool ok = zip_add(zip, "", slice_of("content"), &error);
    cr_assert_not(zip_finish(zip, ok, &error));
    cr_assert(strstr(error.message, "writing a zip archive"), "%s", error.message);
    spool_free(&out);
}
