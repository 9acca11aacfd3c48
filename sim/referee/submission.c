#include "sim/referee/submission.h"

#include "base/emit.h"

void result_emit_sizes(const Result *result, Buffer *out) {
    emit_array(out, "by_size");
    for (int i = 0; i < result->size_count; i++) {
        emit_object(out, NULL);
        emit_int(out, "n_nodes", result->sizes[i].n_nodes);
        emit_int(out, "instances", result->sizes[i].instances);
        emit_int(out, "covered", result->sizes[i].covered);
        emit_number(out, "score", result->sizes[i].score);
        emit_object_end(out);
    }
    emit_array_end(out);
}

void instance_score_emit(const InstanceScore *score, const Problem *problem, const Roster *roster,
                         Buffer *out) {
    const Member *member = &roster->members[score->position];
    emit_string(out, "name", member->name);
    emit_int(out, "n_nodes", member->n_nodes);
    emit_number(out, "score", score->score);
    emit_number(out, "stderr", score->standard_error);
    emit_number(out, "best_known", member->best_known);
    emit_number(out, "gap_percent", gap_percent(problem, score->score, member->best_known));
}

void submission_emit_summary(const Submission *submission, Buffer *out) {
    const Result *result = &submission->result;
    emit_int(out, "id", submission->id);
    emit_string(out, "competition", submission->competition);
    emit_string(out, "team", submission->team);
    emit_int(out, "team_id", submission->team_id);
    instant_emit(out, "submitted_at", submission->submitted_at);
    emit_string(out, "attempt", submission->attempt);
    emit_number(out, "score", result->score);
    emit_number(out, "stderr", result->standard_error);
    emit_int(out, "covered", result->covered);
    emit_number(out, "covered_score", result->covered_score);
    result_emit_sizes(result, out);
    emit_int(out, "scorer_version", result->scorer_version);
    emit_string(out, "sha256", submission->sha256);
    emit_bool(out, "disqualified", submission->disqualified);
    emit_string(out, "reason", submission->reason);
}

void submission_emit(const Submission *submission, const Problem *problem, const Roster *roster,
                     Buffer *out) {
    submission_emit_summary(submission, out);
    emit_array(out, "instances");
    for (int i = 0; i < submission->result.covered; i++) {
        emit_object(out, NULL);
        instance_score_emit(&submission->result.instances[i], problem, roster, out);
        emit_object_end(out);
    }
    emit_array_end(out);
}
