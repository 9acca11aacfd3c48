// The server's fixed limits. GET /v1/limits and docs/simulator.md state them.
#pragma once

enum {
    MAX_JSON_BODY = 16 << 20,
    MAX_FILE_BODY = 256 << 20,
    MAX_JSON_VALUES = 1000000, // in one body: a parsed value takes 40 bytes or more
    MAX_JSON_CONTAINERS = 100000,
    MAX_GENERATED_NODES = 5000,
    MAX_TOURS = 10000,
    MAX_SAMPLES = 1000000000,
    MAX_BATCH_SIZE = 100000,
    MAX_BATCH_INSTANCES = 10000,
};

// Work is counted in legs of the vector scorer (see Problem.cost), about 0.4 ns each.
#define MAX_WORK 1e10
#define MAX_POLL_WORK 3e5  // more leaves the thread that polls sockets
#define MAX_QUICK_WORK 3e7 // more goes to LANE_BULK

// Seeds that the server picks stay below this, so that JavaScript reads them exactly.
#define PICKED_SEED_LIMIT (1ULL << 53)
