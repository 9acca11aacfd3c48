#include "solvers/framework/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

// `timeout` and some shells deliver one interruption twice: to the process, then to its group.
static const long long echo_nanoseconds = 200000000;

static atomic_llong requested_at; // in nanoseconds, or 0

static void take_signal(int number) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    long long now = clock.tv_sec * 1000000000LL + clock.tv_nsec;
    if (!requested_at) {
        requested_at = now;
    } else if (now - requested_at > echo_nanoseconds) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void interrupt_listen(void) {
    struct sigaction action = {.sa_handler = take_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool interrupt_requested(void) {
    return requested_at != 0;
}
