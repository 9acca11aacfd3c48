#include "server/http/watchdog.h"

#include <stddef.h>
#include <sys/socket.h>

void watchdog_add(Watchdog *watchdog, Watch *watch) {
    pthread_mutex_lock(&watchdog->lock);
    watch->previous = NULL;
    watch->next = watchdog->first;
    if (watch->next) {
        watch->next->previous = watch;
    }
    watchdog->first = watch;
    pthread_mutex_unlock(&watchdog->lock);
}

void watchdog_remove(Watchdog *watchdog, Watch *watch) {
    pthread_mutex_lock(&watchdog->lock);
    *(watch->previous ? &watch->previous->next : &watchdog->first) = watch->next;
    if (watch->next) {
        watch->next->previous = watch->previous;
    }
    pthread_mutex_unlock(&watchdog->lock);
}

void watchdog_sweep(Watchdog *watchdog, double now) {
    pthread_mutex_lock(&watchdog->lock);
    for (Watch *watch = watchdog->first; watch; watch = watch->next) {
        if (watch->deadline < now) {
            shutdown(watch->socket, SHUT_RDWR);
        }
    }
    pthread_mutex_unlock(&watchdog->lock);
}
