// The driver against a real server, with a policy that reacts to the noise.
#include "sim/opswtw/instance.h"
#include "solvers/framework/solving.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>

enum {
    INSTANCES = 4,
    SAMPLES = 12,
};

static TestServer server;
static Client *client;
static RemoteCompetition competition;
static Run run;
static Error error;

static void start(void) {
    server_start(&server, NULL);
    client = client_create(server.url, http_team(&server, "drivers"), &error);
}

static void stop(void) {
    run_close(&run);
    remote_competition_free(&competition);
    client_destroy(client);
    server_stop(&server);
}

TestSuite(entries, .init = start, .fini = stop);

// Goes to the node that closes first among those that it surely reaches and returns from in time.
// So it is never penalised, provided that what it observes is what is scored.
static int choose_safely(const Opswtw *instance, const Episode *episode, const bool *visited) {
    int best = 0;
    for (int i = 1; i < instance->base.n_nodes; i++) {
        const OpswtwNode *node = &instance->nodes[i];
        double arrival = episode->time + opswtw_distance(instance, episode->at, i);
        double home = fmax(arrival, node->opens) + opswtw_distance(instance, i, 0);
        if (!visited[i] && arrival < node->closes && home < instance->time_limit &&
            (!best || node->closes < instance->nodes[best].closes)) {
            best = i;
        }
    }
    return best;
}

static atomic_llong observed_cents;

static bool decide_safely(Job *job, void *plan, const Observations *seen, int *next,
                          Error *unused) {
    (void)plan;
    (void)unused;
    for (int i = 0; i < seen->count; i++) {
        const Episode *episode = &seen->episodes[i];
        if (!episode->done) {
            next[i] = choose_safely(opswtw_of(job->instance), episode,
                                    seen->visited + (size_t)i * job->instance->n_nodes);
            observed_cents += next[i] ? 0 : llround(100 * episode->reward);
        }
    }
    return true;
}

static const Solver safe_solver = {"safe", "", "opswtw",
                                   .policy = &(Policy){.decide = decide_safely}};

static void create(const char *mode) {
    expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/competitions",
                            "{'id': 'cup', 'problem': 'opswtw', 'mode': '%s', 'samples': %d}", mode,
                            SAMPLES),
                  201);
    expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/competitions/cup/generate",
                            "{'n_nodes': [20, 50], 'count': %d, 'seed': 1}", INSTANCES / 2),
                  201);
    cr_assert(remote_competition_fetch(&competition, client, "cup", &error), "%s", error.message);
}

static void open_run(const Solver *solver, const char *instances, int threads) {
    run_close(&run);
    RunOptions options = {solver, .instances = instances, .seed = 3, .threads = threads};
    cr_assert(run_open(&run, &competition, options, &error), "%s", error.message);
}

static double score_of(json_t *submission) {
    cr_assert_not_null(submission, "%s", error.message);
    cr_assert_eq(json_integer_value(json_object_get(submission, "covered")), INSTANCES);
    double score = json_number_value(json_object_get(submission, "score"));
    json_decref(submission);
    return score;
}

static double solve_and_submit(void) {
    Spool file = {0};
    cr_assert(run_each(&run, solving_task, &error) && solving_write_entry(&run, &file, &error),
              "%s", error.message);
    double score = score_of(client_submit(client, "cup", &file, NULL, false, &error));
    spool_free(&file);
    return score;
}

static double observed_mean(void) {
    cr_assert(observed_cents > 0);
    return (double)observed_cents / 100 / INSTANCES / SAMPLES;
}

Test(entries, a_replay_file_is_scored_on_the_noise_that_the_policy_met) {
    create("replay");
    open_run(&safe_solver, NULL, 2);
    double score = solve_and_submit();
    cr_assert_float_eq(score, observed_mean(), 1e-9);
}

Test(entries, a_live_attempt_scores_what_the_policy_saw) {
    create("live");
    open_run(&safe_solver, NULL, 2);
    json_t *attempt = client_start_attempt(client, "cup", &error);
    run.attempt = json_string_value(json_object_get(attempt, "id"));
    cr_assert(run.attempt && run_each(&run, solving_task, &error), "%s", error.message);
    double score = score_of(client_finish_attempt(client, run.attempt, &error));
    cr_assert_float_eq(score, observed_mean(), 1e-9);
    json_decref(attempt);
}

Test(entries, a_policy_enters_a_tour_competition_alike_at_any_thread_count) {
    create("tour");
    open_run(&safe_solver, NULL, 1);
    double score = solve_and_submit();
    cr_assert(score > 0);
    open_run(&safe_solver, NULL, 3);
    cr_assert_eq(solve_and_submit(), score);
}

static bool decide_in_circles(Job *job, void *plan, const Observations *seen, int *next,
                              Error *unused) {
    (void)job;
    (void)plan;
    (void)unused;
    for (int i = 0; i < seen->count; i++) {
        next[i] = 4;
    }
    return true;
}

Test(entries, a_policy_that_repeats_a_node_is_stopped_with_the_place_named) {
    create("replay");
    const Solver dizzy = {"dizzy", "", "opswtw", .policy = &(Policy){.decide = decide_in_circles}};
    open_run(&dizzy, NULL, 1);
    cr_assert_not(run_each(&run, solving_task, &error));
    cr_assert(strstr(error.message, "instance instance0001: episode 1: the policy chose node 5"),
              "%s", error.message);
    cr_assert_eq(run.finished, 0);
}

static bool note_job(const Run *unused, Job *job, RunResult *result, Error *no_error) {
    (void)unused;
    (void)no_error;
    result->bound = (Bound){pcg32_uniform(&job->rng), .tight = job->threads == 4};
    return true;
}

Test(entries, a_lone_instance_gets_every_thread_and_the_seed_that_it_has_among_others) {
    create("tour");
    open_run(&safe_solver, "*3,*[12]", 4);
    cr_assert(run_each(&run, note_job, &error));
    cr_assert_eq(run.count, 3);
    Bound among_others = run.results[2].bound;
    cr_assert(!among_others.tight && among_others.value != run.results[1].bound.value);
    open_run(&safe_solver, "instance0003", 4);
    cr_assert(run_each(&run, note_job, &error));
    cr_assert(run.results[0].bound.tight);
    cr_assert_eq(run.results[0].bound.value, among_others.value);
}
