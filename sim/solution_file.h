// Solution files, in any ordinary encoding and any spelling of base/int_list.h. A title above the
// numbers and # comments are skipped. Each reader fills an empty Solution.
#pragma once

#include "sim/solution.h"

// All the numbers of the file are one route.
MUST_USE bool solution_read_tour(Slice file, Solution *solution, Error *error);

// One route a line, or a list of lists.
MUST_USE bool solution_read_routes(Slice file, Solution *solution, Error *error);
