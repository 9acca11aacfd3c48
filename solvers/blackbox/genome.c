#include "solvers/blackbox/genome.h"

#include "solvers/permutation/permutation.h"

#include <stdlib.h>

_Static_assert((int)OPSWTW_MAX_NODES <= (int)PERMUTATION_MAX_SIZE, "a chromosome is a permutation");

// The result of visiting node number k alone goes to results[k - 2].
static bool check_one_node_tours(Job *job, int samples, CheckResult *results, Error *error) {
    size_t count = (size_t)job->instance->n_nodes - 1;
    int *nodes = allocate(2 * count + 1, sizeof *nodes, error); // 1, 2, 1, 3, 1, ...
    Route *tours = allocate(count, sizeof *tours, error);
    bool ok = nodes && tours;
    for (size_t i = 0; ok && i < count; i++) {
        nodes[2 * i] = nodes[2 * i + 2] = 1;
        nodes[2 * i + 1] = (int)i + 2;
        tours[i] = (Route){nodes + 2 * i, 3};
    }
    CheckOptions options = {samples, pcg32_next(&job->rng)};
    ok = ok && job_check(job, tours, count, options, results, error);
    free(nodes);
    free(tours);
    return ok;
}

bool genome_screen(Genome *genome, Job *job, int samples, ScreeningRule *passes, double threshold,
                   Error *error) {
    int n_nodes = job->instance->n_nodes;
    CheckResult *results = allocate((size_t)n_nodes, sizeof *results, error);
    bool ok = results && (!samples || check_one_node_tours(job, samples, results, error));
    genome->size = 0;
    for (int number = 1; ok && number <= n_nodes; number++) {
        if (number == 1 || !samples || passes(&results[number - 2], threshold)) {
            genome->genes[number] = genome->size;
            genome->numbers[genome->size++] = number;
        }
    }
    free(results);
    return ok;
}

bool genome_intern(const Genome *genome, const int *chromosome, TourArchive *archive, int *id,
                   Error *error) {
    int nodes[OPSWTW_MAX_NODES + 1];
    int length = 0;
    nodes[length++] = 1;
    for (const int *gene = chromosome; *gene; gene++) {
        nodes[length++] = genome->numbers[*gene];
    }
    nodes[length++] = 1;
    return tour_archive_intern(archive, (Route){nodes, length}, id, error);
}

void genome_encode(const Genome *genome, Route tour, Pcg32 *rng, int *chromosome) {
    permutation_random(chromosome, genome->size, rng);
    for (int i = 1; i < tour.length; i++) {
        int gene = genome->genes[tour.nodes[i]];
        permutation_swap(chromosome, i - 1, permutation_find(chromosome, gene));
    }
}
