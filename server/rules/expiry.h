// A thread that finishes live attempts when their time is up.
#pragma once

#include "server/app.h"

typedef struct Expiry Expiry;

MUST_USE Expiry *expiry_start(App *app, Error *error);

// Waits for the attempt that is being finished. Accepts NULL.
void expiry_stop(Expiry *expiry);
