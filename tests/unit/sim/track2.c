#include "sim/episodes.h"
#include "sim/opswtw/instance.h"
#include "sim/track2/replay.h"
#include "tests/support/files.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

enum {
    NODES = 5,
    SAMPLES = 3,
    SEED = 7,
};

static const int tours[SAMPLES][NODES + 1] = {
    {1, 2, 3, 1, 4, 5}, {1, 5, 4, 3, 2, 1}, {1, 3, 5, 1, 2, 4}};

#define TOURS                                                                                \
    "{\"nodes\": 5, \"seed\": 7, \"tours\": {\"tour001\": [1, 2, 3, 1, 4, 5], \"tour002\": " \
    "[1, 5, 4, 3, 2, 1], \"tour003\": [1, 3, 5, 1, 2, 4]}}"
#define FILE_OF_TWO "{\"c\": " TOURS ", \"a\": " TOURS "}"

static const Sampling numpy = {.rng = RNG_NUMPY, .seed = SEED, .samples = SAMPLES};
static InstanceSet set;

static void make_instances(void) {
    static const char *const names[] = {"a", "b", "c"};
    for (uint32_t i = 0; i < COUNT_OF(names); i++) {
        Error error;
        Instance *instance = opswtw_problem.generate(NODES, i, &error);
        expect_ok(instance_set_add(&set, names[i], instance, &error), &error);
        instance_release(instance);
    }
}

TestSuite(track2, .init = make_instances);

static ReplayScore *scored(Slice file, const Sampling *sampling) {
    Error error;
    ReplayScore *scores = replay_score(spooled(file), &set, sampling, &error);
    expect_ok(scores, &error);
    return scores;
}

// The same tours as a participant would step them.
static Episodes *stepped(int index, RngKind rng) {
    EpisodesPlan plan = {
        &set.items[index].instance, 1, SAMPLES, {rng, SEED, .replay = rng == RNG_NUMPY}};
    Error error;
    Episodes *episodes = episodes_create(&plan, &error);
    for (int leg = 1; leg <= NODES; leg++) {
        Step steps[SAMPLES];
        episodes_step(episodes, (int[]){tours[0][leg], tours[1][leg], tours[2][leg]}, steps);
    }
    return episodes;
}

static bool keep_time(void *context, const PlayedTour *played, Error *error) {
    (void)error;
    ((double *)context)[played->sample] = played->end.time;
    return true;
}

Test(track2, each_tour_scores_as_its_episode_does) {
    for (RngKind rng = RNG_PCG; rng <= RNG_NUMPY; rng++) {
        Sampling sampling = {.rng = rng, .seed = SEED, .samples = SAMPLES};
        ReplayScore *scores = scored(slice_of(FILE_OF_TWO), &sampling);
        cr_assert(scores[0].entered && !scores[1].entered && scores[2].entered);
        Episodes *episodes = stepped(0, rng);
        const Episode *ends = episodes_all(episodes);
        for (int k = 0; k < SAMPLES; k++) {
            cr_assert_eq(scores[0].tour_scores[k], ends[k].reward + ends[k].penalty);
        }

        double times[SAMPLES] = {0};
        Error error;
        expect_ok(replay_instance(spooled(slice_of(FILE_OF_TWO)), "a", set.items[0].instance,
                                  &sampling, keep_time, times, &error),
                  &error);
        cr_assert_eq(times[1], ends[1].time); // the tour that has no padding to drive through
        episodes_destroy(episodes);
        replay_free(scores, set.count);
    }
}

Test(track2, the_file_scores_alike_however_it_was_saved) {
    const Slice files[] = {
        gzipped(slice_of(FILE_OF_TWO)),
        zipped(FILES("out/tours.json", FILE_OF_TWO, "__MACOSX/out/._tours.json", "x", "notes.txt",
                     "x")),
        gzipped(tarred(FILES("a.json", "{\"a\": " TOURS "}", "c.json", "{\"c\": " TOURS "}"))),
        encoded("\ufeff" FILE_OF_TWO, "UTF-16LE"),
        slice_of(replaced(replaced(FILE_OF_TWO, "5,", "5.0,"), " ", "\r\n    ")),
        slice_of(replaced(FILE_OF_TWO, "\"nodes\": 5, \"seed\": 7", "\"note\": [\"x\"]")),
    };
    ReplayScore *clean = scored(slice_of(FILE_OF_TWO), &numpy);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        ReplayScore *scores = scored(files[i], &numpy);
        cr_assert_arr_eq(scores[0].tour_scores, clean[0].tour_scores, SAMPLES * sizeof(double));
        cr_assert_arr_eq(scores[2].tour_scores, clean[2].tour_scores, SAMPLES * sizeof(double));
        replay_free(scores, set.count);
    }
    replay_free(clean, set.count);
}

Test(track2, a_fault_is_placed_by_instance_and_tour) {
    static const char *const cases[][3] = {
        {"\"seed\": 7", "\"seed\": 8", "c: seed must be 7 in this competition, not 8"},
        {"\"nodes\": 5", "\"nodes\": 6", "c: nodes must be 5"},
        {"\"a\"", "\"z\"", "unknown instance 'z'"},
        {"\"a\"", "\"c\"", "c: the instance is given twice"},
        {"\"tours\"", "\"routes\"", "c: tours is missing"},
        {"tour002", "tour003", "c: expected tour002, found tour003"},
        {", \"tour003\": [1, 3, 5, 1, 2, 4]", "", "c: tour003 is missing"},
        {"2, 4]", "2, 4], \"tour004\": [1, 1]", "c: tour004: an instance must have 3 tours"},
        {"3, 2, 1]", "3, 2]", "c: tour002: position 5: the tour ends at node 2"},
        {"3, 2, 1]", "3, 3, 1]", "c: tour002: position 5: node 3 is repeated"},
        {"[1, 5, 4, 3, 2, 1]", "[0, 4, 0]", "0-based"},
        {"[1, 5,", "[1, 5.5,", "c: tour002: line 1, column"},
        {FILE_OF_TWO, "{}", "no instance"},
    };
    Error error;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Spool *file = spooled(slice_of(replaced(FILE_OF_TWO, cases[i][0], cases[i][1])));
        expect_error(replay_check(file, &set, &numpy, NULL, &error), &error, cases[i][2]);
        expect_error(replay_score(file, &set, &numpy, &error), &error, cases[i][2]);
        cr_assert_eq(error.kind, ERROR_INVALID);
    }
    const Spool *other = spooled(zipped(FILES("a.out", "1", "b.csv", "1")));
    expect_error(replay_score(other, &set, &numpy, &error), &error, "it holds a.out, b.csv");
}

Test(track2_official, the_test_submission_scores_as_in_2021) {
    const char *archive_path = optional_data("ai4tsp/track2-test-instances.zip");
    const char *file_path = optional_data("ai4tsp/track2-test-submission.json.gz");
    if (!archive_path || !file_path) {
        cr_skip_test("needs the official files");
    }
    Error error;
    expect_ok(instance_set_load(&set, &opswtw_problem, spooled(file_content(archive_path)), NULL,
                                NULL, &error),
              &error);
    ReplayScore *scores = scored(file_content(file_path),
                                 &(Sampling){.rng = RNG_NUMPY, .seed = 19120623, .samples = 100});
    double sum = 0;
    for (int i = 0; i < set.count; i++) {
        for (int k = 0; k < 100; k++) {
            sum += scores[i].tour_scores[k] / 100;
        }
    }
    cr_assert_float_eq(sum / set.count, 10.83759, 0.5e-5);
    replay_free(scores, set.count);
}
