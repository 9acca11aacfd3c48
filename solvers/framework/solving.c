#include "solvers/framework/solving.h"

#include "base/emit.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    PRACTICE_EPISODES = 100,
};

static bool play(const Run *run, Job *job, const Policy *policy, void *plan, Solution *tours,
                 const char *name, Error *error) {
    const RemoteCompetition *competition = run->competition;
    EpisodeOptions options = {.instances = &job->reference, .instance_count = 1};
    Buffer attempt = {0};
    Buffer quoted_name = {0};
    Slice instance = {0};
    switch (competition->mode) {
    case MODE_TOUR:
        options.count = PRACTICE_EPISODES;
        options.seed = pcg32_next(&job->rng);
        break;
    case MODE_REPLAY:
        options.count = competition->samples;
        options.seed = competition->seed;
        options.replay = true;
        break;
    case MODE_LIVE:
        emit_string(&attempt, NULL, run->attempt);
        emit_string(&quoted_name, NULL, name);
        instance = buffer_slice(&quoted_name);
        options.attempt = buffer_slice(&attempt);
        options.instances = &instance;
        break;
    }
    RemoteEpisodes episodes = {0};
    bool ok = buffer_check(&attempt, error) && buffer_check(&quoted_name, error) &&
              remote_episodes_open(&episodes, job->client, &options, error) &&
              policy_play(policy, job, plan, &episodes, tours, error);
    remote_episodes_close(&episodes);
    buffer_free(&attempt);
    buffer_free(&quoted_name);
    return ok;
}

static bool keep_best_tour(const Job *job, Solution *tours, Error *error) {
    Route routes[PRACTICE_EPISODES];
    CheckResult results[PRACTICE_EPISODES];
    for (int i = 0; i < PRACTICE_EPISODES; i++) {
        routes[i] = solution_route(tours, i);
    }
    if (!job_check(job, routes, PRACTICE_EPISODES, (CheckOptions){0}, results, error)) {
        return false;
    }
    int best = 0;
    for (int i = 1; i < PRACTICE_EPISODES; i++) {
        best = results[i].score > results[best].score ? i : best;
    }
    Solution kept = {0};
    bool ok = solution_add_route(&kept, routes[best], error);
    solution_free(tours);
    *tours = kept;
    return ok;
}

static bool solve_by_policy(const Run *run, Job *job, RunResult *result, Error *error) {
    const Policy *policy = run->options.solver->policy;
    void *plan = policy->prepare ? policy->prepare(job, error) : NULL;
    if (policy->prepare && !plan) {
        return false;
    }
    bool ok = play(run, job, policy, plan, &result->solution, result->name, error);
    if (policy->release) {
        policy->release(plan);
    }
    return ok &&
           (run->competition->mode != MODE_TOUR || keep_best_tour(job, &result->solution, error));
}

static bool solve_by_search(const Run *run, Job *job, RunResult *result, Error *error) {
    if (!run->options.solver->search(job, &result->solution, error) ||
        !job->instance->problem->validate(job->instance, &result->solution, error)) {
        return false;
    }
    if (run->competition->mode != MODE_LIVE) {
        return true;
    }
    Route tour = solution_route(&result->solution, 0);
    return play(run, job, &fixed_tour_policy, &tour, NULL, result->name, error);
}

bool solving_task(const Run *run, Job *job, RunResult *result, Error *error) {
    const Solver *solver = run->options.solver;
    bool by_policy = solver->policy && (run->competition->mode != MODE_TOUR || !solver->search);
    return by_policy ? solve_by_policy(run, job, result, error)
                     : solve_by_search(run, job, result, error);
}

// Every entry of a replayed tour draws noise, so each tour is padded to n + 1 entries with the
// nodes that it left out. That is the noise that its episode met.
static void pad_tour(Route tour, int n_nodes, bool *listed, int *padded) {
    memset(listed, 0, (size_t)(n_nodes + 1) * sizeof *listed);
    for (int i = 0; i < tour.length; i++) {
        padded[i] = tour.nodes[i];
        listed[tour.nodes[i]] = true;
    }
    for (int node = 2, length = tour.length; node <= n_nodes; node++) {
        if (!listed[node]) {
            padded[length++] = node;
        }
    }
}

static bool emit_replay(const RemoteCompetition *competition, const RunResult *result, Buffer *out,
                        Error *error) {
    size_t length = (size_t)result->n_nodes + 1;
    bool *listed = allocate(length, sizeof *listed, error);
    int *padded = allocate(length, sizeof *padded, error);
    bool ok = listed && padded;
    emit_object(out, NULL);
    emit_int(out, "nodes", result->n_nodes);
    emit_int(out, "seed", competition->seed);
    emit_object(out, "tours");
    for (int k = 0; ok && k < competition->samples; k++) {
        char name[24];
        snprintf(name, sizeof name, "tour%03d", k + 1);
        Route tour = solution_route(&result->solution, k % solution_route_count(&result->solution));
        pad_tour(tour, result->n_nodes, listed, padded);
        emit_int_array(out, name, padded, length);
    }
    emit_object_end(out);
    emit_object_end(out);
    free(listed);
    free(padded);
    return ok;
}

static bool flush(Buffer *text, Spool *file, Error *error) {
    bool ok = buffer_check(text, error) && spool_append(file, text->data, text->size, error);
    buffer_clear(text);
    return ok;
}

static bool write_result(const Run *run, const RunResult *result, Buffer *text, Spool *file,
                         Error *error) {
    emit_string(text, NULL, result->name);
    buffer_append_text(text, ": ");
    if (!flush(text, file, error)) {
        return false;
    }
    if (run->competition->mode == MODE_REPLAY) {
        return emit_replay(run->competition, result, text, error) && flush(text, file, error);
    }
    solution_emit(&result->solution, text, NULL);
    return flush(text, file, error);
}

bool solving_write_entry(const Run *run, Spool *file, Error *error) {
    Buffer text = {0};
    bool ok = spool_append(file, "{", 1, error);
    const char *separator = "\n";
    for (size_t i = 0; ok && i < run->count; i++) {
        if (run->results[i].finished) {
            ok = spool_append(file, separator, strlen(separator), error) &&
                 write_result(run, &run->results[i], &text, file, error);
            separator = ",\n";
        }
    }
    buffer_free(&text);
    return ok && spool_append(file, "\n}\n", 3, error);
}
