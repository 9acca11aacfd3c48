// The files of COP, all dialects of TSPLIB's: .cop, .cops, and the .tsp files that they stem from.
#pragma once

#include "sim/cop/generator.h"

// Reads a .cop or .cops file.
MUST_USE Instance *cop_read(Slice file, const InstanceOptions *options, Error *error);

// Writes a .cop file.
void cop_write(const Instance *base, Buffer *out);

// How an instance of the benchmark's Set A follows from a file of TSPLIB.
typedef struct {
    int clusters;
    CopProfitRule profit_rule;
    double time_limit;
} CopRecipe;

// As in the benchmark, EUC_2D becomes CEIL_2D.
MUST_USE Instance *cop_from_tsplib(Slice file, CopRecipe recipe, Error *error);
