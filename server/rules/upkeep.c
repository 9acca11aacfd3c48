#include "server/rules/upkeep.h"

#include "base/stopwatch.h"
#include "server/log.h"
#include "server/rules/attempts.h"
#include "server/rules/live.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    PAUSE_MS = 200,
    PAUSE_AFTER_FAILURE_MS = 1000,
    MAX_PEERS = 64, // that are watched at once
};

// Another server that holds attempts.
typedef struct {
    ServerName name;
    double last_alive;
} Peer;

typedef struct {
    Peer peers[MAX_PEERS];
    int count;
} Roll;

struct Upkeep {
    App *app;
    int patience;
    pthread_t thread;
    int stop_event;
    Roll roll;
    bool was_absent; // so others may have voided our attempts
    atomic_bool drained;
};

static const Peer *find_peer(const Roll *roll, const char *attempt) {
    for (int i = 0; i < roll->count; i++) {
        if (server_name_holds(&roll->peers[i].name, attempt)) {
            return &roll->peers[i];
        }
    }
    return NULL;
}

static bool void_attempts_of(App *app, const ServerName *name, Error *error) {
    Context context;
    context_start(&context, app, CALLER_SERVER, instant_now());
    bool claimed = false; // asked again, now that no other writer can start an attempt
    bool ok = db_begin_write(&context.session, error) &&
              db_name_is_claimed(&context.session, name->text, &claimed, error) &&
              (claimed || attempts_void_held_by(&context, name, error));
    if (ok && !claimed) {
        log_message(app->log, "the server %s is gone, so its attempts are void", name->text);
    }
    return context_finish(&context, ok, error);
}

// Adds the holder of this attempt to `roll`, and voids its attempts if it is dead.
static bool check_on_holder(const Upkeep *upkeep, Context *context, const char *attempt, Roll *roll,
                            Error *error) {
    if (find_peer(roll, attempt) || roll->count == MAX_PEERS) {
        return true;
    }
    Peer *peer = &roll->peers[roll->count++];
    *peer = (Peer){server_name_of_id(attempt), stopwatch_now()};
    bool claimed = false;
    bool ok = db_name_is_claimed(&context->session, peer->name.text, &claimed, error);
    db_end(&context->session);
    const Peer *before = find_peer(&upkeep->roll, attempt);
    if (!ok || claimed || !before) {
        return ok;
    }
    peer->last_alive = before->last_alive;
    return stopwatch_now() - peer->last_alive < upkeep->patience ||
           void_attempts_of(upkeep->app, &peer->name, error);
}

static bool tend_attempts(Upkeep *upkeep, Context *context, Roll *roll, Error *error) {
    App *app = upkeep->app;
    bool draining = app->draining;
    double listed_at = stopwatch_now();
    int count = 0;
    const AttemptRow *unfinished = db_unfinished_attempts(&context->session, &count, error);
    db_end(&context->session);
    if (!unfinished) {
        return false;
    }
    if (upkeep->was_absent) {
        live_close_all_but(context, unfinished, count, listed_at);
        upkeep->was_absent = false;
    }
    bool ok = true;
    int own = 0;
    for (const AttemptRow *attempt = unfinished; attempt < unfinished + count; attempt++) {
        if (!server_name_holds(&app->name, attempt->id)) {
            ok = check_on_holder(upkeep, context, attempt->id, roll, error) && ok;
            continue;
        }
        own++;
        ok =
            (attempt->expires_at > context->now || attempt_finish_alone(app, attempt->id, error)) &&
            ok;
    }
    upkeep->drained = draining && own == 0;
    return ok;
}

static bool tend(Upkeep *upkeep, Error *error) {
    App *app = upkeep->app;
    bool renewed = false;
    app->present = db_claim_name(app->db, app->name.text, &renewed, error);
    if (renewed) { // the others were cut off too, and get their full time to come back
        upkeep->roll.count = 0;
        upkeep->was_absent = true;
    }
    if (!app->present) {
        return false;
    }
    Context context;
    context_start(&context, app, CALLER_SERVER, instant_now());
    Roll roll = {0};
    bool ok = tend_attempts(upkeep, &context, &roll, error);
    upkeep->roll = roll;
    return context_finish(&context, ok, error);
}

static void *run(void *argument) {
    Upkeep *upkeep = argument;
    struct pollfd stop = {.fd = upkeep->stop_event, .events = POLLIN};
    for (bool ok = true; poll(&stop, 1, ok ? PAUSE_MS : PAUSE_AFTER_FAILURE_MS) <= 0;) {
        Error error;
        ok = tend(upkeep, &error);
        if (!ok) {
            log_message(upkeep->app->log, "error: upkeep: %s", error.message);
        }
    }
    return NULL;
}

Upkeep *upkeep_start(App *app, int patience, Error *error) {
    Upkeep *upkeep = allocate(1, sizeof *upkeep, error);
    if (!upkeep) {
        return NULL;
    }
    *upkeep = (Upkeep){.app = app, .patience = patience, .stop_event = eventfd(0, EFD_CLOEXEC)};
    if (upkeep->stop_event >= 0 && pthread_create(&upkeep->thread, NULL, run, upkeep) == 0) {
        return upkeep;
    }
    error_set(error, ERROR_UNAVAILABLE, "cannot start a thread");
    if (upkeep->stop_event >= 0) {
        close(upkeep->stop_event);
    }
    free(upkeep);
    return NULL;
}

bool upkeep_is_drained(const Upkeep *upkeep) {
    return upkeep->drained;
}

void upkeep_stop(Upkeep *upkeep) {
    if (upkeep) {
        eventfd_write(upkeep->stop_event, 1);
        pthread_join(upkeep->thread, NULL);
        close(upkeep->stop_event);
        free(upkeep);
    }
}
