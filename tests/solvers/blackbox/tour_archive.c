#include "fixture.h"
#include "solvers/blackbox/genome.h"

#include <criterion/criterion.h>

extern const Solver zli_solver;
static Error error;

static int intern(TourArchive *archive, Route tour) {
    int id = -1;
    assert_ok(tour_archive_intern(archive, tour, &id, &error));
    return id;
}

Test(archive, a_tour_keeps_its_id_as_the_archive_grows) {
    TourArchive archive = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < 5000; i++) {
            cr_assert_eq(intern(&archive, ROUTE(1, 2 + i / 70, 100 + i % 70, 1)), i);
        }
    }
    cr_assert(fixture_same_route(tour_archive_tour(&archive, 71), ROUTE(1, 3, 101, 1)));
    tour_archive_free(&archive);
}

Test(archive, means_are_weighted_by_their_samples) {
    Record record = {0};
    record_pool(&record, &(CheckResult){.score = 8, .feasible_rate = 1}, 100);
    record_pool(&record, &(CheckResult){.score = 4, .feasible_rate = 0}, 300);
    cr_assert(record.samples == 400 && record.score == 5 && record.feasible_rate == 0.25);
}

Test(archive, the_best_come_in_order_and_only_from_enough_samples) {
    TourArchive archive = {0};
    const double scores[] = {3, 9, 5, 1, 7, 6};
    for (int i = 0; i < 6; i++) {
        Record *record = tour_archive_record(&archive, intern(&archive, ROUTE(1, 2 + i, 1)));
        record_pool(record, &(CheckResult){.score = scores[i]}, i == 1 ? 1 : 10);
    }
    int ids[8];
    cr_assert_eq(tour_archive_best(&archive, 10, 3, ids), 3);
    assert_ints(ids, 4, 5, 2);
    cr_assert_eq(tour_archive_best(&archive, 1, 8, ids), 6);
    assert_ints(ids, 1, 4, 5, 2, 0, 3);
    cr_assert_eq(tour_archive_best(&archive, 1, 0, ids), 0);
    tour_archive_free(&archive);
}

TestSuite(blackbox, .init = fixture_start, .fini = fixture_stop);

// Node 3 is late half of the time, and node 5 opens after the time limit.
static const OpswtwNode nodes[] = {
    {.closes = 900},
    {.x = 10, .closes = 100, .prize = 0.2},
    {.x = 40, .closes = 20, .prize = 0.9},
    {.x = 20, .closes = 100, .prize = 0.4},
    {.x = 5, .opens = 300, .closes = 400, .prize = 1},
};

static bool mostly_feasible(const CheckResult *alone, double threshold) {
    return alone->feasible_rate > threshold;
}

Test(blackbox, chromosomes_stand_for_tours_of_the_nodes_that_pass_screening) {
    Job job = fixture_job(&zli_solver, NULL, fixture_line(nodes, 5, 200), 1);
    static Genome genome;
    assert_ok(genome_screen(&genome, &job, 1000, mostly_feasible, 0.9, &error));
    cr_assert_eq(genome.size, 3);
    assert_ints(genome.numbers, 1, 2, 4);

    int chromosome[3];
    genome_encode(&genome, ROUTE(1, 4, 1), &job.rng, chromosome);
    assert_ints(chromosome, 2, 0, 1);
    TourArchive archive = {0};
    int id = -1;
    assert_ok(genome_intern(&genome, chromosome, &archive, &id, &error));
    cr_assert(fixture_same_route(tour_archive_tour(&archive, id), ROUTE(1, 4, 1)));
    tour_archive_free(&archive);
}

Test(blackbox, a_race_exposes_a_lucky_tour) {
    Job job = fixture_job(&zli_solver, NULL, fixture_line(nodes, 5, 200), 1);
    TourArchive archive = {0};
    record_pool(tour_archive_record(&archive, intern(&archive, ROUTE(1, 3, 1))),
                &(CheckResult){.score = 0.9}, 1);
    record_pool(tour_archive_record(&archive, intern(&archive, ROUTE(1, 4, 1))),
                &(CheckResult){.score = 0.4}, 1);
    Solution winner = {0};
    assert_ok(tour_archive_race_best(&archive, &job, 1, 2, 1000, &winner, &error));
    cr_assert(fixture_same_route(solution_route(&winner, 0), ROUTE(1, 4, 1)));
    solution_free(&winner);
    tour_archive_free(&archive);
}
