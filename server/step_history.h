// The replies to a batch's latest numbered steps. A client library may silently resend a request
// whose reply was lost, and the resent step must not be taken twice.
#pragma once

#include "base/buffer.h"

#include <stdint.h>

enum {
    STEP_HISTORY_BYTES = 16 << 10, // and always the last reply, whatever its size
};

// {0} is empty.
typedef struct {
    Buffer records;
} StepHistory;

// Sets `*reply` if this step was taken before, and leaves it alone if the step is new. Fails if the
// number was used for a step with another checksum, or is too old to tell.
MUST_USE bool step_history_find(const StepHistory *history, int64_t seq, uint32_t checksum,
                                Slice *reply, Error *error);

void step_history_add(StepHistory *history, int64_t seq, uint32_t checksum, Slice reply);
void step_history_free(StepHistory *history);
