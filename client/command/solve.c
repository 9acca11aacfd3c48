// `tourney solve`: runs a solver and enters its result. Whatever fails, finished work is kept.
#include "base/text.h"
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/session.h"
#include "client/command/solver_options.h"
#include "solvers/framework/interrupt.h"
#include "solvers/framework/solving.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

// NAME.out gets the Track 1 file of 2021, if the result is one tour.
static bool wants_tour_file(const Run *run, const char *path) {
    return path && slice_ends_with(slice_of(path), ".out") && run->count == 1 &&
           run->competition->mode == MODE_TOUR &&
           solution_route_count(&run->results[0].solution) == 1;
}

static bool write_entry(const Run *run, const Spool *entry, const char *path, Error *error) {
    if (!wants_tour_file(run, path)) {
        return output_file(path, entry, error);
    }
    Route tour = solution_route(&run->results[0].solution, 0);
    Buffer text = {0};
    for (int i = 0; i < tour.length; i++) {
        buffer_printf(&text, "%d\n", tour.nodes[i]);
    }
    bool ok = output_text(path, &text, error);
    buffer_free(&text);
    return ok;
}

// After a failure, leaves the entry in the working folder.
static void rescue(const Run *run, const Spool *entry) {
    char name[160];
    snprintf(name, sizeof name, "%s-%s-%d.json", run->options.solver->name, run->competition->id,
             (int)getpid());
    Error ignored; // the first failure is the one to report
    if (output_file(name, entry, &ignored)) {
        fprintf(stderr, "The result so far is kept. To enter it: tourney submit %s -c %s\n", name,
                run->competition->id);
    }
}

static bool report_file(const Invocation *invocation, const Run *run, const char *path,
                        Error *error) {
    return is_standard_stream(path) ||
           output_packed(invocation,
                         json_pack("{sosI}", "file", json_string_nocheck(path), "covered",
                                   (json_int_t)run->finished),
                         error);
}

static bool deliver(const Invocation *invocation, const Run *run, const Spool *entry,
                    Error *error) {
    const char *output = given_text(invocation, "output");
    if (given_switch(invocation, "no_submit")) {
        return write_entry(run, entry, output, error) &&
               report_file(invocation, run, output, error);
    }
    return (!output || write_entry(run, entry, output, error)) &&
           output_reply(
               invocation,
               client_submit(invocation->client, run->competition->id, entry, NULL, false, error),
               error);
}

static bool enter_with_file(Invocation *invocation, Run *run, Error *error) {
    bool ok = run_each(run, solving_task, error) && session_check_coverage(invocation, run, error);
    Spool entry = {0};
    Error ignored; // as in rescue
    bool has_entry = run->finished && solving_write_entry(run, &entry, ok ? error : &ignored);
    ok = ok && has_entry && deliver(invocation, run, &entry, error);
    if (!ok && has_entry) {
        rescue(run, &entry);
    }
    spool_free(&entry);
    return ok;
}

static bool check_attempt_is_long_enough(const Run *run, Error *error) {
    const json_t *limit = json_object_get(run->competition->rules, "attempt_seconds");
    double needed = run->options.time_limit * ceil((double)run->count / run->options.threads);
    return !json_is_number(limit) || needed < json_number_value(limit) ||
           fail(error, ERROR_INVALID,
                "an attempt may last %.0f s, and this --time-limit could take %.0f s",
                json_number_value(limit), needed);
}

static bool write_played_tours(const Run *run, const char *output, Error *error) {
    Spool tours = {0};
    bool ok =
        !output || (solving_write_entry(run, &tours, error) && output_file(output, &tours, error));
    spool_free(&tours);
    return ok;
}

static bool enter_live(Invocation *invocation, Run *run, Error *error) {
    json_t *attempt = check_attempt_is_long_enough(run, error)
                          ? client_start_attempt(invocation->client, run->competition->id, error)
                          : NULL;
    if (!attempt) {
        return false;
    }
    const char *id = json_string_value(json_object_get(attempt, "id"));
    run->attempt = id ? id : "";
    bool played =
        run_each(run, solving_task, error) && session_check_coverage(invocation, run, error);
    json_t *reply = played ? client_finish_attempt(invocation->client, run->attempt, error) : NULL;
    if (!reply) {
        fprintf(stderr, "The attempt is unfinished. To enter it: tourney attempt finish %s\n",
                run->attempt);
    }
    json_decref(attempt);
    return output_reply(invocation, reply, error) &&
           write_played_tours(run, given_text(invocation, "output"), error);
}

static bool enter(Invocation *invocation, Run *run, Error *error) {
    bool live = run->competition->mode == MODE_LIVE;
    bool submits = !given_switch(invocation, "no_submit");
    if (live && !submits) {
        return fail_usage(invocation, error, "--no-submit: every live attempt is an entry");
    }
    if (submits && !remote_entry_allowed(run->competition, error)) {
        return false;
    }
    interrupt_listen();
    return live ? enter_live(invocation, run, error) : enter_with_file(invocation, run, error);
}

bool run_solve(Invocation *invocation, Error *error) {
    const Solver *solver = given_solver(invocation, error);
    return solver && session_run(invocation, solver, enter, error);
}
