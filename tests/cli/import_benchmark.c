#include "tests/support/command.h"
#include "tests/support/saved.h"
#include "tests/support/small_instances.h"

#include <criterion/criterion.h>

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(import_benchmark, .init = set_up, .fini = tear_down);

static void save(const char *name, const char *text) {
    Error error;
    expect_ok(slice_write_file(slice_of(text), text_of("%s/%s", server.folder, name), &error),
              &error);
}

static const Reply *get(const char *competition, const char *rest) {
    return http_get(&server, NULL, text_of("/v1/competitions/%s%s", competition, rest));
}

Test(import_benchmark, each_set_becomes_a_competition_that_a_solver_can_enter) {
    save("small.txt", SMALL_OPTW);
    save("published.csv", "\ufeffinstance;file;family;decimals;best_known;ils\r\n"
                          "a.1;small.txt;Coarse;1;70;30\r\nb;small.txt;fine;2;35,5;\r\n"
                          "c;small.txt;Coarse;0;;31\r\n");
    const Outcome *run = expect_exit(tourney(&server, ORGANISER_TOKEN, "import optw . --json"), 0);
    cr_assert_eq(reply_length(&run->printed, "competitions"), 2);
    cr_assert_eq(reply_number(get("optw-coarse", ""), "references.0.score"), 30.5);
    cr_assert_eq(reply_number(get("optw-fine", "/instances"), "instances.0.best_known"), 35.5);

    run = expect_exit(
        tourney(&server, http_team(&server, "team"), "solve ils -c optw-coarse --json"), 0);
    cr_assert_str_eq(reply_string(&run->printed, "instances.0.name"), "a.1");
    cr_assert_eq(reply_number(&run->printed, "score"), 35);
    cr_assert_eq(reply_number(&run->printed, "instances.0.gap_percent"), 50);
}

Test(import_benchmark, a_cop_row_without_a_file_is_rebuilt_from_tsplib) {
    save("line.tsp", "DIMENSION: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
                     "1 0 0\n2 1 1\n3 2 2\n4 3 3\n5 4 4\nEOF\n");
    save("published.csv",
         "instance,file,tsplib_file,clusters,profit_rule,tmax\nx,,line.tsp,4,1,11\n");
    expect_exit(tourney(&server, ORGANISER_TOKEN, "import cop ."), 0);
    const Reply *reply = http_post(&server, NULL, "/v1/check_solution",
                                   "{'instance': 'cop/x', 'tour': [1, 2, 3, 4]}");
    cr_assert(reply_number(reply, "score") == 3 && reply_number(reply, "tour_time") == 11);
}

Test(import_benchmark, a_failure_names_its_row_and_leaves_nothing_behind) {
    save("small.dat", SMALL_LLRP);
    const char *table =
        "instance,file,set,vehicles,max_depots\na,small.dat,x,2,1\nb,small.dat,y,2,1\n";
    save("published.csv", replaced(table, "y,2,1", "y,2,"));
    expect_failure(tourney(&server, ORGANISER_TOKEN, "import llrp ."), 3,
                   "published.csv: line 3: ./small.dat: give what the file lacks");

    save("published.csv", replaced(table, ",y,", ",\351,"));
    expect_failure(tourney(&server, ORGANISER_TOKEN, "import llrp ."), 3,
                   "line 3: set is not UTF-8");

    save("published.csv", replaced(table, "\nb,", text_of("\n%070000d,", 1)));
    expect_failure(tourney(&server, ORGANISER_TOKEN, "import llrp ."), 3,
                   "cannot name an instance");

    save("published.csv", table);
    expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/competitions",
                            "{'id': 'llrp-y', 'problem': 'llrp', 'mode': 'tour'}"),
                  201);
    expect_failure(tourney(&server, ORGANISER_TOKEN, "import llrp ."), 6, "llrp-y");
    expect_status(get("llrp-x", ""), 404);
    expect_status(get("llrp-y", ""), 200);
}
