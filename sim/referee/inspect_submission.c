// Checks one submission of a bundle, and notes whether it is the one that counts for its team.
#include "base/digest.h"
#include "base/fields.h"
#include "sim/referee/entry.h"
#include "sim/referee/inspection.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static bool read_submission(const json_t *record, Mode mode, Submission *submission, Error *error) {
    return field_int(record, "team_id", 1, INT64_MAX, &submission->team_id, error) &&
           field_int(record, "turn", 0, INT64_MAX, &submission->turn, error) &&
           field_bool(record, "disqualified", &submission->disqualified, error) &&
           field_string(record, "lone_instance", &submission->lone_instance, error) &&
           (mode != MODE_LIVE || field_require(record, "attempt", error)) &&
           field_string(record, "attempt", &submission->attempt, error) &&
           instant_parse(stated_text(record, "submitted_at"), &submission->submitted_at, error);
}

// Without the secret: adds up the scores that the record states for single instances.
static bool add_up_stated(const Entry *entry, const json_t *record, Result *result, Arena *arena,
                          Error *error) {
    Tally tally;
    int covered = 0;
    if (!entry_check(entry, &covered, arena, error) ||
        !tally_start(&tally, entry->competition, entry->roster, arena, error)) {
        return false;
    }
    const json_t *instances = json_object_get(record, "instances");
    for (size_t i = 0; i < json_array_size(instances); i++) {
        const json_t *stated = json_array_get(instances, i);
        int position = 0;
        if (!roster_require(entry->roster, stated_text(stated, "name"), &position, error)) {
            return false;
        }
        tally_record(&tally, position, json_number_value(json_object_get(stated, "score")), NAN);
    }
    return tally_finish(&tally, result, arena, error) &&
           (result->covered == covered ||
            fail(error, ERROR_INVALID, "the file covers %d instances, not %d", covered,
                 result->covered));
}

static void compare_scores(Inspection *inspection, const json_t *stated, double score,
                           double standard_error) {
    inspection_expect(inspection, stated, "score", score);
    if (!inspection->verdict->sealed) {
        inspection_expect(inspection, stated, "stderr", standard_error);
    }
}

static void compare_result(Inspection *inspection, const json_t *record, const Submission *found) {
    const Result *result = &found->result;
    compare_scores(inspection, record, result->score, result->standard_error);
    inspection_expect(inspection, record, "covered", result->covered);
    inspection_expect(inspection, record, "covered_score", result->covered_score);
    const json_t *instances = json_object_get(record, "instances");
    if (json_array_size(instances) != (size_t)result->covered) {
        inspection_report(inspection, "it lists %zu instances, but the file covers %d",
                          json_array_size(instances), result->covered);
        return;
    }
    for (int i = 0; i < result->covered; i++) {
        const InstanceScore *score = &result->instances[i];
        const char *name = inspection->roster.members[score->position].name;
        const json_t *stated = json_array_get(instances, (size_t)i);
        inspection_at(inspection, "submission %" PRId64 ", instance %s", found->id, name);
        if (strcmp(stated_text(stated, "name"), name) != 0) {
            inspection_report(inspection, "it is listed as \"%.128s\"",
                              stated_text(stated, "name"));
        }
        compare_scores(inspection, stated, score->score, score->standard_error);
    }
    for (int i = 0; i < result->size_count; i++) {
        inspection_at(inspection, "submission %" PRId64 ", %" PRId64 " nodes", found->id,
                      result->sizes[i].n_nodes);
        inspection_expect(inspection, json_array_get(json_object_get(record, "by_size"), (size_t)i),
                          "score", result->sizes[i].score);
    }
}

