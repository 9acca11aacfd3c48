#pragma once

#include "solvers/learning/recurrent.h"

// The recurrent network with Gama and Fernandes's 7 static and 8 dynamic features, and with 12 more
// dynamic ones if its shape has extra inputs.
extern const NetworkKind pointer_kind;
