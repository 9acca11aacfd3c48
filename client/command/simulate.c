// `tourney generate` and `tourney check`.
#include "base/emit.h"
#include "base/fields.h"
#include "base/text.h"
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/request.h"
#include "client/competition.h"
#include "client/reference.h"

#include <limits.h>

enum {
    USUAL_SAMPLES = 10000,
};

static const Problem *given_problem(const Invocation *invocation, Error *error) {
    const char *name = given_text(invocation, "problem");
    return name ? problem_find(name, error) : problems[0];
}

static Instance *generate(Invocation *invocation, const char *seed_key, Error *error) {
    const json_t *sizes = json_object_get(invocation->values, "n_nodes");
    json_int_t n_nodes = json_integer_value(json_array_get(sizes, 0));
    int64_t seed = given_int(invocation, seed_key, 0);
    if (json_array_size(sizes) != 1 || n_nodes > INT_MAX || seed > UINT32_MAX) {
        (void)fail_usage(invocation, error, "expected one size, and a seed below 2^32");
        return NULL;
    }
    const Problem *problem = given_problem(invocation, error);
    return problem ? problem->generate((int)n_nodes, (uint32_t)seed, error) : NULL;
}

bool run_generate(Invocation *invocation, Error *error) {
    Instance *instance = generate(invocation, "seed", error);
    if (!instance) {
        return false;
    }
    Buffer text = {0};
    if (given_switch(invocation, "json")) {
        emit_object(&text, NULL);
        emit_string(&text, "problem", instance->problem->name);
        emit_int(&text, "n_nodes", instance->n_nodes);
        instance->problem->describe(instance, &text);
        emit_object_end(&text);
        buffer_append_char(&text, '\n');
    } else {
        instance->problem->write(instance, &text);
    }
    bool ok = output_text(given_text(invocation, "output"), &text, error);
    buffer_free(&text);
    instance_release(instance);
    return ok;
}

// The instance that a solution is checked on.
typedef struct {
    Instance *instance;
    Buffer reference;
    Buffer name; // in its competition
} Subject;

static bool find_in_competition(Invocation *invocation, Subject *subject, Error *error) {
    RemoteCompetition competition;
    const char *id = given_text(invocation, "competition");
    const char *name = given_text(invocation, "instance");
    bool ok = remote_competition_fetch(&competition, invocation->client, id, error);
    if (ok && !name) {
        name = remote_instance_name(&competition, 0);
        ok = remote_instance_count(&competition) == 1 ||
             fail_usage(invocation, error, "%s has %zu instances: choose one with --instance", id,
                        remote_instance_count(&competition));
    }
    if (ok) {
        buffer_append_text(&subject->name, name);
        reference_named(&subject->reference, id, name);
        subject->instance = remote_instance_fetch(&competition, name, error);
    }
    remote_competition_free(&competition);
    return subject->instance != NULL;
}

static bool find_in_file(const Invocation *invocation, Subject *subject, Error *error) {
    const char *path = given_text(invocation, "instance_file");
    const char *matrix_path = given_text(invocation, "matrix");
    const Problem *problem = given_problem(invocation, error);
    Buffer file = {0};
    Buffer matrix = {0};
    if (problem && buffer_read_file(&file, path, error) &&
        (!matrix_path || buffer_read_file(&matrix, matrix_path, error))) {
        json_t *parameters = given_subset(invocation, INSTANCE_PARAMETERS);
        InstanceOptions options = {{matrix.data, matrix.size}, parameters};
        subject->instance = problem->read(buffer_slice(&file), &options, error);
        json_decref(parameters);
        if (subject->instance) {
            reference_inline(&subject->reference, subject->instance);
        } else {
            error_locate(error, "%s", path);
        }
    }
    buffer_free(&file);
    buffer_free(&matrix);
    return subject->instance != NULL;
}

