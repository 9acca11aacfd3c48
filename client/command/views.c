#include "client/command/views.h"

#include "client/command/display.h"

// A list of columns, each as {heading, field, decimals}.
#define COLUMNS(...) ((const DisplayColumn[]){__VA_ARGS__, {0}})

enum {
    FULL = 0,
    PERCENT = 2,
    SCORE = 5,
    MAX_LISTED_INSTANCES = 20, // the rest are in --json
};

static const json_t *member(const json_t *object, const char *name) {
    return json_object_get(object, name);
}

static void print_list(const json_t *rows, const char *if_empty, const DisplayColumn *columns) {
    if (json_array_size(rows)) {
        display_table(rows, columns);
    } else {
        puts(if_empty);
    }
}

// A further table, if it has any rows.
static void print_section(const json_t *rows, const DisplayColumn *columns) {
    if (json_array_size(rows)) {
        putchar('\n');
        display_table(rows, columns);
    }
}

static void print_if_short(const json_t *rows, const DisplayColumn *columns) {
    if (json_array_size(rows) > 1 && json_array_size(rows) <= MAX_LISTED_INSTANCES) {
        print_section(rows, columns);
    }
}

void show_identity(const json_t *reply) {
    display_record(reply, COLUMNS({"Server", "server", FULL}, {"Role", "role", FULL},
                                  {"Saved in", "saved_in", FULL}));
    if (json_is_object(member(reply, "team"))) {
        putchar('\n');
        show_team(member(reply, "team"));
    }
}

void show_team(const json_t *reply) {
    display_record(reply,
                   COLUMNS({"Team", "name", FULL}, {"Id", "id", FULL}, {"Token", "token", FULL},
                           {"Saved in", "saved_in", FULL}, {"Disqualified", "disqualified", FULL},
                           {"Reason", "reason", FULL}));
}

void show_teams(const json_t *reply) {
    print_list(member(reply, "teams"), "No teams yet.",
               COLUMNS({"Id", "id", FULL}, {"Team", "name", FULL},
                       {"Registered", "created_at", FULL}, {"Disqualified", "disqualified", FULL},
                       {"Reason", "reason", FULL}));
}

void show_settings(const json_t *reply) {
    display_record(reply, COLUMNS({"Registration", "registration", FULL}));
}

void show_audit(const json_t *reply) {
    print_list(member(reply, "events"), "No events.",
               COLUMNS({"Id", "id", FULL}, {"Time", "at", FULL}, {"Actor", "actor", FULL},
                       {"Action", "action", FULL}, {"Competition", "competition", FULL},
                       {"Detail", "detail", FULL}));
}

void show_file(const json_t *reply) {
    display_record(reply, COLUMNS({"Wrote", "file", FULL}, {"Folder", "folder", FULL},
                                  {"Bytes", "bytes", FULL}, {"Instances", "covered", FULL}));
}

void show_version(const json_t *reply) {
    printf("tourney %s\n", json_string_value(member(reply, "version")));
}

void show_competition(const json_t *reply) {
    display_record(reply, COLUMNS({"Competition", "id", FULL}, {"Title", "title", FULL},
                                  {"Event", "event", FULL}, {"Problem", "problem", FULL},
                                  {"Mode", "mode", FULL}, {"State", "state", FULL},
                                  {"Instances", "instance_count", FULL}, {"Exact", "exact", FULL},
                                  {"Samples", "samples", FULL}, {"Noise", "rng", FULL},
                                  {"Seed", "seed", FULL}, {"Counts", "counts", FULL},
                                  {"Precision", "precision", FULL}, {"Opens", "opens_at", FULL},
                                  {"Closes", "closes_at", FULL}, {"Frozen from", "frozen_at", FULL},
                                  {"Daily quota", "daily_quota", FULL},
                                  {"Total quota", "total_quota", FULL},
                                  {"Commitment", "commitment", FULL}, {"Secret", "secret", FULL}));
}

void show_competitions(const json_t *reply) {
    print_list(member(reply, "competitions"), "No competitions yet.",
               COLUMNS({"Competition", "id", FULL}, {"Problem", "problem", FULL},
                       {"Mode", "mode", FULL}, {"Instances", "instance_count", FULL},
                       {"State", "state", FULL}, {"Closes", "closes_at", FULL}));
}

