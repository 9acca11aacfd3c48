#include "server/rules/expiry.h"

#include "server/log.h"
#include "server/rules/attempts.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    PAUSE_MS = 200,
    PAUSE_AFTER_FAILURE_MS = 5000,
};

struct Expiry {
    App *app;
    pthread_t thread;
    int stop_event;
};

static void *run(void *argument) {
    const Expiry *expiry = argument;
    struct pollfd stop = {.fd = expiry->stop_event, .events = POLLIN};
    for (bool ok = true; poll(&stop, 1, ok ? PAUSE_MS : PAUSE_AFTER_FAILURE_MS) <= 0;) {
        Error error;
        ok = attempts_finish_expired(expiry->app, &error);
        if (!ok) {
            log_message(expiry->app->log, "error: finishing attempts: %s", error.message);
        }
    }
    return NULL;
}

Expiry *expiry_start(App *app, Error *error) {
    Expiry *expiry = allocate(1, sizeof *expiry, error);
    if (!expiry) {
        return NULL;
    }
    *expiry = (Expiry){.app = app, .stop_event = eventfd(0, EFD_CLOEXEC)};
    if (expiry->stop_event >= 0 && pthread_create(&expiry->thread, NULL, run, expiry) == 0) {
        return expiry;
    }
    error_set(error, ERROR_UNAVAILABLE, "cannot start a thread");
    if (expiry->stop_event >= 0) {
        close(expiry->stop_event);
    }
    free(expiry);
    return NULL;
}

void expiry_stop(Expiry *expiry) {
    if (expiry) {
        eventfd_write(expiry->stop_event, 1);
        pthread_join(expiry->thread, NULL);
        close(expiry->stop_event);
        free(expiry);
    }
}
