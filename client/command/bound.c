// `tourney bound`: how good an entry can be, for each instance of a competition.
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/request.h"
#include "client/command/session.h"
#include "client/command/solver_options.h"
#include "solvers/framework/interrupt.h"

static bool find_bound(const Run *run, Job *job, RunResult *result, Error *error) {
    return run->options.solver->bound(job, &result->bound, error);
}

// Also fills `bounds`, an object from name to number.
static json_t *summarise(const Run *run, json_t *bounds, bool attached) {
    json_t *rows = json_array();
    double total = 0;
    int tight = 0;
    for (const RunResult *result = run->results; result < run->results + run->count; result++) {
        if (result->finished) {
            json_object_set_new(bounds, result->name, json_real(result->bound.value));
            json_array_append_new(rows, json_pack("{sssisfsb}", "name", result->name, "n_nodes",
                                                  result->n_nodes, "bound", result->bound.value,
                                                  "tight", result->bound.tight));
            total += result->bound.value;
            tight += result->bound.tight;
        }
    }
    return json_pack("{sssfsisisbso}", "competition", run->competition->id, "bound",
                     total / (double)run->finished, "covered", (int)run->finished, "tight", tight,
                     "attached", attached, "instances", rows);
}

static bool attach(const Run *run, const json_t *bounds, Error *error) {
    json_t *reply = client_annotate_instances(run->competition->client, run->competition->id,
                                              bounds, NULL, error);
    json_decref(reply);
    return reply != NULL;
}

static bool check_organiser(Client *client, Error *error) {
    json_t *identity = request_send_route(client, "GET /v1/me", NULL, NULL, error);
    const char *role = json_string_value(json_object_get(identity, "role"));
    bool ok = identity && ((role && strcmp(role, "organiser") == 0) ||
                           fail(error, ERROR_FORBIDDEN, "--attach needs the organiser's token"));
    json_decref(identity);
    return ok;
}

static bool find_bounds(Invocation *invocation, Run *run, Error *error) {
    bool attaches = given_switch(invocation, "attach");
    if (attaches && !check_organiser(invocation->client, error)) {
        return false;
    }
    interrupt_listen();
    if (!run_each(run, find_bound, error) || !session_check_coverage(invocation, run, error)) {
        return false;
    }
    json_t *bounds = json_object();
    json_t *summary = summarise(run, bounds, attaches);
    bool ok = !attaches || attach(run, bounds, error);
    if (!ok) {
        json_object_set_new(summary, "attached", json_false());
    }
    json_decref(bounds);
    return output_packed(invocation, summary, error) && ok;
}

bool run_bound(Invocation *invocation, Error *error) {
    const Solver *solver = given_solver(invocation, error);
    return solver &&
           (solver->bound || fail_usage(invocation, error, "%s gives no bounds", solver->name)) &&
           session_run(invocation, solver, find_bounds, error);
}
