#pragma once

#include "solvers/learning/recurrent.h"

// The recurrent network with team Ratel's 11 static and 34 dynamic features.
extern const NetworkKind ratel_kind;
