// Deadlines for connections. libmicrohttpd's own timeout measures only silence, so a client that
// sends a byte now and then could hold a connection for ever.
#pragma once

#include <pthread.h>
#include <stdatomic.h>

typedef struct Watch {
    int socket;
    _Atomic double deadline; // by stopwatch_now; the owner may move it at any time
    struct Watch *previous;
    struct Watch *next;
} Watch;

typedef struct {
    pthread_mutex_t lock;
    Watch *first;
} Watchdog;

#define WATCHDOG_EMPTY ((Watchdog){.lock = PTHREAD_MUTEX_INITIALIZER})

// Remove a watch before its socket is closed.
void watchdog_add(Watchdog *watchdog, Watch *watch);
void watchdog_remove(Watchdog *watchdog, Watch *watch);

// Shuts down each socket that is past its deadline. Its owner then sees it end.
void watchdog_sweep(Watchdog *watchdog, double now);
