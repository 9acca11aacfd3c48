// Finds the trained models that ship with the solvers.
#pragma once

#include "base/buffer.h"

// Replaces `path` with the place of a model such as "riseup.safetensors": in the folder that
// TOURNEY_MODELS names, else in the installed data folder, else in models/ of the source tree. A
// name with a slash is a path already, and the working folder is the last resort.
MUST_USE bool model_find(const char *name, Buffer *path, Error *error);
