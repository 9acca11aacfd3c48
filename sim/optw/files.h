// The files of OPTW: Solomon's and Cordeau's layout, and Gavalas's.
#pragma once

#include "sim/optw/instance.h"

MUST_USE Instance *optw_read(Slice file, const InstanceOptions *options, Error *error);

// Solomon's layout, then a line DECIMALS.
void optw_write(const Instance *instance, Buffer *out);
