#include "server/rules/live.h"

#include "base/emit.h"
#include "server/limits.h"
#include "server/rules/attempts.h"
#include "server/rules/competitions.h"
#include "server/rules/instances.h"
#include "sim/referee/seal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TEAM_SHARE = 8, // a team opens no more while its other attempts hold over 1/8 of the room
};

// What makes a batch live. It never changes, and the batch frees it.
typedef struct LiveSeal {
    char attempt[HELD_ID_SIZE];
    int samples;
    NoiseKey keys[]; // one an instance
} LiveSeal;

static int draw_noise(void *context, int episode, int leg) {
    const LiveSeal *seal = context;
    return sealed_noise(&seal->keys[episode / seal->samples], (uint32_t)(episode % seal->samples),
                        (uint32_t)leg);
}

bool live_refuse_ended(const AttemptRow *attempt, Error *error) {
    if (attempt->state == ATTEMPT_VOID) {
        return fail(error, ERROR_CONFLICT,
                    "the attempt is void, because the server stopped during it; it cost no quota");
    }
    return attempt->state == ATTEMPT_OPEN
               ? fail(error, ERROR_CONFLICT, "the attempt's time ended at %s",
                      instant_format(attempt->expires_at).text)
               : fail(error, ERROR_CONFLICT, "the attempt is finished");
}

static bool load_playable(Context *context, const char *id, AttemptRow *attempt, Error *error) {
    if (!attempt_load(context, id, attempt, error)) {
        return false;
    }
    if (context->caller.kind != CALLER_TEAM) {
        return fail(error, ERROR_FORBIDDEN, "only its team may play an attempt");
    }
    return attempt->state == ATTEMPT_OPEN && context->now < attempt->expires_at
               ? attempt_check_held(context, attempt, error)
               : live_refuse_ended(attempt, error);
}

bool live_check_read(Context *context, const Batch *batch, Error *error) {
    AttemptRow attempt;
    return attempt_load(context, batch->seal->attempt, &attempt, error);
}

bool live_refuse_undoing(Context *context, const Batch *batch, Error *error) {
    return live_check_read(context, batch, error) &&
           fail(error, ERROR_CONFLICT, "the episodes of a live attempt cannot be reset or deleted");
}

bool live_check_step(Context *context, const Batch *batch, Error *error) {
    db_end(&context->session); // a snapshot from before the lock could miss the finish
    AttemptRow attempt;
    bool ok = load_playable(context, batch->seal->attempt, &attempt, error);
    db_end(&context->session);
    return ok;
}

static Instance **load_instances(Context *context, const Competition *competition,
                                 const LiveOpening *opening, Error *error) {
    if (opening->count > MAX_BATCH_SIZE / competition->scoring.samples) {
        error_set(error, ERROR_TOO_LARGE,
                  "instances: %" PRId64
                  " episodes of each of %d is past the limit of %d in a batch",
                  competition->scoring.samples, opening->count, MAX_BATCH_SIZE);
        return NULL;
    }
    Instance **instances =
        arena_allocate(&context->arena, (size_t)opening->count, sizeof(Instance *), error);
    for (int i = 0; instances && i < opening->count; i++) {
        Member member;
        if (!member_load(context, competition, opening->names[i], &member, error)) {
            error_locate(error, "instances[%d]", i);
            return NULL;
        }
        instances[i] =
            arena_own_instance(&context->arena, member_instance(context, &member, error), error);
        if (!instances[i]) {
            return NULL;
        }
    }
    return instances;
}

static Batch *open_sealed(Context *context, const Competition *competition,
                          const LiveOpening *opening, Instance **instances, Error *error) {
    LiveSeal *seal = allocate(1, sizeof *seal + opening->count * sizeof(NoiseKey), error);
    if (!seal) {
        return NULL;
    }
    snprintf(seal->attempt, sizeof seal->attempt, "%s", opening->attempt);
    seal->samples = (int)competition->scoring.samples;
    for (int i = 0; i < opening->count; i++) {
        seal->keys[i] = noise_key_derive(competition->secret, seal->attempt, opening->names[i]);
    }
    const EpisodesPlan plan = {instances, opening->count, seal->samples, {.rng = RNG_PCG}};
    Batch *batch = batch_open(context->app->live_batches, &plan, (Accounts){0}, error);
    if (!batch) {
        free(seal);
        return NULL;
    }
    batch->seal = seal; // nobody else knows the batch's id yet
    episodes_use_noise(batch->episodes, draw_noise, seal);
    return batch;
}

// Gives the id of the batch that this very request opened before, or NULL.
static bool find_earlier(Context *context, const LiveOpening *opening, const char **batch,
                         Error *error) {
    *batch = NULL;
    for (int i = 0; opening->idempotency_key && i < opening->count; i++) {
        OpeningRow row;
        if (!db_opening(&context->session, opening->attempt, opening->names[i], &row, error)) {
            return false;
        }
        bool same = row.idempotency_key && row.place == i &&
                    strcmp(row.idempotency_key, opening->idempotency_key) == 0 &&
                    (i == 0 || strcmp(row.batch, *batch) == 0);
        *batch = same ? row.batch : NULL;
        if (!same) {
            break;
        }
    }
    return true;
}

