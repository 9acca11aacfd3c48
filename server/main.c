// tourneyd: makes the services, serves until SIGTERM or SIGINT, and takes them down again.
#include "server/api/dispatch.h"
#include "server/batches.h"
#include "server/instance_cache.h"
#include "server/log.h"
#include "server/metrics.h"
#include "server/options.h"
#include "server/rules/attempts.h"
#include "server/rules/builtin.h"
#include "server/rules/expiry.h"
#include "server/rules/tokens.h"

#include <limits.h>
#include <signal.h>
#include <sodium.h>
#include <stdlib.h>

enum {
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,
    INSTANCE_CACHE_BYTES = 128 << 20,
    SWEEP_NANOSECONDS = 250000000,
};

static bool app_open(App *app, const Options *options, Error *error) {
    if (sodium_init() < 0) {
        return fail(error, ERROR_INTERNAL, "libsodium cannot start");
    }
    json_object_seed(0);
    BatchLimits limits = {options->max_episodes, (size_t)options->episode_memory << 20,
                          options->episode_idle};
    BatchLimits live_limits = {limits.max_episodes, limits.max_bytes, INT_MAX};
    *app = (App){
        .log = log_create(error),
        .metrics = metrics_create(error),
        .instances = instance_cache_create(INSTANCE_CACHE_BYTES, error),
        .batches = batch_store_create(limits, error),
        .live_batches = batch_store_create(live_limits, error),
        .scoring_threads = options->threads,
    };
    const char *token = getenv("TOURNEY_ADMIN_TOKEN");
    if (token && *token) {
        app->given_token_hash = token_hash(token);
    }
    if (app->log && app->metrics && app->instances && app->batches && app->live_batches) {
        app->db = db_open(options->db, error);
    }
    return app->db != NULL;
}

static void app_close(App *app) {
    db_close(app->db);
    batch_store_destroy(app->live_batches);
    batch_store_destroy(app->batches);
    instance_cache_destroy(app->instances);
    metrics_destroy(app->metrics);
    log_destroy(app->log);
}

static bool prepare_database(App *app, Error *error) {
    Context context;
    context_start(&context, app, CALLER_SERVER, instant_now());
    Token made = {0};
    bool ok = organiser_token_ensure(&context, &made, error) &&
              attempts_void_unfinished(&context, error) && builtin_install(&context, error);
    ok = context_finish(&context, ok, error);
    if (ok && made.text[0]) {
        printf("The organiser's token, shown only this once: %s\n", made.text);
        fflush(stdout);
    }
    return ok;
}

static bool serve(App *app, const Options *options, const sigset_t *stop_signals, Error *error) {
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
    while (sigtimedwait(stop_signals, NULL, &(struct timespec){.tv_nsec = SWEEP_NANOSECONDS}) < 0) {
        transport_sweep(transport);
        batch_store_sweep(app->batches);
    }
    log_message(app->log, "stopping");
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
    App app = {0};
    bool ready = app_open(&app, options, error) && prepare_database(&app, error);
    Expiry *expiry = ready ? expiry_start(&app, error) : NULL;
    bool ok = expiry && serve(&app, options, &stop_signals, error);
    expiry_stop(expiry);
    app_close(&app);
    return ok;
}

static bool restore(const Options *options, Error *error) {
    if (!db_restore(options->restore, options->db, error)) {
        return false;
    }
    printf("Restored %s to %s\n", options->restore, options->db);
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