static bool find_subject(Invocation *invocation, Subject *subject, Error *error) {
    bool named = given_text(invocation, "competition");
    bool filed = given_text(invocation, "instance_file");
    bool generated = json_object_get(invocation->values, "n_nodes");
    if (named + filed + generated != 1 || (given_text(invocation, "instance") && !named)) {
        return fail_usage(invocation, error,
                          "check needs one of --competition [--instance], --instance-file and "
                          "--n-nodes [--instance-seed]");
    }
    if (!generated) {
        return named ? find_in_competition(invocation, subject, error)
                     : find_in_file(invocation, subject, error);
    }
    subject->instance = generate(invocation, "instance_seed", error);
    if (!subject->instance) {
        return false;
    }
    // Only the server's own copy can continue the generator's stream.
    if (subject->instance->generator_stream) {
        reference_generated(&subject->reference, subject->instance->n_nodes,
                            (uint32_t)given_int(invocation, "instance_seed", 0));
    } else {
        reference_inline(&subject->reference, subject->instance);
    }
    return true;
}

// Takes a solution file, or the instance's member of an entry as `solve --output` writes it.
static bool parse_solution(Slice text, const Subject *subject, Solution *solution, Error *error) {
    const Instance *instance = subject->instance;
    if (!subject->name.size || !slice_starts_with(slice_trim(text), "{")) {
        return instance->problem->read_solution(instance, text, solution, error);
    }
    json_t *entry = fields_parse(text, error);
    const json_t *member = json_object_get(entry, subject->name.data);
    bool ok = entry && (member ? solution_from_json(solution, member, error)
                               : fail(error, ERROR_INVALID, "there is no solution for %s",
                                      subject->name.data));
    json_decref(entry);
    return ok;
}

static bool read_solution(const char *path, const Subject *subject, Solution *solution,
                          Error *error) {
    Buffer file = {0};
    Buffer text = {0};
    bool ok = buffer_read_file(&file, input_path(path), error) &&
              ((text_decode(buffer_slice(&file), &text, error) &&
                parse_solution(buffer_slice(&text), subject, solution, error)) ||
               fail_at(error, "%s", path));
    buffer_free(&file);
    buffer_free(&text);
    return ok;
}

// With no option about noise, the answer is the exact expectation.
static void choose_sampling(const Invocation *invocation, const Problem *problem, json_t *request) {
    json_t *noise = given_subset(invocation, "samples seed rng skip");
    if (json_object_size(noise)) {
        json_object_set_new(request, "samples", json_integer(USUAL_SAMPLES));
        json_object_update(request, noise);
        json_object_update_new(request, given_subset(invocation, "exact"));
    } else if (problem->stochastic) {
        json_object_update_new(request,
                               json_pack("{sisisb}", "samples", 0, "seed", 0, "exact", true));
    }
    json_decref(noise);
}

static json_t *send_check(const Invocation *invocation, const Subject *subject,
                          const Solution *solution, Error *error) {
    Buffer text = {.failed = subject->reference.failed};
    emit_object(&text, NULL);
    emit_raw(&text, "instance", buffer_slice(&subject->reference));
    solution_emit(solution, &text, solution_route_count(solution) == 1 ? "tour" : "routes");
    emit_object_end(&text);
    json_t *request = buffer_check(&text, error) ? fields_parse(buffer_slice(&text), error) : NULL;
    json_t *reply = NULL;
    if (request) {
        choose_sampling(invocation, subject->instance->problem, request);
        reply =
            request_send_route(invocation->client, "POST /v1/check_solution", request, NULL, error);
    }
    json_decref(request);
    buffer_free(&text);
    return reply;
}

bool run_check(Invocation *invocation, Error *error) {
    Subject subject = {0};
    Solution solution = {0};
    bool ok = find_subject(invocation, &subject, error) &&
              read_solution(given_text(invocation, "file"), &subject, &solution, error) &&
              output_reply(invocation, send_check(invocation, &subject, &solution, error), error);
    solution_free(&solution);
    instance_release(subject.instance);
    buffer_free(&subject.reference);
    buffer_free(&subject.name);
    return ok;
}
