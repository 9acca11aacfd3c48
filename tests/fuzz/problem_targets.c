// Instance and solution files, alone, in archives and in benchmarks.
#include "base/emit.h"
#include "sim/benchmark.h"
#include "sim/cop/instance.h"
#include "sim/ctop/instance.h"
#include "sim/llrp/instance.h"
#include "sim/opswtw/instance.h"
#include "sim/optw/instance.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/http.h"
#include "tests/support/small_instances.h"

#define SMALL_OPSWTW \
    "CUSTNO,XCOORD,YCOORD,TW_LOW,TW_HIGH,PRIZE,MAXTIME\n1,0,0,0,90,0,50\n2,3,4,5,20,0.41,50\n"
#define SMALL_TSPLIB                                                            \
    "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " \
    "LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 3 0 5 4 0\n6 7 8 0\n"

#define MOST_WORK 1e6 // of scoring one input, in the unit of Problem.cost

static void require_round_trip(const Instance *instance) {
    const Problem *problem = instance->problem;
    Buffer first = {0};
    Buffer second = {0};
    Error error = {0};
    problem->write(instance, &first);
    Instance *again = problem->read(buffer_slice(&first), &(InstanceOptions){0}, &error);
    expect_ok(again, &error);
    problem->write(again, &second);
    // The description shows what `write` might leave out.
    problem->describe(instance, &first);
    problem->describe(again, &second);
    require_equal(buffer_slice(&first), buffer_slice(&second));
    instance_release(again);
    buffer_free(&first);
    buffer_free(&second);
}

static void require_solution_round_trip(const Instance *instance, const Solution *solution) {
    Buffer first = {0};
    Buffer second = {0};
    Solution again = {0};
    Error error = {0};
    solution_emit(solution, &first, NULL);
    expect_ok(instance->problem->read_solution(instance, buffer_slice(&first), &again, &error),
              &error);
    solution_emit(&again, &second, NULL);
    require_equal(buffer_slice(&first), buffer_slice(&second));
    solution_free(&again);
    buffer_free(&first);
    buffer_free(&second);
}

static void score(const Instance *instance, const Solution *solution, Sampling sampling) {
    if (instance->problem->cost(instance, solution, &sampling) > MOST_WORK) {
        return;
    }
    Buffer report = {0};
    Evaluation evaluation;
    Error error = {0};
    emit_object(&report, NULL);
    if (accepted(instance->problem->evaluate(instance, solution, &sampling, &evaluation, &report,
                                             &error),
                 &error)) {
        REQUIRE(isfinite(evaluation.score));
        emit_object_end(&report);
        json_decref(require_json(buffer_slice(&report)));
    }
    buffer_free(&report);
}

// An input is an instance, a solution and, where the problem takes one, a matrix.
static void run_problem(const Problem *problem, Slice input) {
    Slice file = next_part(&input);
    Slice solution_file = next_part(&input);
    Error error = {0};
    Instance *instance = problem->read(file, &(InstanceOptions){.matrix = input}, &error);
    if (!accepted(instance, &error)) {
        return;
    }
    require_round_trip(instance);
    Solution solution = {0};
    if (accepted(problem->read_solution(instance, solution_file, &solution, &error) &&
                     problem->validate(instance, &solution, &error),
                 &error)) {
        require_solution_round_trip(instance, &solution);
        score(instance, &solution, (Sampling){.exact = true});
        score(instance, &solution, (Sampling){.rng = RNG_PCG, .samples = 9});
        score(instance, &solution, (Sampling){.rng = RNG_NUMPY, .samples = 2});
    }
    solution_free(&solution);
    instance_release(instance);
}

static const char *generated_file(const Problem *problem) {
    Error error;
    Instance *instance = problem->generate(6, 1, &error);
    expect_ok(instance, &error);
    Buffer file = {0};
    problem->write(instance, &file);
    instance_release(instance);
    return keep(file.data);
}

static void seed_generated(const Problem *problem, const char *solution) {
    add_text_seed(text_of("%s" PART "%s", generated_file(problem), solution));
}

static void seed_opswtw(void) {
    seed_generated(&opswtw_problem, ",0\n0,1\n1,4\n2,2\n3,1\n4,3\n");
    add_text_seed(SMALL_OPSWTW PART "tour\n1\n2\n1" PART ";1;2\n1;0;7\n2;9;0\n");
    add_text_seed(SMALL_OPSWTW "\n1,2\n0,7\n9,0\n" PART "array([1., 2., 1.])");
}

