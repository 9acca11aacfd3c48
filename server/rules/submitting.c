#include "server/rules/submitting.h"

#include "base/pack.h"
#include "base/parallel.h"
#include "base/unpack.h"
#include "server/rules/admission.h"
#include "server/rules/competitions.h"
#include "server/rules/instances.h"
#include "server/rules/sight.h"

// `room` is an empty spool.
static bool pack(const Spool *file, Spool *room, PackedFile *packed, Error *error) {
    packed->bytes = spool_is_packed(file) ? file : room;
    return (packed->bytes == file || pack_gzip(file, room, error)) &&
           digest_of_spool(packed->bytes, &packed->sha256, error);
}

enum {
    TASK_SCORE,
    TASK_PACK,
    TASK_COUNT,
};

typedef struct {
    const Entry *entry;
    Arena *arena;
    Result *result;
    Spool *room;
    PackedFile *packed;
    bool ok[TASK_COUNT];
    Error errors[TASK_COUNT];
} Tasks;

static void run_task(void *context, size_t task, int worker) {
    (void)worker;
    Tasks *tasks = context;
    Error *error = &tasks->errors[task];
    tasks->ok[task] = task == TASK_SCORE
                          ? entry_score(tasks->entry, tasks->result, tasks->arena, error)
                          : pack(tasks->entry->file, tasks->room, tasks->packed, error);
}

bool score_and_pack(Context *context, const Entry *entry, Result *result, PackedFile *packed,
                    Error *error) {
    Tasks tasks = {entry, &context->arena, result, arena_spool(&context->arena, error),
                   .packed = packed};
    if (!tasks.room) {
        return false;
    }
    db_end(&context->session);
    parallel_for(entry->file->on_disk ? TASK_COUNT : 1, TASK_COUNT, run_task, &tasks);
    for (int task = 0; task < TASK_COUNT; task++) {
        if (!tasks.ok[task]) {
            *error = tasks.errors[task];
            return false;
        }
    }
    return true;
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

// Loads the submission that this upload has already made, if there is one.
static bool find_earlier(Context *context, const Upload *upload, Dossier *dossier, bool *found,
                         Error *error) {
    int64_t id = 0;
    if (upload->idempotency_key &&
        !db_submission_by_key(&context->session, upload->competition, context->caller.team,
                              upload->idempotency_key, &id, error)) {
        return false;
    }
    *found = id != 0;
    return !*found || dossier_load(context, id, dossier, error);
}

static bool check_is_repeat(Context *context, const Upload *upload, const Submission *earlier,
                            Error *error) {
    db_end(&context->session);
    Spool *room = arena_spool(&context->arena, error);
    PackedFile packed;
    if (!room || !pack(upload->file, room, &packed, error)) {
        return false;
    }
    return (same_text(packed.sha256.text, earlier->sha256) &&
            same_text(upload->lone_instance, earlier->lone_instance)) ||
           fail(error, ERROR_INVALID, "Idempotency-Key: it was already used for another file");
}

static bool prepare_entry(Context *context, const Upload *upload, Dossier *dossier, Entry *entry,
                          Error *error) {
    const Competition *competition = &dossier->competition;
    if (competition->mode == MODE_LIVE) {
        return fail(error, ERROR_CONFLICT, "%s is live: it is entered by an attempt, not a file",
                    competition->id);
    }
    if (upload->lone_instance && competition->mode != MODE_TOUR) {
        return fail(error, ERROR_INVALID, "instance: a Track 2 file names its own instances");
    }
    *entry = (Entry){competition, &dossier->roster, upload->file, upload->lone_instance,
                     .threads = context->app->scoring_threads};
    return refusals_check(context, competition, error) &&
           roster_load(context, competition, &dossier->roster, error);
}

// Counts the failure against the team if its file was at fault, and returns false.
static bool refuse(Context *context, const Competition *competition, const Error *error) {
    if (error->kind == ERROR_INVALID || error->kind == ERROR_TOO_LARGE) {
        refusals_add(context, competition);
    }
    return false;
}

static bool store(Context *context, const Upload *upload, const Result *result,
                  const PackedFile *packed, Dossier *dossier, Error *error) {
    int64_t scored_revision = dossier->competition.revision;
    bool repeated = false;
    if (!competition_lock(context, upload->competition, &dossier->competition, error) ||
        !find_earlier(context, upload, dossier, &repeated, error)) {
        return false;
    }
    if (repeated) {
        return check_is_repeat(context, upload, &dossier->submission, error);
    }
    if (dossier->competition.revision != scored_revision) {
        return fail(error, ERROR_CONFLICT,
                    "the organiser changed the competition meanwhile; send the file again");
    }
    dossier->submission = (Submission){
        .team_id = context->caller.team,
        .submitted_at = context->now,
        .lone_instance = upload->lone_instance,
        .sha256 = packed->sha256.text,
        .result = *result,
    };
    return admission_check(context, &dossier->competition, error) &&
           dossier_store(context, dossier, upload->idempotency_key, packed->bytes, error);
}

bool submit_file(Context *context, const Upload *upload, Dossier *dossier, Error *error) {
    bool repeated = false;
    if (!find_earlier(context, upload, dossier, &repeated, error)) {
        return false;
    }
    if (repeated) {
        return check_is_repeat(context, upload, &dossier->submission, error);
    }
    Entry entry;
    if (!competition_load(context, upload->competition, &dossier->competition, error) ||
        !admission_check(context, &dossier->competition, error) ||
        !prepare_entry(context, upload, dossier, &entry, error)) {
        return false;
    }
    Result result;
    PackedFile packed;
    return score_and_pack(context, &entry, &result, &packed, error)
               ? store(context, upload, &result, &packed, dossier, error)
               : refuse(context, &dossier->competition, error);
}

bool submit_dry_run(Context *context, const Upload *upload, int *covered, Error *error) {
    Dossier dossier;
    Entry entry;
    if (!competition_load(context, upload->competition, &dossier.competition, error) ||
        !require_instances(context, &dossier.competition, error) ||
        !prepare_entry(context, upload, &dossier, &entry, error)) {
        return false;
    }
    db_end(&context->session);
    return entry_check(&entry, covered, &context->arena, error) ||
           refuse(context, &dossier.competition, error);
}