// The server makes this choice in SQL, so here it gets a second opinion.
static bool replaces(const Competition *competition, const Submission *next,
                     const Submission *held) {
    const Result *a = &next->result;
    const Result *b = &held->result;
    if (competition->counts == COUNTS_LAST) {
        if (next->turn != held->turn) {
            return next->turn > held->turn;
        }
        return next->submitted_at != held->submitted_at ? next->submitted_at > held->submitted_at
                                                        : next->id > held->id;
    }
    if (competition->problem->minimised && a->covered != b->covered) {
        return a->covered > b->covered;
    }
    return a->score != b->score ? (a->score < b->score) == competition->problem->minimised
                                : next->id < held->id;
}

static bool consider(Inspection *inspection, const Submission *submission, const char *team,
                     Error *error) {
    const Result *result = &submission->result;
    Candidate candidate = {0};
    candidate.submission = (Submission){
        .id = submission->id,
        .team_id = submission->team_id,
        .team = arena_copy(&inspection->arena, slice_of(team), error),
        .submitted_at = submission->submitted_at,
        .turn = submission->turn,
        .result.score = result->score,
        .result.standard_error = result->standard_error,
        .result.covered = result->covered,
        .result.block_count = result->block_count,
    };
    for (int i = 0; i < result->block_count; i++) {
        candidate.blocks[i] = result->blocks[i];
    }
    char key[24];
    snprintf(key, sizeof key, "%" PRId64, submission->team_id);
    Buffer *candidates = &inspection->candidates;
    const json_t *position = json_object_get(inspection->team_positions, key);
    if (position) {
        Candidate *held = (Candidate *)candidates->data + json_integer_value(position);
        if (replaces(&inspection->competition, submission, &held->submission)) {
            *held = candidate;
        }
    } else {
        json_t *next = json_integer((json_int_t)(candidates->size / sizeof candidate));
        candidates->failed |= json_object_set_new(inspection->team_positions, key, next) != 0;
        buffer_append(candidates, &candidate, sizeof candidate);
    }
    return candidate.submission.team && buffer_check(candidates, error);
}

static bool recompute(Inspection *inspection, int64_t id, Arena *arena, Error *error) {
    char stem[24];
    snprintf(stem, sizeof stem, "%" PRId64, id);
    Submission submission = {.id = id};
    const json_t *record = bundle_read_json(&inspection->bundle, "submissions", stem, arena, error);
    const Spool *file =
        record ? bundle_read(&inspection->bundle, "files", stem, arena, error) : NULL;
    Hex256 sha256;
    if (!file || !read_submission(record, inspection->competition.mode, &submission, error) ||
        !digest_of_spool(file, &sha256, error)) {
        return false;
    }
    if (strcmp(sha256.text, stated_text(record, "sha256")) != 0) {
        inspection_report(inspection, "its file is not the one that was submitted: sha256 differs");
    }
    const Entry entry = {&inspection->competition, &inspection->roster, file,
                         submission.lone_instance, submission.attempt,  inspection->threads};
    bool sealed = inspection->verdict->sealed;
    if (sealed ? !add_up_stated(&entry, record, &submission.result, arena, error)
               : !entry_score(&entry, &submission.result, arena, error)) {
        return false;
    }
    inspection->verdict->recomputed += !sealed;
    int earlier_differences = inspection->verdict->difference_count;
    compare_result(inspection, record, &submission);
    if (inspection->verdict->difference_count > earlier_differences) {
        inspection_at(inspection, "submission %" PRId64, id); // another scorer would explain them
        inspection_expect(inspection, record, "scorer_version", SCORER_VERSION);
    }
    return submission.disqualified ||
           consider(inspection, &submission, stated_text(record, "team"), error);
}

bool inspect_submission(Inspection *inspection, int64_t id, Error *error) {
    inspection_at(inspection, "submission %" PRId64, id);
    inspection->verdict->submissions++;
    Arena scratch = {0};
    bool ok = recompute(inspection, id, &scratch, error);
    arena_free(&scratch);
    if (!ok && error->kind < ERROR_INTERNAL) {
        inspection_report(inspection, "%s", error->message);
        return true;
    }
    return ok;
}
