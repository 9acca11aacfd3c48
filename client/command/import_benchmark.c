// `tourney import PROBLEM FOLDER`: each set of a benchmark becomes a `tour` competition.
#include "base/pack.h"
#include "client/command/actions.h"
#include "client/command/importing.h"
#include "client/competition.h"
#include "sim/benchmark.h"

#include <ctype.h>
#include <math.h>

// One set of the benchmark.
typedef struct {
    const Problem *problem;
    const Benchmark *benchmark;
    const char *name; // or ""
} Group;

static bool has_row(const Group *group, int index) {
    return strcasecmp(group->benchmark->rows[index].group, group->name) == 0;
}

// NaN unless every row of the group gives the result.
static double mean_result(const Group *group, int result) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < group->benchmark->instances.count; i++) {
        if (has_row(group, i)) {
            sum += group->benchmark->rows[i].results[result];
            count++;
        }
    }
    return sum / count;
}

static json_t *describe_rules(const Group *group) {
    json_t *references = json_array();
    for (int result = 0; result < BENCHMARK_RESULT_COUNT; result++) {
        double mean = mean_result(group, result);
        if (!isnan(mean)) {
            json_array_append_new(references,
                                  json_pack("{sssfss}", "name", benchmark_result_name(result),
                                            "score", mean, "source", "published.csv"));
        }
    }
    const char *problem = group->problem->name;
    Buffer id = {0};
    buffer_printf(&id, "%s%s", problem, *group->name ? "-" : "");
    for (const char *c = group->name; *c; c++) {
        buffer_append_char(&id, isalnum((unsigned char)*c) ? (char)tolower(*c) : '-');
    }
    json_t *rules =
        json_pack("{ssss++ss+ssssso}", "id", buffer_slice(&id).data, "title", problem,
                  *group->name ? ", set " : "", group->name, "event", problem, " benchmark",
                  "problem", problem, "mode", "tour", "references", references);
    buffer_free(&id);
    return rules;
}

// Canonical files hold their parameters, so one upload serves instances that differ in them.
static bool pack_instances(const Group *group, Spool *archive, Error *error) {
    ZipWriter *zip = zip_create(archive, error);
    if (!zip) {
        return false;
    }
    const InstanceSet *instances = &group->benchmark->instances;
    Buffer name = {0};
    Buffer file = {0};
    bool ok = true;
    for (int i = 0; ok && i < instances->count; i++) {
        if (has_row(group, i)) {
            buffer_clear(&name);
            buffer_clear(&file);
            buffer_printf(&name, "%s.%s", instances->items[i].name, group->problem->file_extension);
            group->problem->write(instances->items[i].instance, &file);
            ok = buffer_check(&name, error) && buffer_check(&file, error) &&
                 zip_add(zip, name.data, buffer_slice(&file), error);
        }
    }
    buffer_free(&name);
    buffer_free(&file);
    return zip_finish(zip, ok, error);
}

static bool attach_best_known(Client *client, const Group *group, const json_t *competition,
                              Error *error) {
    const Benchmark *benchmark = group->benchmark;
    json_t *best_known = json_object();
    for (int i = 0; i < benchmark->instances.count; i++) {
        if (has_row(group, i) && !isnan(benchmark->rows[i].best_known)) {
            json_object_set_new(best_known, benchmark->instances.items[i].name,
                                json_real(benchmark->rows[i].best_known));
        }
    }
    const char *id = json_string_value(json_object_get(competition, "id"));
    json_t *reply = client_annotate_instances(client, id, NULL, best_known, error);
    json_decref(best_known);
    json_decref(reply);
    return reply != NULL;
}

static bool import_group(Client *client, const Group *group, json_t *created, Error *error) {
    Spool archive = {0};
    bool ok = pack_instances(group, &archive, error) &&
              import_competition(client, describe_rules(group), &archive, created, error) &&
              attach_best_known(client, group,
                                json_array_get(created, json_array_size(created) - 1), error);
    spool_free(&archive);
    return ok;
}

static bool is_first_row(const Group *group, int index) {
    int first = 0;
    while (!has_row(group, first)) {
        first++;
    }
    return first == index;
}

bool run_import_benchmark(Invocation *invocation, Error *error) {
    const Problem *problem = problem_find(given_text(invocation, "problem"), error);
    if (!problem) {
        invocation->exit_code = EXIT_USAGE;
        return false;
    }
    Benchmark benchmark = {0};
    json_t *created = json_array();
    bool ok = benchmark_load(&benchmark, problem, given_text(invocation, "folder"), error);
    for (int i = 0; ok && i < benchmark.instances.count; i++) {
        Group group = {problem, &benchmark, benchmark.rows[i].group};
        ok = !is_first_row(&group, i) || import_group(invocation->client, &group, created, error);
    }
    benchmark_free(&benchmark);
    return import_finish(invocation, created, ok, error);
}
