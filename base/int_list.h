// Whole numbers as people list them: between spaces, commas or semicolons, or as Python and NumPy
// print them ("[1, 2]", "array([1., 2.])", "[np.int64(1)]", "1.000000e+00").
#pragma once

#include "base/buffer.h"

// Appends the numbers of a piece of decoded text to `ints`, and refuses to hold more than `limit`.
// The caller adds the place.
MUST_USE bool int_list_append(Slice text, size_t limit, Buffer *ints, Error *error);
