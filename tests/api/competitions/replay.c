#include "contest.h"

#include <stdlib.h>

ContestSuite(replay);

Test(replay, the_episodes_shown_are_those_that_the_simulator_plays) {
    create("c", "'mode': 'replay', 'samples': 20, 'seed': 7", "a b");
    const Reply *entry = submit_ok(alice, "c", track2_file("b", 20, "[1, 4, 1, 2, 3, 5]"));
    const Reply *batch =
        http_post(&host, NULL, "/v1/episodes",
                  "{'instance': 'c/b', 'count': 20, 'rng': 'numpy', 'seed': 7, 'replay': true}");
    const Reply *played = step_all(NULL, reply_string(batch, "id"), 20, 4);
    const Reply *shown = get_ok(alice, text_of("%s/instances/b", path_of(entry)));
    double sum = 0;
    for (int i = 0; i < 20; i++) {
        cr_assert_eq(reply_number(shown, text_of("episodes.%d.tour_time.0", i)),
                     reply_number(played, text_of("tour_time.%d", i)));
        sum += reply_number(played, text_of("reward.%d", i)) +
               reply_number(played, text_of("penalty.%d", i));
    }
    cr_assert_eq(reply_number(entry, "covered_score"), sum / 20);
    cr_assert_eq(reply_number(entry, "score"), sum / 40);
}

Test(replay, a_file_of_the_wrong_shape_is_refused_with_its_place) {
    create("c", "'mode': 'replay', 'samples': 3, 'seed': 7", "a");
    expect_refusal(submit(alice, "c", track2_file("a", 2, "[1, 1]")), 422, "a: tour003 is missing");
    expect_refusal(submit(alice, "c", track2_file("a", 3, "[1, 2]")), 422, "a: tour001");
    expect_refusal(submit(alice, "c", "{'a': {'seed': 8}}"), 422, "seed must be 7");
    expect_status(submit(alice, "c", "1 2 1"), 422);
    expect_refusal(send_json("POST", alice, "c/attempts", ""), 409, "entered by a file");
}

Test(replay, a_file_of_over_100_megabytes_is_streamed) {
    create("c", "'mode': 'replay', 'samples': 1, 'seed': 7", "a");
    const size_t size = 105 << 20;
    const char *tours = track2_file("a", 1, "[1, 3, 1]");
    char *file = keep(malloc(size + 1));
    memset(file, ' ', size);
    memcpy(file + size - strlen(tours), tours, strlen(tours) + 1);
    long before = server_memory_kb(&host, "VmHWM");
    cr_assert_eq(reply_number(send_file(alice, "c/submissions", (Slice){file, size}), "score"),
                 0.5);
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) // they hold on to freed memory
    cr_assert_lt(server_memory_kb(&host, "VmHWM") - before, 50 << 10);
#endif
    (void)before;
    cr_assert_lt(get_ok(alice, "/v1/submissions/1/file")->body.size, size / 100);
}

Test(replay, the_2021_test_instances_give_the_official_scorers_figure) {
    const char *instances = optional_data("ai4tsp/track2-test-instances.zip");
    const char *tours = optional_data("ai4tsp/track2-test-submission.json.gz");
    if (!instances || !tours) {
        cr_skip_test("the files of 2021 are not in TOURNEY_DATA");
    }
    create("c", "'mode': 'replay', 'seed': 19120623", "");
    expect_status(send_file(ADMIN, "c/instances", file_content(instances)), 201);
    const Reply *entry = send_file(alice, "c/submissions", file_content(tours));
    cr_assert_str_eq(text_of("%.5f", reply_number(entry, "score")), "10.83759");
    cr_assert_eq(reply_number(entry, "by_size.3.n_nodes"), 200);
    cr_assert_float_eq(reply_number(entry, "by_size.3.score"), 17.989, 5e-4);
}
