#include "solvers/mip/mip.h"
#include "../blackbox/fixture.h"

#include <criterion/criterion.h>

static Error error;

Test(mip, a_knapsack_is_solved_again_after_each_change) {
    const double gains[] = {60, 100, 120};
    Mip mip = {0};
    int capacity = mip_add_row(&mip, -INFINITY, 50);
    for (int i = 0; i < 3; i++) {
        int column = mip_add_column(&mip, (MipColumn){0, 1, gains[i], .integer = true});
        mip_add_term(&mip, capacity, column, 10 * (i + 1));
    }
    double taken[3];
    MipOutcome outcome;
    assert_ok(mip_solve(&mip, (MipLimits){0}, taken, &outcome, &error));
    cr_assert(outcome.found && taken[0] < 0.01 && taken[1] > 0.99 && taken[2] > 0.99);
    cr_assert_float_eq(outcome.bound, 220, 1e-6);

    mip_set_gain(&mip, 0, 110);
    assert_ok(mip_solve(&mip, (MipLimits){0}, taken, &outcome, &error));
    cr_assert_float_eq(outcome.bound, 230, 1e-6);

    mip_set_upper(&mip, capacity, -1);
    assert_ok(mip_solve(&mip, (MipLimits){0}, taken, &outcome, &error));
    cr_assert(!outcome.found && outcome.bound == -INFINITY);
    mip_free(&mip);
}
