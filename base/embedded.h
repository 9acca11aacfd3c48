// Files compiled into a program by tourney_embed (cmake/Layers.cmake).
#pragma once

#include "base/buffer.h"

// A table of these ends with a NULL name. A NUL follows each content.
typedef struct {
    const char *name;
    Slice content;
} EmbeddedFile;
