// `tourney train`, and its weights in competitions.
#include "client/command/command.h"
#include "solvers/nn/safetensors.h"
#include "tests/support/command.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define SMALL "--seed 1 -p width=16 -p validation=3 -p reports=2 -p most_nodes=25 "

static TestServer server;

static void start(void) {
    server_start(&server, NULL);
}

static void stop(void) {
    server_stop(&server);
}

TestSuite(training, .init = start, .fini = stop);

static Slice output(const char *name) {
    return file_content(text_of("%s/%s", server.folder, name));
}

// The validation score in the first row of a curve, or in the last.
static double validation(const char *folder, bool last) {
    Slice csv = output(text_of("%s/curve.csv", folder));
    const char *end = last ? csv.data + csv.size : strchr(strchr(csv.data, '\n') + 1, '\n');
    return strtod((const char *)memrchr(csv.data, ',', end - csv.data) + 1, NULL);
}

static bool same_values(const char *left, const char *right) {
    Safetensors files[2];
    Error error;
    cr_assert(safetensors_open(&files[0], output(left), &error));
    cr_assert(safetensors_open(&files[1], output(right), &error));
    bool same = files[0].data.size == files[1].data.size &&
                memcmp(files[0].data.data, files[1].data.data, files[0].data.size) == 0;
    safetensors_close(&files[0]);
    safetensors_close(&files[1]);
    return same;
}

static void expect_learning(const char *solver, const char *options, double least) {
    expect_exit(tourney(&server, NULL, "train %s -o run " SMALL "%s", solver, options), 0);
    double before = validation("run", false);
    double after = validation("run", true);
    cr_assert(after > before + 1 && after > least, "from %g to %g", before, after);
    cr_assert(strstr(output("run/curve.svg").data, "<polyline"));
}

Test(training, riseup_improves_from_random_weights) {
    expect_learning("riseup", "-p layers=1 -p heads=2 -p updates=60 -p instances=4 -p rate=0.01",
                    4);
}

Test(training, ratel_improves_from_random_weights) {
    expect_learning("ratel", "-p layers=1 -p heads=2 -p updates=40 -p rate=0.01", 6);
}

Test(training, nco_improves_from_random_weights) {
    expect_learning("nco", "-p updates=80 -p rate=0.01", -200);
}

Test(training, pointer_improves_from_random_weights) {
    expect_learning("pointer", "-p updates=40 -p rate=0.01", 12);
}

Test(training, the_papers_sizes_run) {
    const char *solvers[] = {"riseup", "ratel", "nco", "pointer"};
    for (size_t i = 0; i < COUNT_OF(solvers); i++) {
        expect_exit(
            tourney(&server, NULL,
                    "train %s -o %s --preset paper -p updates=1 -p validation=1 -p batches=1 "
                    "-p instances=1 -p episodes=2 -p least_nodes=10 -p most_nodes=10",
                    solvers[i], solvers[i]),
            0);
        cr_assert(strstr(output(text_of("%s/curve.csv", solvers[i])).data, "\n1,"));
    }
}

Test(training, neither_threads_nor_an_interruption_change_the_weights) {
    const char *train = "train riseup " SMALL "-p layers=1 -p heads=2 -p updates=50 -p instances=1";
    expect_exit(tourney(&server, NULL, "%s -o whole --threads 2", train), 0);
    Outcome *run = tourney_start(&server, NULL, text_of("%s -o parts --threads 1", train));
    while (access(text_of("%s/parts/curve.svg", server.folder), F_OK) != 0) {
        usleep(2000);
    }
    kill(run->pid, SIGINT);
    tourney_wait(run);
    expect_failure(tourney(&server, NULL, "%s -o parts", train), EXIT_NOT_NOW, "add --resume");
    expect_exit(tourney(&server, NULL, "%s -o parts --resume", train), 0);
    cr_assert(same_values("whole/checkpoint.safetensors", "parts/checkpoint.safetensors"));
}

Test(training, it_goes_on_from_the_shipped_weights_and_their_curve) {
    expect_exit(tourney(&server, NULL,
                        "train ratel -o more " SMALL
                        "-p start=ratel.safetensors -p updates=2 -p rate=1e-5"),
                0);
    cr_assert(validation("more", false) < 0, "the curve starts at the random weights");
    cr_assert(validation("more", true) > 7);
}

Test(training, pointer_is_fine_tuned_on_a_competitions_regions) {
    const char *train = "train pointer --preset fine-tune -p updates=2 -p validation=1 -p regions=";
    expect_exit(tourney(&server, NULL, "%spractice-optw -o tuned", train), 0);
    const char *team = http_team(&server, "tourists");
    const Outcome *run = expect_exit(tourney(&server, team,
                                             "solve pointer -c practice-optw -p "
                                             "weights=tuned/pointer.safetensors -p beams=4 --json"),
                                     0);
    cr_assert(reply_number(&run->printed, "score") > 100);
    expect_failure(tourney(&server, NULL, "%spractice-live", train), EXIT_INVALID,
                   "not a competition of optw");
    expect_failure(tourney(&server, NULL, "%spractice-optw:z", train), EXIT_NOT_FOUND,
                   "no instance like z");
}

Test(training, unusable_sizes_and_weights_are_named) {
    const char *team = http_team(&server, "careless");
    expect_failure(tourney(&server, NULL, "train ratel -p width=40"), EXIT_INVALID,
                   "a multiple of 16, not 40");
    expect_failure(tourney(&server, NULL, "train ratel -p heads=3"), EXIT_INVALID, "width / heads");
    expect_failure(tourney(&server, NULL, "train ratel --resume"), EXIT_NOT_FOUND,
                   "checkpoint.safetensors");
    expect_failure(tourney(&server, NULL, "train ratel -p episodes=1"), EXIT_INVALID, "at least 2");
    const char *solve = "solve ratel -c practice-live -p weights=";
    expect_failure(tourney(&server, team, "%snco.safetensors", solve), EXIT_INVALID,
                   "for nco, not ratel");
    expect_failure(tourney(&server, team, "%s./log", solve), EXIT_INVALID,
                   "./log: not a safetensors file");
}

Test(training, the_shipped_policies_play_live) {
    const char *team = http_team(&server, "learners");
    const struct {
        const char *solver;
        double least;
    } entries[] = {{"riseup --preset greedy", 7}, {"ratel", 7}, {"nco", -300}};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        const Outcome *run = expect_exit(
            tourney(&server, team, "solve %s -c practice-live --json", entries[i].solver), 0);
        cr_assert(reply_number(&run->printed, "score") > entries[i].least, "%s", run->out);
    }
}
