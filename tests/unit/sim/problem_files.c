// The readers, writers and generators of the deterministic problems.
#include "base/digest.h"
#include "sim/cop/files.h"
#include "sim/ctop/instance.h"
#include "sim/llrp/instance.h"
#include "sim/optw/instance.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/saved.h"
#include "tests/support/small_instances.h"

#include <criterion/criterion.h>

#define SMALL_GAVALAS                                       \
    "20 1 2 2 9 250 10\n0 0 0 0 0 510 1210\n"               \
    "1 3 4 10 7 4 1 2 3 4 600 700 7 8 9 10 11 12 13 14 0\n" \
    "2 6 8 64 27 2 510 990 510 990 0 0 510 990 510 990 510 990 510 990 36\n"

typedef struct {
    const Problem *problem;
    const char *file;
    const char *parameters;
} Sample;

static const Sample samples[] = {
    {&optw_problem, SMALL_OPTW, "{\"decimals\": 1}"},
    {&optw_problem, SMALL_GAVALAS, "{\"decimals\": 2}"},
    {&cop_problem, SMALL_COP, "{}"},
    {&cop_problem, SMALL_COPS, "{}"},
    {&ctop_problem, SMALL_CTOP, "{\"service_counts\": true, \"vehicles\": 3}"},
    {&llrp_problem, SMALL_LLRP, "{\"vehicles\": 2, \"max_depots\": 2}"},
};

static Instance *read_as(const Problem *problem, Slice file, const char *parameters, Error *error) {
    json_t *json = json_loads(parameters, 0, NULL);
    Instance *instance = problem->read(file, &(InstanceOptions){.parameters = json}, error);
    json_decref(json);
    return instance;
}

// The canonical file and the description, which between them hold everything. Releases it.
static const char *contents(Instance *instance, const Error *error) {
    expect_ok(instance, error);
    Buffer out = {0};
    instance->problem->describe(instance, &out);
    instance->problem->write(instance, &out);
    instance_release(instance);
    return keep(out.data);
}

static void expect_round_trip(Instance *instance) {
    Buffer file = {0};
    Error error;
    instance->problem->write(instance, &file);
    Instance *again = instance->problem->read(buffer_slice(&file), NULL, &error);
    const char *expected = contents(instance, &error);
    cr_assert_str_eq(contents(again, &error), expected);
    buffer_free(&file);
}

Test(problem_files, a_file_reads_alike_however_it_was_saved) {
    for (const Sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
        Error error;
        Instance *clean =
            read_as(sample->problem, slice_of(sample->file), sample->parameters, &error);
        const char *expected = contents(instance_retain(clean), &error);
        expect_round_trip(clean);
        const char *windows = text_of("\ufeff%s", replaced(sample->file, "\n", "\r\n"));
        const Slice files[] = {
            slice_of(windows), encoded(windows, "UTF-16LE"), encoded(sample->file, "UTF-16BE"),
            slice_of(replaced(sample->file, " ", "\t")),
            slice_of(text_of("\n%s", replaced(sample->file, "\n", " \n\n\t\n")))};
        for (size_t i = 0; i < COUNT_OF(files); i++) {
            cr_assert_str_eq(
                contents(read_as(sample->problem, files[i], sample->parameters, &error), &error),
                expected);
        }
    }
}

Test(problem_files, a_cut_off_file_is_refused_with_its_line) {
    for (const Sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
        // A cut within the last line may leave a line that is whole in form.
        const char *last_line = memrchr(sample->file, '\n', strlen(sample->file) - 1);
        for (size_t size = 0; sample->file + size <= last_line + 1; size++) {
            Error error;
            expect_error(
                read_as(sample->problem, (Slice){sample->file, size}, sample->parameters, &error),
                &error, "line ");
            bool whole_lines = size > 0 && sample->file[size - 1] == '\n';
            cr_assert(!whole_lines || strstr(error.message, "cut off"), "%s", error.message);
        }
    }
}

