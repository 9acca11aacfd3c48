// POMO's attention model (Kwon et al.) as team RISEup adapted it: a transformer encodes the places
// once, and at each leg one glimpse of them makes the query of a pointer.
#pragma once

#include "solvers/learning/network.h"

extern const NetworkKind pomo_kind;

// What pomo_kind.encode returns. Each tensor has a row a place.
typedef struct {
    Tensor *queries; // the part of the query that depends on the map and the current place
    Tensor *glimpse_keys;
    Tensor *glimpse_values;
    Tensor *pointer_keys; // which active search replaces
} PomoMemory;