void show_instances(const json_t *reply) {
    print_list(member(reply, "instances"), "No instances yet.",
               COLUMNS({"Instance", "name", FULL}, {"Nodes", "n_nodes", FULL},
                       {"Best known", "best_known", FULL}, {"Bound", "bound", SCORE}));
}

void show_additions(const json_t *reply) {
    size_t count = json_array_size(member(reply, "instances"));
    if (count <= MAX_LISTED_INSTANCES) {
        show_instances(reply);
    }
    printf("Added %zu instance%s.\n", count, count == 1 ? "" : "s");
}

void show_quota(const json_t *reply) {
    if (!json_is_integer(member(reply, "daily_left")) &&
        !json_is_integer(member(reply, "total_left"))) {
        puts("There is no quota.");
        return;
    }
    display_record(reply,
                   COLUMNS({"Left today", "daily_left", FULL}, {"The day ends", "resets_at", FULL},
                           {"Left in all", "total_left", FULL}));
}

void show_submission(const json_t *reply) {
    display_record(reply,
                   COLUMNS({"Wrote", "file", FULL}, {"Valid", "valid", FULL},
                           {"Submission", "id", FULL}, {"Competition", "competition", FULL},
                           {"Team", "team", FULL}, {"Score", "score", SCORE},
                           {"Std. error", "stderr", SCORE}, {"Instances", "covered", FULL},
                           {"Disqualified", "disqualified", FULL}, {"Reason", "reason", FULL}));
    if (json_array_size(member(reply, "instances")) > MAX_LISTED_INSTANCES) {
        print_if_short(member(reply, "by_size"),
                       COLUMNS({"Nodes", "n_nodes", FULL}, {"Entered", "covered", FULL},
                               {"Score", "score", SCORE}));
    }
    print_if_short(member(reply, "instances"),
                   COLUMNS({"Instance", "name", FULL}, {"Nodes", "n_nodes", FULL},
                           {"Score", "score", SCORE}, {"Std. error", "stderr", SCORE},
                           {"Gap %", "gap_percent", PERCENT}));
}

void show_submissions(const json_t *reply) {
    print_list(member(reply, "submissions"), "No submissions yet.",
               COLUMNS({"Id", "id", FULL}, {"Team", "team", FULL}, {"Score", "score", SCORE},
                       {"Std. error", "stderr", SCORE}, {"Covered", "covered", FULL},
                       {"Time", "submitted_at", FULL}, {"Disqualified", "disqualified", FULL}));
}

void show_attempts(const json_t *reply) {
    print_list(member(reply, "attempts"), "No attempts yet.",
               COLUMNS({"Attempt", "id", FULL}, {"Team", "team", FULL}, {"State", "state", FULL},
                       {"Expires", "expires_at", FULL}, {"Submission", "submission", FULL}));
}

void show_leaderboard(const json_t *reply) {
    const json_t *precision = member(reply, "precision");
    int decimals = precision ? (int)json_integer_value(precision) : SCORE;
    if (json_is_true(member(reply, "frozen"))) {
        puts("The board is frozen: later results are hidden.\n");
    }
    print_list(member(reply, "entries"), "No entries yet.",
               COLUMNS({"Rank", "rank", FULL}, {"Team", "team", FULL}, {"Score", "score", decimals},
                       {"Std. error", "stderr", SCORE}, {"Covered", "covered", FULL},
                       {"Submission", "submission", FULL}, {"Gap %", "gap_percent", PERCENT},
                       {"To bound", "bound_gap", SCORE}, {"Beyond bound", "beyond_bound", FULL},
                       {"Level with next", "tied_with_next", FULL}));
    print_section(member(reply, "references"),
                  COLUMNS({"Published", "name", FULL}, {"Score", "score", decimals},
                          {"Source", "source", FULL}));
}

void show_comparison(const json_t *reply) {
    json_t *both = json_pack("[OO]", member(reply, "a"), member(reply, "b"));
    display_table(both, COLUMNS({"Submission", "id", FULL}, {"Team", "team", FULL},
                                {"Score", "score", SCORE}, {"Std. error", "stderr", SCORE}));
    json_decref(both);
    putchar('\n');
    display_record(reply, COLUMNS({"Difference", "difference", SCORE},
                                  {"95% interval", "interval", SCORE}, {"Method", "method", FULL},
                                  {"On common instances", "instance_difference", SCORE},
                                  {"95% across instances", "instance_interval", SCORE}));
    const json_t *wins = member(reply, "wins");
    printf(
        "\nInstances won: %.0f by the first, %.0f by the second, %.0f tied. The difference %s.\n",
        json_number_value(member(wins, "a")), json_number_value(member(wins, "b")),
        json_number_value(member(wins, "ties")),
        json_is_true(member(reply, "significant")) ? "is significant" : "is not significant");
}

