#include "server/app.h"

#include "server/batches.h"
#include "server/instance_cache.h"
#include "server/log.h"
#include "server/metrics.h"
#include "server/rules/attempts.h"
#include "server/rules/builtin.h"
#include "server/rules/tokens.h"

#include <limits.h>
#include <sodium.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    INSTANCE_CACHE_BYTES = 128 << 20,
    CLAIM_TRIES = 100,
    CLAIM_PAUSE_MICROSECONDS = 30000,
};

static bool create_services(App *app, const Options *options, Error *error) {
    BatchLimits limits = {options->max_episodes, (size_t)options->episode_memory << 20,
                          options->episode_idle};
    BatchLimits live_limits = {limits.max_episodes, limits.max_bytes, INT_MAX};
    app->log = log_create(error);
    app->metrics = metrics_create(error);
    app->instances = instance_cache_create(INSTANCE_CACHE_BYTES, error);
    app->fair_use = fair_use_create(options->fair_limits, error);
    app->batches = batch_store_create(limits, &app->name, app->fair_use, error);
    app->live_batches = batch_store_create(live_limits, &app->name, app->fair_use, error);
    return app->log && app->metrics && app->instances && app->fair_use && app->batches &&
           app->live_batches;
}

// Takes the first free name of s1, s2 and so on. A given name is waited for instead, because the
// database needs a moment to notice that its last holder has died.
static bool claim_name(App *app, const char *given, Error *error) {
    if (given && !server_name_parse(given, &app->name, error)) {
        return fail_at(error, "--name");
    }
    for (int tries = 1; !app->present; tries++) {
        if (!given) {
            snprintf(app->name.text, sizeof app->name.text, "s%d", tries);
        }
        bool renewed = false;
        app->present = db_claim_name(app->db, app->name.text, &renewed, error);
        if (!app->present && (error->kind != ERROR_CONFLICT || tries == CLAIM_TRIES)) {
            return false;
        }
        usleep(given && !app->present ? CLAIM_PAUSE_MICROSECONDS : 0);
    }
    return true;
}

static bool prepare_database(App *app, Error *error) {
    Context context;
    context_start(&context, app, CALLER_SERVER, instant_now());
    Token made = {0};
    bool ok = organiser_token_ensure(&context, &made, error) &&
              attempts_void_held_by(&context, &app->name, error) &&
              builtin_install(&context, error);
    ok = context_finish(&context, ok, error);
    if (ok && made.text[0]) {
        printf("The organiser's token, shown only this once: %s\n", made.text);
        fflush(stdout);
    }
    return ok;
}

bool app_open(App *app, const Options *options, Error *error) {
    *app = (App){.scoring_threads = options->threads, .behind_proxy = options->behind_proxy};
    if (sodium_init() < 0) {
        return fail(error, ERROR_INTERNAL, "libsodium cannot start");
    }
    json_object_seed(0);
    const char *token = getenv("TOURNEY_ADMIN_TOKEN");
    if (token && *token) {
        app->given_token_hash = token_hash(token);
    }
    app->db = create_services(app, options, error) ? db_open(options->db, error) : NULL;
    return app->db && claim_name(app, options->name, error) && prepare_database(app, error);
}

// If this fails, another server or the next start does it.
static void void_own_attempts(App *app) {
    Context context;
    context_start(&context, app, CALLER_SERVER, instant_now());
    Error error;
    if (!context_finish(&context, attempts_void_held_by(&context, &app->name, &error), &error)) {
        log_message(app->log, "error: voiding attempts: %s", error.message);
    }
}

void app_close(App *app) {
    if (app->present) {
        void_own_attempts(app);
    }
    db_close(app->db);
    batch_store_destroy(app->live_batches);
    batch_store_destroy(app->batches);
    fair_use_destroy(app->fair_use);
    instance_cache_destroy(app->instances);
    metrics_destroy(app->metrics);
    log_destroy(app->log);
}
