// A client that steps an episode every two milliseconds, to see how other work delays it.
#pragma once

#include "tests/support/test_server.h"

typedef struct Bystander Bystander;

Bystander *bystander_start(const TestServer *server);

// Frees it, and gives the 99th percentile of its waits, in seconds.
double bystander_stop(Bystander *bystander);
