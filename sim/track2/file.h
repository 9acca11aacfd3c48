// The Track 2 file of 2021, read as a stream, plain or packed:
//
//     {"instance0001": {"nodes": 20, "seed": 12345, "tours": {"tour001": [1, 6, ...], ...}}, ...}
//
// An archive may spread the instances over several .json files.
#pragma once

#include "sim/instance_set.h"

enum {
    TRACK2_MAX_BYTES = 1 << 30, // unpacked
    TRACK2_MAX_ENTRIES = 20000,
};

typedef struct {
    int instance; // its index in the set
    int sample;   // from 0
    Route tour;   // valid, and borrowed for the call
} Track2Tour;

typedef bool Track2Visitor(void *context, const Track2Tour *tour, Error *error);

typedef struct {
    const InstanceSet *instances; // of opswtw
    int64_t samples;              // the tours that each instance in the file must have
    uint64_t seed;                // the only one that the file may name
    // Pass over instances that are not in the set, and stop as soon as all of the set is read.
    bool partial;
    Track2Visitor *visit; // gets each instance's tours in order; or NULL, to check the form only
    void *context;
} Track2Reading;

// A file may leave instances out, but not all of them. If `entered` is not NULL, it receives one
// flag an instance of the set.
MUST_USE bool track2_read(const Spool *file, const Track2Reading *reading, bool *entered,
                          Error *error);
