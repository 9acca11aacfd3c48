// The command line of tourneyd.
#pragma once

#include "server/fair_use.h"

#include <stdio.h>

typedef struct {
    const char *bind;
    int port;
    const char *db;
    const char *restore; // or NULL
    int threads;
    int timeout;
    int episode_idle;
    int max_episodes;
    int episode_memory;
    FairLimits fair_limits;
    const char *name; // or NULL
    int drain;
    int dead_after;
    bool behind_proxy;
    bool help;
    bool version;
} Options;

// The strings are those of `argv`.
MUST_USE bool options_parse(int argc, char **argv, Options *options, Error *error);

void options_print_help(FILE *file);
