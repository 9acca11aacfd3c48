// The request and the reply of a step. This is the server's busiest path, so a plain request is
// read without Jansson and the reply is written a column at a time.
#pragma once

#include "server/api/request.h"
#include "server/batches.h"

#define STEP_BINARY_TYPE "application/octet-stream"

// Release it with step_request_free.
typedef struct {
    bool as_arrays; // sent as "nodes"
    int *nodes;
    int count;
    int noise;         // chosen by the caller for a lone "node", or 0
    int64_t seq;       // or -1
    uint32_t checksum; // with a seq: of what a repeat must not change
    unsigned columns;  // a bit for each field wanted in the reply
    bool binary;       // the reply is wanted as STEP_BINARY_TYPE
} StepRequest;

MUST_USE bool step_request_read(Request *request, StepRequest *step, Error *error);
void step_request_free(StepRequest *step);

// Checks the request against the batch, and puts a lone "node" into the form of a batch's.
MUST_USE bool step_request_check(StepRequest *step, const Batch *batch, Error *error);

// Starts a reply of the type that was asked for.
Buffer *step_reply_start(Request *request, const StepRequest *step);

void step_reply_emit(Buffer *out, const StepRequest *step, const Episode *states,
                     const Step *steps);

// "tour_time", "step_time" and so on, in the order of their bits; then NULL.
extern const char *const step_column_names[];
