// optw, cop, ctop and llrp through a real server.
#include "sim/referee/verify.h"
#include "tests/support/http.h"
#include "tests/support/saved.h"
#include "tests/support/small_instances.h"

#include <criterion/criterion.h>
#include <math.h>

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(problems, .init = set_up, .fini = tear_down);

static const Reply *send_file(const char *token, const char *path, const char *file) {
    return http_call(&server, (Call){"POST", path, token, .body = slice_of(file)});
}

// The id of the instance.
static const char *upload(const char *query, const char *file) {
    const Reply *reply =
        send_file(ORGANISER_TOKEN, text_of("/v1/instances?problem=%s", query), file);
    return reply_string(reply, "id");
}

static const Reply *check(const char *id, const char *fields) {
    return http_post(&server, NULL, "/v1/check_solution", "{'instance': '%s', %s}", id, fields);
}

// Requires the score, and the violations as "kind route node amount;" with 0 for a null.
static const Reply *expect_verdict(const char *id, const char *fields, double score,
                                   const char *violations) {
    const Reply *reply = expect_status(check(id, fields), 200);
    const char *found = "";
    for (size_t i = 0; i < reply_length(reply, "violations"); i++) {
        const json_t *violation = reply_find(reply, text_of("violations.%zu", i));
        found =
            text_of("%s%s %g %g %g;", found, json_string_value(json_object_get(violation, "kind")),
                    json_number_value(json_object_get(violation, "route")),
                    json_number_value(json_object_get(violation, "node")),
                    json_number_value(json_object_get(violation, "amount")));
    }
    cr_assert_str_eq(found, violations, "%s: %s", fields, reply->body.data);
    cr_assert_eq(reply_bool(reply, "feasible"), !*violations);
    cr_assert_float_eq(reply_number(reply, "score"), score, 1e-9, "%s: %s", fields,
                       reply->body.data);
    return reply;
}

Test(problems, optw_allows_equality_and_lists_each_lateness) {
    const char *id = upload("optw&decimals=1", SMALL_OPTW);
    cr_assert_eq(reply_number(expect_verdict(id, "'tour': [0, 1, 2, 0]", 30, ""), "tour_time"), 28);
    expect_verdict(id, "'routes': [[0, 3, 1, 2]]", 35, "");
    expect_verdict(id, "'tour': [0, 0]", 0, "");
    expect_verdict(id, "'tour': [0, 2, 1, 0]", 30, "window 1 1 4;");
    cr_assert_eq(reply_number(check(id, "'tour': [0, 3, 0]"), "tour_time"), 2.8);
    // Cut to one decimal, the way back through node 3 is as short as the direct one.
    expect_verdict(id, "'tour': [0, 1, 2, 3, 0]", 35, "window 1 3 1.6;");
    expect_verdict(upload("optw&decimals=2", SMALL_OPTW), "'tour': [0, 1, 2, 3, 0]", 35,
                   "window 1 3 1.6;time_limit 1 0 0.01;");
    expect_refusal(check(id, "'tour': [0, 4, 0]"), 422, "position 2: unknown node 4");
    expect_refusal(check(id, "'tour': [0, 1, 1, 0]"), 422, "node 1 is repeated");
    expect_refusal(check(id, "'tour': [0, 1, 0, 2]"), 422, "node 0 is a depot");
    expect_refusal(check(id, "'routes': [[0, 1], [0, 2]]"), 422, "one tour, not 2 routes");
}

