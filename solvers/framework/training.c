#include "solvers/framework/training.h"

#include "base/stopwatch.h"
#include "solvers/framework/interrupt.h"

bool training_should_stop(const Training *training) {
    return interrupt_requested() || (training->time_limit > 0 &&
                                     stopwatch_now() - training->started >= training->time_limit);
}
