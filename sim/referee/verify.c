#include "base/fields.h"
#include "sim/referee/inspection.h"
#include "sim/referee/seal.h"

#include <math.h>
#include <sodium.h>
#include <stdio.h>

static bool read_rules(Inspection *inspection, Error *error) {
    const json_t *manifest = inspection->bundle.manifest;
    Competition *competition = &inspection->competition;
    if (!competition_parse(json_object_get(manifest, "rules"), 0, competition, error) ||
        !field_string(manifest, "secret", &competition->secret, error)) {
        return fail_at(error, "rules");
    }
    Verdict *verdict = inspection->verdict;
    snprintf(verdict->competition, sizeof verdict->competition, "%s", competition->id);
    verdict->sealed = competition_is_sealed(competition) && !competition->secret;
    if (!competition_is_sealed(competition) || !competition->secret) {
        return true;
    }
    inspection_at(inspection, "the secret");
    if (strcmp(secret_commitment(competition->secret).text, stated_text(manifest, "commitment")) !=
        0) {
        inspection_report(inspection, "its hash is not the commitment");
    }
    if (competition->mode == MODE_TOUR &&
        secret_seed(competition->secret) != competition->scoring.seed) {
        inspection_report(inspection, "it names another seed than the rules do");
    }
    return true;
}

static bool read_member(const json_t *stated, Member *member, Error *error) {
    int64_t n_nodes = 0;
    *member =
        (Member){stated_text(stated, "name"), stated_text(stated, "id"), 0, NO_SEED, NAN, NAN};
    bool ok = member_check_name(member->name, error) &&
              field_int(stated, "n_nodes", 1, INT32_MAX, &n_nodes, error) &&
              field_int(stated, "generator_seed", 0, UINT32_MAX, &member->generator_seed, error) &&
              field_number(stated, "best_known", &member->best_known, error) &&
              field_number(stated, "bound", &member->bound, error);
    member->n_nodes = (int)n_nodes;
    return ok;
}

static Instance *read_instance(Inspection *inspection, const Member *member, Error *error) {
    Arena scratch = {0};
    Spool *file = bundle_read(&inspection->bundle, "instances", member->name, &scratch, error);
    Buffer *canonical = arena_buffer(&scratch, error);
    Slice text;
    Instance *instance = file && canonical && spool_view(file, &text, error)
                             ? member_rebuild(inspection->competition.problem, member, text, error)
                             : NULL;
    instance = arena_own_instance(&inspection->arena, instance, error);
    InstanceId id;
    bool ok = instance && instance_identify(instance, canonical, &id, error);
    if (ok && strcmp(id.text, member->id) != 0) {
        inspection_at(inspection, "instance %s", member->name);
        inspection_report(inspection, "its content is not that of its id");
    }
    arena_free(&scratch);
    return ok ? instance : NULL;
}

static Instance *lend_instance(void *context, const Member *member, Error *error) {
    (void)error;
    const Inspection *inspection = context;
    return instance_retain(inspection->instances[member - inspection->roster.members]);
}

static bool read_instances(Inspection *inspection, Error *error) {
    const json_t *stated = json_object_get(inspection->bundle.manifest, "instances");
    size_t count = json_array_size(stated);
    Member *members = arena_allocate(&inspection->arena, count, sizeof *members, error);
    inspection->instances = arena_allocate(&inspection->arena, count, sizeof(Instance *), error);
    inspection->roster = (Roster){members, (int)count, lend_instance, inspection};
    if (!members || !inspection->instances) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (!read_member(json_array_get(stated, i), &members[i], error)) {
            return fail_at(error, "instances[%zu]", i);
        }
    }
    roster_sort(&inspection->roster);
    for (size_t i = 0; i < count; i++) {
        inspection->instances[i] = read_instance(inspection, &members[i], error);
        if (!inspection->instances[i]) {
            return fail_at(error, "instance %s", members[i].name);
        }
    }
    return true;
}

static bool inspect_submissions(Inspection *inspection, Error *error) {
    const json_t *ids = json_object_get(inspection->bundle.manifest, "submissions");
    for (size_t i = 0; i < json_array_size(ids); i++) {
        if (!inspect_submission(inspection, json_integer_value(json_array_get(ids, i)), error)) {
            return false;
        }
    }
    return true;
}

static void compare_standing(Inspection *inspection, const json_t *stated,
                             const Standing *standing) {
    const Submission *submission = standing->submission;
    if (strcmp(stated_text(stated, "team"), submission->team) != 0) {
        inspection_report(inspection, "team is stated as \"%.256s\", but comes out as \"%.256s\"",
                          stated_text(stated, "team"), submission->team);
        return;
    }
    inspection_expect(inspection, stated, "rank", standing->rank);
    inspection_expect(inspection, stated, "submission", (double)submission->id);
    inspection_expect(inspection, stated, "score", submission->result.score);
    inspection_expect(inspection, stated, "covered", submission->result.covered);
    inspection_expect(inspection, stated, "gap_percent", standing->gap_percent);
    inspection_expect(inspection, stated, "bound_gap", standing->bound_gap);
    if (inspection->verdict->sealed) {
        return;
    }
    inspection_expect(inspection, stated, "stderr", submission->result.standard_error);
    if (json_is_true(json_object_get(stated, "tied_with_next")) != standing->tied_with_next) {
        inspection_report(inspection, "tied_with_next comes out as %s",
                          standing->tied_with_next ? "true" : "false");
    }
}

static bool inspect_board(Inspection *inspection, Error *error) {
    const Candidate *candidates = (const Candidate *)inspection->candidates.data;
    size_t count = inspection->candidates.size / sizeof *candidates;
    Submission *counted = arena_allocate(&inspection->arena, count, sizeof *counted, error);
    for (size_t i = 0; counted && i < count; i++) {
        counted[i] = candidates[i].submission;
        counted[i].result.blocks = candidates[i].blocks;
    }
    Board board;
    if (!counted || !board_make(&inspection->competition, &inspection->roster, counted, (int)count,
                                &board, &inspection->arena, error)) {
        return false;
    }
    inspection->verdict->entries = board.count;
    const json_t *stated =
        json_object_get(json_object_get(inspection->bundle.manifest, "leaderboard"), "entries");
    if (json_array_size(stated) != count) {
        inspection_at(inspection, "leaderboard");
        inspection_report(inspection, "it has %zu entries, but comes out with %zu",
                          json_array_size(stated), count);
    }
    for (size_t i = 0; i < count && i < json_array_size(stated); i++) {
        inspection_at(inspection, "leaderboard, row %zu", i + 1);
        compare_standing(inspection, json_array_get(stated, i), &board.standings[i]);
    }
    return true;
}

bool bundle_verify(const char *path, int threads, Verdict *verdict, Error *error) {
    *verdict = (Verdict){0};
    if (sodium_init() < 0) {
        return fail(error, ERROR_INTERNAL, "libsodium cannot start");
    }
    Inspection inspection = {
        .threads = threads, .team_positions = json_object(), .verdict = verdict};
    bool ok = bundle_open(path, &inspection.bundle, &inspection.arena, error) &&
              read_rules(&inspection, error) && read_instances(&inspection, error) &&
              inspect_submissions(&inspection, error) && inspect_board(&inspection, error) &&
              buffer_check(&verdict->differences, error);
    json_decref(inspection.team_positions);
    buffer_free(&inspection.candidates);
    arena_free(&inspection.arena);
    return ok;
}

void verdict_free(Verdict *verdict) {
    buffer_free(&verdict->differences);
}