Test(problem_files, a_file_of_another_problem_is_refused_on_its_first_lines) {
    for (const Sample *reader = samples; reader < samples + COUNT_OF(samples); reader++) {
        for (const Sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
            Error error;
            if (sample->problem != reader->problem) {
                expect_error(
                    read_as(reader->problem, slice_of(sample->file), reader->parameters, &error),
                    &error, reader->problem->name);
                cr_assert(strstr(error.message, "line 1: ") || strstr(error.message, "line 2: "));
            }
        }
    }
}

Test(problem_files, a_refusal_names_the_parameter_or_the_value) {
    const struct {
        Sample sample;
        const char *cause;
    } cases[] = {
        {{&optw_problem, SMALL_OPTW, "{}"}, "parameter: decimals"},
        {{&ctop_problem, SMALL_CTOP, "{}"}, "parameter: service_counts"},
        {{&llrp_problem, SMALL_LLRP, "{}"},
         "vehicles (the greatest number of routes) and max_depots"},
        {{&optw_problem, SMALL_OPTW, "{\"decimals\": 1.5}"}, "decimals must be a whole number"},
        {{&cop_problem, SMALL_COP, "{\"vehicles\": 2}"}, "vehicles does not apply to cop"},
        {{&optw_problem, replaced(SMALL_GAVALAS, "20 1 2", "20 3 2"), "{}"}, "lasts 3 days"},
        {{&optw_problem, replaced(SMALL_OPTW, "10 12", "13 12"), "{}"},
         "line 4: the window closes"},
        {{&ctop_problem, SMALL_CTOP "1 1 1 1 1\n", "{}"}, "line 15: expected the end of the file"},
        {{&cop_problem, replaced(SMALL_COP, "9 3 4", "9 3 5"), "{}"},
         "line 14: cluster 2: vertex: 5"},
        {{&cop_problem, replaced(SMALL_COP, "CEIL_2D", "XRAY1"), "{}"}, "line 6: EDGE_WEIGHT_TYPE"},
        {{&cop_problem, replaced(SMALL_COP, ": 4", ": 5001"), "{}"}, "not between 2 and 5000"},
        {{&cop_problem, replaced(SMALL_COPS, "\n1 1\n", "\n1 1 2\n"), "{}"},
         "no choice of subgroups"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Sample sample = cases[i].sample;
        Error error;
        expect_error(read_as(sample.problem, slice_of(sample.file), sample.parameters, &error),
                     &error, cases[i].cause);
    }
}

Test(problem_files, gavalas_windows_are_those_of_the_day) {
    Error error;
    Instance *instance =
        read_as(&optw_problem, slice_of(SMALL_GAVALAS), "{\"decimals\": 2}", &error);
    const OptwNode *nodes = optw_of(instance)->nodes;
    cr_assert(optw_units(nodes[0].opens) == 510 && optw_units(nodes[0].closes) == 1210);
    cr_assert(optw_units(nodes[1].opens) == 600 && optw_units(nodes[1].closes) == 700);
    cr_assert_eq(nodes[2].closes, 0);
    instance_release(instance);
}

static void expect_distances(const char *graph, int d12, int d13, int d23) {
    Error error;
    const char *file = text_of("DIMENSION: 3\nTMAX: 1\nSETS: 1\nEDGE_WEIGHT_TYPE: %s\n"
                               "CONSTRAINING_SET_SECTION\n1 1 2\nEOF",
                               graph);
    Instance *instance = cop_read(slice_of(file), NULL, &error);
    expect_ok(instance, &error);
    int *matrix = keep(cop_distance_matrix(cop_of(instance), &error));
    const int expected[] = {0, d12, d13, d12, 0, d23, d13, d23, 0};
    cr_assert_arr_eq(matrix, expected, sizeof expected, "%s: %d %d %d", graph, matrix[1], matrix[2],
                     matrix[5]);
    expect_round_trip(instance);
}

Test(problem_files, every_distance_type_of_tsplib_is_read) {
#define POINTS "\nNODE_COORD_SECTION\n1 0 0\n2 1.0e+01 1\n3 0 30"
    expect_distances("CEIL_2D" POINTS, 11, 30, 31);
    expect_distances("EUC_2D" POINTS, 10, 30, 31);
    expect_distances("ATT" POINTS, 4, 10, 10);
    // Along the equator a degree is 111.32 km, and 1.30 is a degree and a half.
    expect_distances("GEO\nNODE_COORD_SECTION\n1 0 0\n2 0 1.30\n3 0 -0.59", 167, 110, 277);
#define WEIGHTS(format, weights) \
    "EXPLICIT\nEDGE_WEIGHT_FORMAT: " format "\nEDGE_WEIGHT_SECTION\n" weights
    expect_distances(WEIGHTS("FULL_MATRIX", "0 5 6 5\n0 7 6 7 0"), 5, 6, 7);
    expect_distances(WEIGHTS("UPPER_ROW", "5 6\n7"), 5, 6, 7);
    expect_distances(WEIGHTS("LOWER_ROW", "5\n6 7"), 5, 6, 7);
    expect_distances(WEIGHTS("UPPER_DIAG_ROW", "0 5 6 0 7 0"), 5, 6, 7);
    expect_distances(
        WEIGHTS("LOWER_DIAG_ROW", "0 5 0 6 7 0\nDISPLAY_DATA_SECTION\n1 0 0\n2 0 0\n3 0 0"), 5, 6,
        7);
}

Test(problem_files, clusters_are_rebuilt_as_overlapping_blocks) {
    Error error;
    const char *tsp = "TYPE: TSP\nDIMENSION: 8\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
                      "1 0 0\n2 1 0\n3 2 0\n4 3 0\n5 4 0\n6 5 0\n7 6 0\n8 7 0\nEOF\n";
    const char *file = contents(
        cop_from_tsplib(slice_of(tsp), (CopRecipe){3, COP_PROFIT_SPREAD, 9}, &error), &error);
    // The vertices 2 to 8 are worth 15, 56, 97, 38, 79, 20 and 61.
    cr_assert(strstr(file, "\n1 267 2 3 4 5 8\n2 234 4 5 6 7\n3 175 2 6 7 8\n"), "%s", file);
    cr_assert(strstr(file, "TMAX : 9\n") && strstr(file, "TYPE : CEIL_2D\n"));
}

Test(problem_files, generated_instances_of_any_size_are_stored_whole) {
    for (int i = 1; problems[i]; i++) {
        Error error;
        for (int n_nodes = 2; n_nodes < 400; n_nodes += 1 + n_nodes / 3) {
            Instance *instance = problems[i]->generate(n_nodes, (uint32_t)n_nodes, &error);
            expect_ok(instance, &error);
            cr_assert_eq(instance->n_nodes, n_nodes);
            expect_round_trip(instance);
        }
        expect_error(problems[i]->generate(1, 0, &error), &error, "2 to 5000 nodes, not 1");
        expect_error(problems[i]->generate(5001, 0, &error), &error, "not 5001");
    }
}

Test(problem_files, a_seed_keeps_its_instance) {
    static const char *const digests[][2] = {{"optw", "0ece5f42e389c827"},
                                             {"cop", "8eab8bafeba527af"},
                                             {"ctop", "075dfba6c20f821c"},
                                             {"llrp", "b94f48edab98d1c0"}};
    for (size_t i = 0; i < COUNT_OF(digests); i++) {
        Error error;
        const Problem *problem = problem_find(digests[i][0], &error);
        Instance *instance = problem->generate(40, 0, &error);
        Buffer file = {0};
        problem->write(instance, &file);
        Hex256 digest = digest_of(buffer_slice(&file));
        cr_expect(strncmp(digest.text, digests[i][1], strlen(digests[i][1])) == 0, "%s: %s",
                  problem->name, digest.text);
        buffer_free(&file);
        instance_release(instance);
    }
}