static void seed_optw(void) {
    seed_generated(&optw_problem, "[0, 3, 1, 0]");
    add_text_seed(SMALL_OPTW "DECIMALS 1" PART "0 1 2 0");
    add_text_seed("1 1 2 1 9\n0 0 0 0 0 0 99\n1 3 4 2 7 0 0 9 0 9 1 8 0 9 0 9 0 9 0 9 0\n"
                  "DECIMALS 2" PART "1");
}

static void seed_cop(void) {
    seed_generated(&cop_problem, "1 2 3 4 1");
    add_text_seed(SMALL_COPS PART "0 1 2");
    add_text_seed(replaced(SMALL_COP PART "1 2 3", "CEIL_2D", "GEO"));
    add_text_seed(replaced(SMALL_COP PART "1 4 3", "CEIL_2D", "ATT"));
    add_text_seed(SMALL_TSPLIB "TMAX: 12\nSETS: 1\nCONSTRAINING_SET_SECTION\n1 7 2 3" PART "1 2 3");
}

static void seed_ctop(void) {
    seed_generated(&ctop_problem, "[[1, 2],\n [3]]");
    add_text_seed(SMALL_CTOP "SERVICE_COUNTS 1" PART "23\n0 1 2 0\n0 3 0");
}

static void seed_llrp(void) {
    seed_generated(&llrp_problem, "[[6, 1, 2], [6, 3]]");
    add_text_seed(SMALL_LLRP "VEHICLES 2\nMAX_DEPOTS 2" PART "4 1 2\n5 3");
}

static void run_opswtw(Slice input) {
    run_problem(&opswtw_problem, input);
}

static void run_optw(Slice input) {
    run_problem(&optw_problem, input);
}

static void run_cop(Slice input) {
    run_problem(&cop_problem, input);
}

static void run_ctop(Slice input) {
    run_problem(&ctop_problem, input);
}

static void run_llrp(Slice input) {
    run_problem(&llrp_problem, input);
}

static void seed_archive(void) {
    const char *const *files = FILES("set/", "", "set/a.csv", SMALL_OPSWTW, "adj-a.csv",
                                     "0,7\n9,0\n", "__MACOSX/._a", "x", "README.md", "x");
    add_seed(zipped(files));
    add_seed(gzipped(zipped(files)));
    add_seed(gzipped(tarred(files)));
    add_seed(tarred(FILES("\u00e9t\u00e9.csv", SMALL_OPSWTW)));
    add_seed(gzipped(slice_of(SMALL_OPSWTW)));
}

static void run_archive(Slice input) {
    InstanceSet set = {0};
    Error error = {0};
    if (accepted(instance_set_load(&set, &opswtw_problem, spool_of(input), "lone", NULL, &error),
                 &error)) {
        REQUIRE(set.count > 0 && instance_set_find(&set, set.items[0].name) == 0);
    }
    instance_set_free(&set);
}

static void seed_published(void) {
    add_text_seed("instance,file,set,best_known,tsplib_file,clusters,profit_rule,tmax,ils,"
                  "max_duration\na,cop,x,7,,,,,6.5,20\nb,,x,,tsp,2,2,12.5,,\n");
}

// The file names others to read, which must be the fuzzer's own.
static bool leaves_its_folder(Slice input) {
    Buffer text = {0};
    Error ignored;
    bool leaves = text_decode(input, &text, &ignored) && strstr(text.data, "..");
    buffer_free(&text);
    return leaves;
}

static void run_published(Slice input) {
    static bool prepared;
    if (!prepared) {
        scratch_write("cop", slice_of(SMALL_COP));
        scratch_write("tsp", slice_of(SMALL_TSPLIB));
        prepared = true;
    }
    if (leaves_its_folder(input)) {
        return;
    }
    scratch_write("published.csv", input);
    Benchmark benchmark = {0};
    Error error = {0};
    bool ok = benchmark_load(&benchmark, &cop_problem, scratch_folder(), &error);
    REQUIRE(ok || strstr(error.message, "published.csv"));
    for (int i = 0; ok && i < benchmark.instances.count; i++) {
        require_round_trip(benchmark.instances.items[i].instance);
    }
    benchmark_free(&benchmark);
}

const FuzzTarget problem_targets[] = {
    {"opswtw", seed_opswtw, run_opswtw},
    {"optw", seed_optw, run_optw},
    {"cop", seed_cop, run_cop},
    {"ctop", seed_ctop, run_ctop},
    {"llrp", seed_llrp, run_llrp},
    {"archive", seed_archive, run_archive},
    {"published", seed_published, run_published},
    {0},
};