Test(problems, an_optw_episode_keeps_the_clock_of_the_checker) {
    const char *id = upload("optw&decimals=1", SMALL_OPTW);
    const Reply *opened = http_post(&server, NULL, "/v1/episodes", "{'instance': '%s'}", id);
    const char *path = text_of("/v1/episodes/%s/step", reply_string(opened, "id"));
    static const struct {
        int node;
        double time, reward, violation;
    } steps[] = {{1, 12, 10, 0}, {2, 18, 20, 0}, {3, 26.6, 0, 1}, {0, 28, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const Reply *step = http_post(&server, NULL, path, "{'node': %d}", steps[i].node);
        cr_assert_eq(reply_number(step, "tour_time"), steps[i].time);
        cr_assert_eq(reply_number(step, "reward"), steps[i].reward);
        cr_assert_eq(reply_number(step, "violation"), steps[i].violation);
        cr_assert_eq(reply_bool(step, "feasible"), i < 2);
        cr_assert_eq(reply_bool(step, "done"), i == 3);
    }
    opened = http_post(&server, NULL, "/v1/episodes", "{'instance': '%s', 'count': 2}", id);
    path = text_of("/v1/episodes/%s/step", reply_string(opened, "id"));
    const Reply *batch = http_post(&server, NULL, path, "{'nodes': [0, 4]}");
    cr_assert(!reply_bool(batch, "done.0") && reply_bool(batch, "done.1"));
}

Test(problems, cop_pays_for_whole_clusters) {
    const char *id = upload("cop", SMALL_COP);
    cr_assert_eq(reply_number(expect_verdict(id, "'tour': [1, 2, 3]", 7, ""), "clusters.0"), 1);
    expect_verdict(id, "'tour': [1, 3, 1]", 0, "");
    expect_verdict(id, "'tour': [1, 2, 3, 4, 1]", 16, "time_limit 1 0 4;");
    expect_verdict(upload("cop&max_duration=16", SMALL_COP), "'tour': [1, 2, 3, 4]", 16, "");
    expect_refusal(check(id, "'tour': [0, 1, 2]"), 422, "0-based");
    expect_refusal(check(id, "'tour': [2, 3]"), 422, "must start at the depot");

    const char *from_zero = upload("cop", SMALL_COPS);
    expect_verdict(from_zero, "'tour': [0, 1, 2, 0]", 7, "");
    expect_verdict(from_zero, "'tour': [1, 2, 3]", 7, "");
    expect_refusal(check(from_zero, "'tour': [0, 4]"), 422, "unknown node 4");
}

Test(problems, cop_gives_the_seeded_chance_of_finishing_in_time) {
    // Legs of 3, 4 and 5 have a variance of 0.04 * 50, so 2 to spare is sqrt(2) deviations.
    const char *id = upload("cop&max_duration=14", SMALL_COP);
    const double chance = 0.92135039647;
    const char *fields = "'tour': [1, 2, 3], 'samples': 100000, 'seed': 0";
    const Reply *first = check(id, fields);
    double rate = reply_number(first, "feasible_rate");
    cr_assert_float_eq(reply_number(first, "feasible_probability"), chance, 1e-10);
    cr_assert_float_eq(rate, chance, 4 * sqrt(chance * (1 - chance) / 100000));
    cr_assert_float_eq(reply_number(first, "mean_time"), 12, 0.02);
    cr_assert(reply_number(first, "min_time") < 8 && reply_number(first, "max_time") > 16);
    cr_assert_eq(rate, reply_number(check(id, fields), "feasible_rate"));
    cr_assert_neq(rate, reply_number(check(id, replaced(fields, ": 0", ": 1")), "feasible_rate"));
}

Test(problems, ctop_counts_service_only_when_told_to) {
    const char *id = upload("ctop&service_counts=0", SMALL_CTOP);
    expect_verdict(id, "'routes': [[0, 1, 2], [0, 3, 0], [0]]", 23, "");
    expect_verdict(id, "'routes': [[0, 1], [0, 2], [0, 3]]", 23, "vehicles 0 0 1;");
    expect_verdict(id, "'routes': [[0, 1, 2], [0, 1]]", 12, "repeated 2 1 1;");
    const char *tight = upload("ctop&service_counts=true&capacity=8", SMALL_CTOP);
    const Reply *reply = expect_verdict(tight, "'routes': [[0, 3], [0, 1, 2]]", 23,
                                        "capacity 2 0 2;duration 2 0 3;");
    cr_assert_eq(reply_number(reply, "routes.1.duration"), 15);
    expect_refusal(send_file(ORGANISER_TOKEN, "/v1/instances?problem=ctop", SMALL_CTOP), 422,
                   "service_counts");
}

Test(problems, llrp_sums_arrivals_and_needs_every_customer) {
    const char *id = upload("llrp&vehicles=2&max_depots=2", SMALL_LLRP);
    expect_verdict(id, "'routes': [[4, 1, 2], [5, 3, 5], [4]]", 12, "");
    expect_verdict(id, "'routes': [[4, 1], [4, 2], [5, 3]]", 10, "vehicles 0 0 1;");
    expect_verdict(id, "'tour': [4, 1]", 3, "missing 0 2 1;missing 0 3 1;");
    expect_verdict(upload("llrp&vehicles=2&max_depots=1&capacity=9", SMALL_LLRP),
                   "'routes': [[4, 1, 2], [5, 3]]", 12, "capacity 1 0 1;depots 0 0 1;");
    expect_refusal(check(id, "'routes': [[4, 3], [1, 2]]"), 422,
                   "route 2: position 1: a route must start at a depot");
    expect_refusal(check(id, "'tour': [4, 1, 5]"), 422, "ends at depot 5");
}

typedef struct {
    const char *problem;
    const char *file;
    const char *parameters;
    const char *better; // solution files
    const char *worse;
    const char *infeasible;
    const char *fault;
    double score; // of the better
    double best_known;
    double gap_percent;
} Contest;

static const Contest contests[] = {
    {"optw", SMALL_OPTW, "&decimals=1", "0\r\n1\r\n2\r\n0", "[0, 3, 0]", "0 2 1 0",
     "node 1 is reached 4 late", 30, 40, 25},
    {"cop", SMALL_COP, "", "1 2 3", "1", "1 2 3 4", "exceeds TMAX", 7, 14, 50},
    {"ctop", SMALL_CTOP, "&service_counts=0", "23\n0 1 2\n0 3\n", "1\n0 3", "0 1 2 3",
     "exceeds the capacity", 23, 23, 0},
    {"llrp", SMALL_LLRP, "&vehicles=2&max_depots=2", "4 1 2\r\n5 3\r\n", "4 2 1\n5 3", "5 3",
     "node 1 is missing", 12, 10, 20},
};

static void expect_verified(const char *competition) {
    const Reply *bundle =
        expect_status(http_get(&server, ORGANISER_TOKEN, text_of("%s/export", competition)), 200);
    const char *path = text_of("%s/bundle.zip", server.folder);
    Verdict verdict = {0};
    Error error;
    expect_ok(slice_write_file(buffer_slice(&bundle->body), path, &error) &&
                  bundle_verify(path, 1, &verdict, &error),
              &error);
    cr_assert(verdict.recomputed == 2 && verdict.difference_count == 0, "%s",
              buffer_slice(&verdict.differences).data);
    verdict_free(&verdict);
}

Test(problems, each_is_played_from_creation_to_a_verified_bundle) {
    const char *first = http_team(&server, "first");
    const char *second = http_team(&server, "second");
    for (const Contest *contest = contests; contest < contests + COUNT_OF(contests); contest++) {
        expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/competitions",
                                "{'id': '%s', 'problem': '%s', 'mode': 'tour'}", contest->problem,
                                contest->problem),
                      201);
        const char *base = text_of("/v1/competitions/%s", contest->problem);
        const char *path = text_of("%s/instances?name=small&best_known=%g%s", base,
                                   contest->best_known, contest->parameters);
        expect_status(send_file(ORGANISER_TOKEN, path, contest->file), 201);

        path = text_of("%s/submissions", base);
        expect_refusal(send_file(second, path, contest->infeasible), 422, contest->fault);
        expect_status(send_file(second, path, contest->worse), 201);
        const Reply *entry = expect_status(send_file(first, path, contest->better), 201);
        cr_assert_eq(reply_number(entry, "score"), contest->score);
        cr_assert_float_eq(reply_number(entry, "instances.0.gap_percent"), contest->gap_percent,
                           1e-9);

        const Reply *board = http_get(&server, NULL, text_of("%s/leaderboard", base));
        cr_assert_str_eq(reply_string(board, "entries.0.team"), "first");
        cr_assert_eq(reply_number(board, "entries.1.rank"), 2);
        expect_verified(base);
    }
}