void show_check(const json_t *reply) {
    display_record(reply,
                   COLUMNS({"Score", "score", FULL}, {"Std. error", "stderr", SCORE},
                           {"Expected", "expected", FULL}, {"Reward", "reward", SCORE},
                           {"Penalty", "penalty", SCORE}, {"Tour time", "tour_time", PERCENT},
                           {"Feasible rate", "feasible_rate", SCORE},
                           {"Feasible", "feasible", FULL}, {"Seed", "seed", FULL}));
    if (json_is_false(member(reply, "feasible"))) {
        puts("Not feasible.");
    }
    print_section(member(reply, "violations"), COLUMNS({"Violation", "message", FULL}));
}

void show_rescoring(const json_t *reply) {
    printf("%zu of %.0f scores %s.\n", json_array_size(member(reply, "changes")),
           json_number_value(member(reply, "submissions")),
           json_is_true(member(reply, "applied")) ? "changed" : "would change with --apply");
    print_section(member(reply, "changes"),
                  COLUMNS({"Submission", "submission", FULL}, {"Team", "team", FULL},
                          {"Old score", "old_score", FULL}, {"New score", "new_score", FULL}));
    print_section(member(reply, "ranks"),
                  COLUMNS({"Team", "team", FULL}, {"Old rank", "old_rank", FULL},
                          {"New rank", "new_rank", FULL}));
}

void show_verdict(const json_t *reply) {
    display_record(
        reply, COLUMNS({"Competition", "competition", FULL}, {"Submissions", "submissions", FULL},
                       {"Recomputed", "recomputed", FULL}, {"Ranked entries", "entries", FULL}));
    const json_t *differences = member(reply, "differences");
    for (size_t i = 0; i < json_array_size(differences); i++) {
        display_text(stdout, json_string_value(json_array_get(differences, i)));
        putchar('\n');
    }
    if (json_is_true(member(reply, "sealed"))) {
        puts("The secret is not in this bundle, so scores that depend on it were NOT recomputed.\n"
             "Export again after the close.");
    } else if (json_is_true(member(reply, "verified"))) {
        puts("Every score and rank agrees.");
    }
}

void show_bounds(const json_t *reply) {
    display_record(reply, COLUMNS({"Competition", "competition", FULL},
                                  {"Instances", "covered", FULL}, {"Mean bound", "bound", SCORE},
                                  {"Tight", "tight", FULL}, {"Attached", "attached", FULL}));
    print_if_short(member(reply, "instances"),
                   COLUMNS({"Instance", "name", FULL}, {"Nodes", "n_nodes", FULL},
                           {"Bound", "bound", SCORE}, {"Tight", "tight", FULL}));
}

static void print_parameters(const json_t *table, const char *heading) {
    print_section(member(table, "parameters"),
                  COLUMNS({heading, "name", FULL}, {"Default", "default", FULL},
                          {"Values", "range", FULL}, {"Meaning", "help", FULL}));
    print_section(member(table, "presets"),
                  COLUMNS({"Preset", "name", FULL}, {"Meaning", "help", FULL},
                          {"Sets", "assignments", FULL}));
}

void show_solvers(const json_t *reply) {
    const json_t *solvers = member(reply, "solvers");
    display_table(solvers, COLUMNS({"Solver", "name", FULL}, {"Problems", "problems", FULL},
                                   {"Method", "summary", FULL}));
    for (size_t i = 0; i < json_array_size(solvers); i++) {
        const json_t *solver = json_array_get(solvers, i);
        const char *name = json_string_value(member(solver, "name"));
        char heading[64];
        snprintf(heading, sizeof heading, "solve %s", name);
        print_parameters(solver, heading);
        snprintf(heading, sizeof heading, "train %s", name);
        print_parameters(member(solver, "training"), heading);
    }
}
