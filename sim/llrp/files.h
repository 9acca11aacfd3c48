// The file of LLRP: the location routing layout of Tuzun and Burke, Prodhon and Barreto.
#pragma once

#include "sim/llrp/instance.h"

MUST_USE Instance *llrp_read(Slice file, const InstanceOptions *options, Error *error);

// That layout, with no costs and no binding depot capacity, then lines VEHICLES and MAX_DEPOTS.
void llrp_write(const Instance *base, Buffer *out);