static bool record_openings(Context *context, const LiveOpening *opening, const Batch *batch,
                            Error *error) {
    for (int i = 0; i < opening->count; i++) {
        OpeningRow row;
        if (!db_opening(&context->session, opening->attempt, opening->names[i], &row, error)) {
            return false;
        }
        if (row.name) {
            return strcmp(row.batch, batch->id) == 0
                       ? fail(error, ERROR_INVALID, "instances: %s is listed twice", row.name)
                       : fail(error, ERROR_CONFLICT,
                              "instances: %s opens only once, and is open in episodes %s", row.name,
                              row.batch);
        }
        row = (OpeningRow){opening->names[i], batch->id, i, batch->seal->samples,
                           opening->idempotency_key};
        if (!db_add_opening(&context->session, opening->attempt, &row, error)) {
            return false;
        }
    }
    return db_commit(&context->session, error);
}

// Abandoned attempts keep their episodes until they expire, and must not lock out other teams.
static bool check_share(Context *context, const AttemptRow *attempt, Error *error) {
    int64_t held = 0;
    return db_count_other_episodes(&context->session, attempt, &held, error) &&
           (held <= batch_store_limits(context->app->live_batches).max_episodes / TEAM_SHARE ||
            fail(error, ERROR_CONFLICT,
                 "the team's other attempts hold %" PRId64 " episodes; finish them first", held));
}

Batch *live_open(Context *context, const LiveOpening *opening, Error *error) {
    BatchStore *store = context->app->live_batches;
    AttemptRow attempt;
    Competition competition;
    if (!load_playable(context, opening->attempt, &attempt, error) ||
        !competition_load(context, attempt.competition, &competition, error)) {
        return NULL;
    }
    Instance **instances = load_instances(context, &competition, opening, error);
    const char *earlier = NULL;
    if (!instances || !db_begin_write(&context->session, error) ||
        !load_playable(context, opening->attempt, &attempt, error) ||
        !find_earlier(context, opening, &earlier, error)) {
        return NULL;
    }
    if (earlier) {
        db_end(&context->session);
        return batch_find(store, earlier, error);
    }
    Batch *batch = check_share(context, &attempt, error)
                       ? open_sealed(context, &competition, opening, instances, error)
                       : NULL;
    if (batch && !record_openings(context, opening, batch, error)) {
        batch_close(store, batch);
        batch_release(store, batch);
        return NULL;
    }
    return batch;
}

// `nodes` has room for the depot, every node, and the depot again.
static void emit_tours(const Batch *batch, int place, int *nodes, Buffer *out) {
    int samples = batch->seal->samples;
    int depot = episodes_instance(batch->episodes, 0)->problem->stepper->depot;
    emit_object(out, "tours");
    for (int sample = 0; sample < samples; sample++) {
        int steps = episodes_route(batch->episodes, place * samples + sample, nodes + 1);
        nodes[0] = depot;
        nodes[steps + 1] = depot;
        size_t length = 2;
        while (nodes[length - 1] != depot) {
            length++;
        }
        char name[24];
        snprintf(name, sizeof name, "tour%03d", sample + 1);
        emit_int_array(out, name, nodes, length);
    }
    emit_object_end(out);
}

static bool emit_opening(BatchStore *store, const OpeningRow *opening, Buffer *out, Error *error) {
    Batch *batch = batch_find(store, opening->batch, error);
    if (!batch) {
        return false;
    }
    pthread_mutex_lock(&batch->lock);
    int n_nodes =
        episodes_instance(batch->episodes, opening->place * batch->seal->samples)->n_nodes;
    int *nodes = allocate((size_t)n_nodes + 2, sizeof *nodes, error);
    bool ok = nodes != NULL;
    if (ok) {
        emit_object(out, opening->name);
        emit_int(out, "nodes", n_nodes);
        emit_tours(batch, opening->place, nodes, out);
        emit_object_end(out);
    }
    free(nodes);
    pthread_mutex_unlock(&batch->lock);
    batch_release(store, batch);
    return ok && buffer_check(out, error);
}

bool live_write_steps(Context *context, const OpeningRow *openings, int count, Spool *file,
                      Error *error) {
    Buffer line = {0};
    bool ok = spool_append(file, "{\n", 2, error);
    for (int i = 0; ok && i < count; i++) {
        buffer_clear(&line);
        buffer_append_text(&line, i ? ",\n" : "");
        ok = emit_opening(context->app->live_batches, &openings[i], &line, error) &&
             spool_append(file, line.data, line.size, error);
    }
    buffer_free(&line);
    return ok && spool_append(file, "\n}\n", 3, error);
}

void live_close(Context *context, const OpeningRow *openings, int count) {
    BatchStore *store = context->app->live_batches;
    for (int i = 0; i < count; i++) {
        Error gone;
        Batch *batch = openings[i].place == 0 ? batch_find(store, openings[i].batch, &gone) : NULL;
        if (batch) {
            batch_close(store, batch);
            batch_release(store, batch);
        }
    }
}

typedef struct {
    const AttemptRow *rows;
    int count;
} AttemptList;

static bool is_listed(const Batch *batch, const void *context) {
    const AttemptList *list = context;
    for (int i = 0; i < list->count; i++) {
        if (!batch->seal || strcmp(list->rows[i].id, batch->seal->attempt) == 0) {
            return true;
        }
    }
    return false;
}

void live_close_all_but(Context *context, const AttemptRow *attempts, int count, double listed_at) {
    batch_store_prune(context->app->live_batches, listed_at, is_listed,
                      &(AttemptList){attempts, count});
}
