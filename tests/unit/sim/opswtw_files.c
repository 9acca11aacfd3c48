#include "sim/instance_set.h"
#include "sim/opswtw/files.h"
#include "sim/solution_file.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

#define HEADER "CUSTNO,XCOORD,YCOORD,TW_LOW,TW_HIGH,PRIZE,MAXTIME\n"
#define ROW_1 "1,0.0,0.0,0,90,0.0,50\n"
#define ROW_2 "2,3.0,-4.0,5,20,0.41,50\n"
#define ROW_3 "3,1.125,0.0,0,1000,1.0,50\n"
#define CLEAN HEADER ROW_1 ROW_2 ROW_3
#define MATRIX "1,2,3\n0,7,2\n5,0,4\n1,9,0\n"

// The canonical file of what was read, or NULL.
static const char *reread(Slice file, const char *matrix, Error *error) {
    Instance *instance = opswtw_read(file, &(InstanceOptions){.matrix = slice_of(matrix)}, error);
    if (!instance) {
        return NULL;
    }
    Buffer out = {0};
    opswtw_write(instance, &out);
    instance_release(instance);
    return keep(out.data);
}

static void expect_read(Slice file, const char *matrix, const char *canonical) {
    Error error;
    const char *written = reread(file, matrix, &error);
    cr_assert(written, "%s\n%s%s", error.message, file.data, matrix);
    cr_assert_str_eq(written, canonical);
}

Test(opswtw_files, an_instance_reads_alike_however_it_was_saved) {
    const char *european = replaced(replaced(CLEAN, ",", ";"), ".", ",");
    const char *const files[] = {
        CLEAN,
        "\ufeff" CLEAN,
        replaced(CLEAN, "\n", "\r\n"),
        european,
        replaced(european, ";", "\t"),
        replaced(CLEAN, ",", "\t"),
        replaced(CLEAN, ",", "  "),
        replaced(CLEAN, ",", " , "),
        replaced(CLEAN, "-", "\u2212"),
        replaced(CLEAN, "\n", ",,\n"),
        text_of("\"%s\"", replaced(replaced(european, ";", "\",\""), "\n", "\"\n\"")),
        replaced(CLEAN, ",50", ",5.000000000000000000e+01"),
        replaced(CLEAN, HEADER, "\"custno\",Xcoord,YCOORD,tw low,TW_HIGH,Prize,MAX_T\n"),
        "Prizes, final;\n\nsep=,\n" HEADER "\n" ROW_1 ",,,,,,\n# note\n" ROW_2 ROW_3 "\n\n",
        HEADER ROW_3 ROW_1 ROW_2,
        "," HEADER "0," ROW_1 "1," ROW_2 "2," ROW_3,
        "note," HEADER "\"a, \"\"b\"\"\nc\"," ROW_1 "," ROW_2 "5\"," ROW_3,
        "MAXTIME,PRIZE,TW_HIGH,TW_LOW,YCOORD,XCOORD,CUSTNO\n"
        "50,0,90,0,0,0,1\n50,.41,20,5,-4,3,2\n50,1,1000,0,-0,1.125,3",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        expect_read(slice_of(files[i]), "", CLEAN);
    }
    expect_read(encoded(text_of("\ufeff%s", european), "UTF-16LE"), "", CLEAN);
}

