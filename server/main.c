// tourneyd: makes the services, serves until SIGTERM or SIGINT, and takes them down again.
#include "base/stopwatch.h"
#include "db/db.h"
#include "server/api/dispatch.h"
#include "server/batches.h"
#include "server/log.h"
#include "server/rules/upkeep.h"

#include <malloc.h>
#include <signal.h>

enum {
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,
    SWEEP_NANOSECONDS = 250000000,
    // A load balancer needs this long to notice that the health check fails.
    LEAST_DRAIN_SECONDS = 2,
};

// Does the periodic work once, and returns whether a stop signal came meanwhile.
static bool tick(App *app, Transport *transport, const sigset_t *stop_signals) {
    transport_sweep(transport);
    batch_store_sweep(app->batches);
    return sigtimedwait(stop_signals, NULL, &(struct timespec){.tv_nsec = SWEEP_NANOSECONDS}) > 0;
}

static bool serve(App *app, const Options *options, const Upkeep *upkeep,
                  const sigset_t *stop_signals, Error *error) {
    TransportSettings settings = {options->bind, options->port, options->threads, options->timeout,
                                  options->behind_proxy};
    Transport *transport = transport_start(&settings, dispatch_hooks(app), error);
    if (!transport) {
        return false;
    }
    bool ipv6 = strchr(options->bind, ':') != NULL;
    printf("tourneyd %s is listening on http://%s%s%s:%d\n", TOURNEY_VERSION, ipv6 ? "[" : "",
           options->bind, ipv6 ? "]" : "", transport_port(transport));
    fflush(stdout);
    while (!tick(app, transport, stop_signals)) {
    }
    log_message(app->log, "stopping");
    app->draining = true;
    double start = stopwatch_now();
    for (bool over = options->drain == 0; !over;) {
        over = tick(app, transport, stop_signals) || stopwatch_now() - start > options->drain ||
               (upkeep_is_drained(upkeep) && stopwatch_now() - start > LEAST_DRAIN_SECONDS);
    }
    transport_stop(transport);
    return true;
}

// Before any thread starts, so that all inherit the mask and only serve() sees these signals.
static sigset_t block_stop_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); // a file-size limit then fails a write, as a full disk does
    return signals;
}

static bool run(const Options *options, Error *error) {
    sigset_t stop_signals = block_stop_signals();
    // By default glibc gives threads eight heaps a core, and each keeps the most that it ever held.
    mallopt(M_ARENA_MAX, options->threads + 2);
    App app;
    Upkeep *upkeep =
        app_open(&app, options, error) ? upkeep_start(&app, options->dead_after, error) : NULL;
    bool ok = upkeep && serve(&app, options, upkeep, &stop_signals, error);
    upkeep_stop(upkeep);
    app_close(&app);
    return ok;
}

static bool restore(const Options *options, Error *error) {
    if (!db_restore(options->restore, options->db, error)) {
        return false;
    }
    printf("Restored %s to %s\n", options->restore, db_location_name(options->db));
    return true;
}

int main(int argc, char **argv) {
    Options options;
    Error error;
    if (!options_parse(argc, argv, &options, &error)) {
        fprintf(stderr, "tourneyd: %s\n", error.message);
        return EXIT_USAGE;
    }
    if (options.help) {
        options_print_help(stdout);
        return 0;
    }
    if (options.version) {
        puts("tourneyd " TOURNEY_VERSION);
        return 0;
    }

    bool ok = options.restore ? restore(&options, &error) : run(&options, &error);
    if (!ok) {
        fprintf(stderr, "tourneyd: %s\n", error.message);
    }
    return ok ? 0 : EXIT_FAILED;
}
