// The published instances and solutions of the deterministic problems, where TOURNEY_DATA has them.
#include "base/table.h"
#include "sim/benchmark.h"
#include "sim/cop/files.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

static Benchmark benchmark;
static const char *folder;
static Table table;
static Error error;

static void release(void) {
    benchmark_free(&benchmark);
}

TestSuite(published, .fini = release);

static void open_table(const char *name, const Column *columns, int count) {
    Buffer text = {0};
    expect_ok(text_decode(file_content(text_of("%s/%s", folder, name)), &text, &error) &&
                  table_open(&table, slice_of(keep(text.data)), columns, count, &error),
              &error);
}

static void load(const char *problem, int instances) {
    folder = optional_data(problem);
    if (!folder) {
        cr_skip_test("needs the published files of %s", problem);
    }
    expect_ok(benchmark_load(&benchmark, problem_find(problem, &error), folder, &error), &error);
    cr_assert_eq(benchmark.instances.count, instances);
}

static bool next_row(void) {
    return rows_next(&table.rows) && table_split_row(&table, &error);
}

static const char *cell(int column) {
    return text_of("%.*s", (int)table.cells[column].size, table.cells[column].data);
}

static double figure(int column) {
    return strtod(cell(column), NULL);
}

// Every table here names the instance in its first column.
static const Instance *row_instance(void) {
    return benchmark.instances.items[instance_set_find(&benchmark.instances, cell(0))].instance;
}

// What check_solution would reply.
static Reply checked(Slice file) {
    const Instance *instance = row_instance();
    const Problem *problem = instance->problem;
    Solution solution = {0};
    Evaluation evaluation;
    Reply reply = {0};
    buffer_append_char(&reply.body, '{');
    bool ok =
        problem->read_solution(instance, file, &solution, &error) &&
        problem->validate(instance, &solution, &error) &&
        problem->evaluate(instance, &solution, &(Sampling){0}, &evaluation, &reply.body, &error);
    cr_assert(ok, "%s: %s", cell(0), error.message);
    buffer_append_char(&reply.body, '}');
    reply.json =
        arena_own_json(&benchmark.arena, json_loads(keep(reply.body.data), 0, NULL), &error);
    solution_free(&solution);
    return reply;
}

// Tours with their score and their time, all feasible.
static void expect_tours(const char *name, const Column columns[4], int count) {
    open_table(name, columns, 4);
    for (; next_row(); count--) {
        Reply reply = checked(table.cells[3]);
        cr_assert(reply_bool(&reply, "feasible"), "%s", cell(0));
        cr_assert_eq(reply_number(&reply, "score"), figure(1), "%s", cell(0));
        cr_assert_eq(reply_number(&reply, "tour_time"), figure(2), "%s", cell(0));
    }
    cr_assert_eq(count, 0);
}

Test(published, optw_routes_have_their_scores_and_return_times) {
    load("optw", 109);
    expect_tours(
        "solutions.csv",
        (Column[]){
            {.name = "instance"}, {.name = "score"}, {.name = "return_time"}, {.name = "route"}},
        3);
}

static const char *canonical(const Instance *instance) {
    Buffer file = {0};
    cop_write(instance, &file);
    return keep(file.data);
}

Test(published, cop_tours_have_their_profits_and_the_rule_rebuilds_every_file) {
    load("cop", 924 + 72);
    expect_tours(
        "tours.csv",
        (Column[]){{.name = "instance"}, {.name = "profit"}, {.name = "length"}, {.name = "tour"}},
        657);
    static const Column columns[] = {{.name = "instance"}, {.name = "tsplib_file"},
                                     {.name = "clusters"}, {.name = "profit_rule"},
                                     {.name = "tmax"},     {.name = "file"}};
    int compared = 0;
    for (open_table("published.csv", columns, COUNT_OF(columns)); next_row();) {
        if (table.cells[5].size == 0) {
            continue;
        }
        CopRecipe recipe = {(int)figure(2), (CopProfitRule)figure(3), figure(4)};
        Instance *rebuilt =
            cop_from_tsplib(file_content(text_of("%s/%s", folder, cell(1))), recipe, &error);
        ((Cop *)rebuilt)->from_zero = cop_of(row_instance())->from_zero;
        cr_assert(strcmp(canonical(rebuilt), canonical(row_instance())) == 0, "%s", cell(0));
        instance_release(rebuilt);
        compared++;
    }
    cr_assert_eq(compared, 657 + 72);
}

// The first rule that a solution of this status breaks, or NULL.
static const char *fault_of(const char *status) {
    return strcmp(status, "too_long") == 0     ? "duration"
           : strcmp(status, "incomplete") == 0 ? "missing"
                                               : NULL;
}

static void expect_solution_files(int count) {
    static const Column columns[] = {{.name = "instance"},
                                     {.name = "solution"},
                                     {.name = "solution_value"},
                                     {.name = "solution_status"}};
    for (open_table("published.csv", columns, COUNT_OF(columns)); next_row();) {
        if (table.cells[1].size == 0) {
            continue;
        }
        count--;
        Slice file = file_content(text_of("%s/%s", folder, cell(1)));
        if (strcmp(cell(3), "empty") == 0) {
            const Instance *instance = row_instance();
            expect_error(instance->problem->read_solution(instance, file, &(Solution){0}, &error),
                         &error, "empty");
            continue;
        }
        Reply reply = checked(file);
        cr_assert_float_eq(reply_number(&reply, "score"), figure(2), 1e-4, "%s", cell(0));
        if (fault_of(cell(3))) {
            cr_assert_str_eq(reply_string(&reply, "violations.0.kind"), fault_of(cell(3)));
        } else {
            cr_expect(reply_bool(&reply, "feasible"), "%s: %s", cell(0), reply.body.data);
        }
    }
    cr_assert_eq(count, 0);
}

Test(published, ctop_solutions_have_their_values_and_faults) {
    load("ctop", 130 + 117);
    expect_solution_files(130);
}

Test(published, llrp_solutions_have_their_values_and_faults) {
    load("llrp", 76);
    expect_solution_files(76);
}