Test(opswtw_files, a_doubtful_instance_is_refused_with_its_line_and_cause) {
    const char *const cases[][2] = {
        {"", "the file is empty"},
        {ROW_1 ROW_2, "line 1: expected a header with the columns CUSTNO,"},
        {replaced(CLEAN, "PRIZE", "VALUE"), "line 1: the header has no column PRIZE"},
        {replaced(CLEAN, "MAXTIME", "MAXTIME,MAX_T"), "names MAXTIME twice"},
        {HEADER ROW_1, "2 to 5000 nodes, not 1"},
        {text_of(HEADER "%s", replaced(text_of("%6000s", ""), " ", "1\n")),
         "line 5002: an instance has at most 5000 nodes"},
        {replaced(CLEAN, "0.41", "0,41"), "line 3: the row has 8 values, but the header has 7"},
        {replaced(CLEAN, "0.41", "nan"), "line 3: PRIZE: 'nan' is not a number"},
        {replaced(CLEAN, "0.41", ""), "line 3: PRIZE: the value is missing"},
        {replaced(CLEAN, ",1000", ",\"1,000\""), "line 4: TW_HIGH: '1,000' is ambiguous"},
        {replaced(replaced(replaced(CLEAN, ",", ";"), ".", ","), "1000", "1.000"),
         "'1.000' is ambiguous"},
        {replaced(CLEAN, ",5,20", ",5.5,20"), "line 3: TW_LOW: 5.5 is not a whole number"},
        {replaced(CLEAN, ",5,20", ",25,20"), "line 3: TW_LOW 25 is after TW_HIGH 20"},
        {replaced(CLEAN, "-4.0", "1e8"), "line 3: YCOORD: 1e8 is not between"},
        {HEADER ROW_1 ROW_3, "line 3: CUSTNO is 3, but the file has 2 nodes"},
        {HEADER ROW_1 ROW_2 ROW_2, "line 4: CUSTNO 2 was already given on line 3"},
        {replaced(CLEAN, "\n1,", "\n0,"), "numbered from 1"},
        {replaced(CLEAN, "1.0,50\n", "1.0,5"), "line 4: MAXTIME is 5, but 50"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        expect_error(reread(slice_of(cases[i][0]), "", &error), &error, cases[i][1]);
    }
}

Test(opswtw_files, a_matrix_is_the_distance_in_each_direction) {
    const char *const matrices[] = {
        MATRIX,
        "0,7,2\n5,0,4\n1,9,0",
        "0,1,2\n0,7,2\n5,0,4\n1,9,0",
        ",1,2,3\n0,0,7,2\n1,5,0,4\n2,1,9,0",
        "Distances of 2021\n\n1;2;3\r\n0,0;7,0;2,0\r\n;;\r\n5;0;4\r\n1;9;0\r\n",
        replaced(MATRIX, ",", " "),
    };
    for (size_t i = 0; i < COUNT_OF(matrices); i++) {
        expect_read(slice_of(CLEAN), matrices[i], CLEAN "\n" MATRIX);
    }
    expect_read(slice_of(CLEAN "\n" MATRIX), "", CLEAN "\n" MATRIX);
    expect_read(slice_of(CLEAN), "0,1,2\n5,0,4\n1,9,0", CLEAN "\n1,2,3\n0,1,2\n5,0,4\n1,9,0\n");
    expect_read(slice_of(CLEAN), "0,5,1\n5,0,4\n1,4,0", CLEAN); // the Euclidean distances
}

Test(opswtw_files, a_matrix_of_another_shape_is_refused) {
    static const char *const cases[][2] = {
        {"1,2,3\n0,7,2\n5,0,4\n", "distance matrix: line 3: the matrix ends after 2 rows"},
        {"0,1,2\n0,7,2\n5,0,4\n", "the matrix ends after 2 rows"},
        {MATRIX "1,1,1\n", "line 5: the matrix has more rows"},
        {"1,2,3,4\n0,7,2,1\n5,0,4,1\n1,9,0,1\n1,1,1,0", "4 values, but the instance has 3 nodes"},
        {"0,7,2,1\n5,0,4,1\n1,9,0,1", "4 values, but the instance has 3 nodes"},
        {"1,2,3\n0,7,2\n5,0\n1,9,0", "line 3: the row has 2 values"},
        {"1,2,3\n0,7.5,2\n5,0,4\n1,9,0", "line 2: distance to node 2: 7.5 is not a whole number"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        expect_error(reread(slice_of(CLEAN), cases[i][0], &error), &error, cases[i][1]);
    }
}

static const char *as_json(Solution *solution) {
    Buffer out = {0};
    solution_emit(solution, &out, NULL);
    solution_free(solution);
    return keep(out.data);
}

Test(solution_file, a_tour_reads_alike_however_it_was_printed) {
    static const char *const files[] = {
        "1\n3\n1\n2\n",
        "\ufeff1\r\n3\r\n\r\n1\r\n2",
        "1,3,1,2",
        "1 3\t1; 2",
        "[1, 3, 1, 2]",
        "[1. 3.\n 1. 2.]",
        "array([1, 3, 1, 2], dtype=int32)",
        "[np.int64(1), np.int64(3), np.int64(1), np.int64(2)]",
        "# best\n1.000000000000000000e+00\n3.000000000000000000e+00\n1.0e+00\n2.0e+00\n",
        "node\n\"1\"\n\"3\"\n\"1\"\n\"2\"",
        "Name\n\u8def\u7ebf 1\n# NaN is no node\n1 3 1 2",
        "\xc2\xe5\xf0\xf8\xe8\xed\xe0\n1 3 1 2", // a title in Windows-1251
        ",0\n0,1\n1,3\n2,1\n3,2\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Solution solution = {0};
        Error error;
        expect_ok(solution_read_tour(slice_of(files[i]), &solution, &error), &error);
        cr_assert_str_eq(as_json(&solution), "[1,3,1,2]", "%s", files[i]);
    }
}

Test(solution_file, routes_end_with_their_line_or_their_bracket) {
    static const char *const files[] = {"0 1 2 \r\n\r\n0 3\r\n", "[[0, 1, 2], [0, 3]]",
                                        "[\n [\n  0,\n  1,\n  2\n ],\n [0, 3]\n]",
                                        "[0, 1, 2]\n[0, 3]"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Solution solution = {0};
        Error error;
        expect_ok(solution_read_routes(slice_of(files[i]), &solution, &error), &error);
        cr_assert_str_eq(as_json(&solution), "[[0,1,2],[0,3]]", "%s", files[i]);
    }
}

Test(solution_file, a_doubtful_tour_is_refused_with_its_line) {
    const char *const cases[][2] = {
        {" \n", "the file is empty"},
        {"hello", "line 1: expected node numbers"},
        {"first: 1 2\n1", "line 1: 'first:' is not a whole number"},
        {"NaN\n2\n0", "line 1: 'NaN' is not a whole number"},
        {"node\n\"NA\"\n2", "line 2: 'NA' is not a whole number"},
        {"1\n#N/A\n1", "line 2: '#N/A' is not a whole number"},
        {"1,#REF!,2,1", "line 1: '#REF!' is not a whole number"},
        {"\u200b3\n2", "line 1: '\u200b3' is not a whole number"},
        {"\uff13\n2", "line 1: '\uff13' is not a whole number"},
        {"1\n2.5\n1", "line 2: '2.5' is not a whole number"},
        {"[1 2 ... 9 1]", "'...' is not a whole number"},
        {"[1, 2, 1, ", "cut off"},
        {"1 99999999999 1", "out of range"},
        {replaced(text_of("%100001s", ""), " ", "1 "), "at most 100000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Solution solution = {0};
        Error error;
        expect_error(solution_read_tour(slice_of(cases[i][0]), &solution, &error), &error,
                     cases[i][1]);
        solution_free(&solution);
    }
}

static bool load(InstanceSet *set, Slice upload, const char *name, Error *error) {
    instance_set_free(set);
    return instance_set_load(set, &opswtw_problem, spooled(upload), name, NULL, error);
}

Test(instance_set, an_archive_pairs_each_matrix_with_its_instance) {
    InstanceSet set = {0};
    Error error;
    const char *clean = CLEAN;
    Slice upload = zipped(FILES("data/instances/b.csv", clean, "data/instances/a.csv", clean,
                                "data/adjs/adj-b.csv", MATRIX));
    expect_ok(load(&set, upload, NULL, &error), &error);
    cr_assert(set.count == 2 && instance_set_find(&set, "b") == 1);
    cr_assert_eq(opswtw_distance(opswtw_of(set.items[0].instance), 0, 1), 5);
    cr_assert_eq(opswtw_distance(opswtw_of(set.items[1].instance), 0, 1), 7);

    expect_ok(load(&set, gzipped(slice_of(CLEAN)), "lone", &error), &error);
    cr_assert_str_eq(set.items[0].name, "lone");
    expect_error(load(&set, slice_of(CLEAN), NULL, &error), &error, "needs a name");
    expect_error(load(&set, zipped(FILES("a.csv", clean, "adj-c.csv", MATRIX)), NULL, &error),
                 &error, "adj-c.csv: the archive has no instance c");
    expect_error(load(&set, zipped(FILES("x/a.csv", HEADER ROW_1 ROW_1)), NULL, &error), &error,
                 "x/a.csv: line 3");
    instance_set_free(&set);
}

static Instance *read_as_large(Slice file, const InstanceOptions *options, Error *error) {
    Instance *instance = opswtw_read(file, options, error);
    instance->bytes = 100 << 20; // as with a matrix of 5,000 nodes
    return instance;
}

Test(instance_set, the_memory_of_one_upload_is_capped) {
    const Problem large = {.read = read_as_large};
    const char *clean = CLEAN;
    const Spool *upload = spooled(zipped(FILES("a", clean, "b", clean, "c", clean, "d", clean)));
    InstanceSet set = {0};
    Error error;
    expect_error(instance_set_load(&set, &large, upload, NULL, NULL, &error), &error,
                 "limit of 256 MB of memory");
    cr_assert_eq(set.count, 2);
    instance_set_free(&set);
}
