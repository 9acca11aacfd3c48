#include "fixture.h"

CLI_SUITE(simulate);

Test(simulate, generate_gives_the_servers_file) {
    cr_assert_str_eq(
        as_nobody("generate --nodes 30 --seed 4")->out,
        http_get(&server, NULL, "/v1/generate?n_nodes=30&seed=4&format=csv")->body.data);
    expect_exit(tourney(&server, NULL, "generate --nodes 1"), 3);
}

Test(simulate, check_agrees_with_the_route_however_the_instance_is_named) {
    const char *request = "'instance': {'n_nodes': 65, 'seed': 6537855}, 'tour': [1, 32, 45, 1]";
    const Reply *exact =
        http_post(&server, NULL, "/v1/check_solution", "{%s, 'exact': true}", request);
    const Reply *sampled = http_post(&server, NULL, "/v1/check_solution",
                                     "{%s, 'samples': 50, 'rng': 'numpy'}", request);
    scratch_write("tour.txt", "\xef\xbb\xbf[1, 32, 45, 1]\r\n");
    as_nobody("generate --nodes 65 --seed 6537855 -o test.csv");
    static const char *const ways[] = {"-c ai4tsp-track1-test", "--instance-file test.csv",
                                       "--nodes 65 --instance-seed 6537855"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        cr_assert_eq(
            reply_number(&as_nobody("check tour.txt %s --json", ways[i])->printed, "score"),
            reply_number(exact, "expected"));
    }
    const Outcome *run = as_nobody("check tour.txt %s --samples 50 --rng numpy --json", ways[2]);
    cr_assert_eq(reply_number(&run->printed, "tour_time"), reply_number(sampled, "tour_time"));
}

Test(simulate, check_names_the_fault_of_a_tour) {
    scratch_write("zero.txt", "0 3 2 0");
    scratch_write("words.txt", "1\nthree\n1\n");
    expect_failure(tourney(&server, NULL, "check zero.txt --nodes 5"), 3, "0-based");
    expect_failure(tourney(&server, NULL, "check words.txt --nodes 5"), 3, "words.txt: line 2");
    scratch_write("other.json", "{\"other\": [1, 1]}");
    expect_failure(tourney(&server, NULL, "check other.json -c ai4tsp-track1-test"), 3,
                   "no solution for instance0001");
    expect_failure(tourney(&server, NULL, "check zero.txt -c practice-live"), 2, "--instance");
}
