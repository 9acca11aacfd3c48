// The iterated local search of Vansteenwegen et al. (2009) for OPTW: insert greedily, remove a
// stretch of visits, and repeat. It draws no random numbers.
#include "solvers/ils/schedule.h"
#include "solvers/scaling/scaling.h"
#include "solvers/solver.h"

typedef struct {
    int patience;
    int shake_divisor;
    bool keep_a_visit;
    int factors;
} IlsSettings;

static const Parameter parameters[] = {
    INT_PARAMETER(IlsSettings, patience, 150, 1, 1e9,
                  "Stop after this many rounds with no new best"),
    INT_PARAMETER(IlsSettings, shake_divisor, 3, 1, 1000,
                  "A shake removes fewer visits than the customers divided by this"),
    BOOL_PARAMETER(IlsSettings, keep_a_visit, true,
                   "Start the shakes small again before they remove the whole tour"),
    FACTORS_PARAMETER(IlsSettings, 21),
    {0},
};

// Makes the insertion with the greatest score² / shift. False when nothing fits.
static bool insert_best(IlsSchedule *tour) {
    int best_node = 0;
    int best_position = 0;
    double best_ratio = 0;
    for (int node = 1; node < tour->instance->base.n_nodes; node++) {
        if (tour->visited[node]) {
            continue;
        }
        IlsInsertion insertion = ils_cheapest_insertion(tour, node);
        double score = tour->instance->nodes[node].score;
        double ratio = score * score / (double)(insertion.shift > 0 ? insertion.shift : 1);
        if (insertion.position && ratio > best_ratio) {
            best_node = node;
            best_position = insertion.position;
            best_ratio = ratio;
        }
    }
    if (best_node) {
        ils_insert(tour, best_node, best_position);
    }
    return best_node != 0;
}

static bool keep(const IlsSchedule *tour, Solution *best, Error *error) {
    int nodes[PLANE_MAX_NODES + 1];
    for (int i = 0; i < tour->length + 2; i++) {
        nodes[i] = tour->visits[i].node;
    }
    solution_clear(best);
    return solution_add_route(best, (Route){nodes, tour->length + 2}, error);
}

typedef struct {
    int64_t start; // S: a position from 1, which wraps around the tour
    int count;     // R: the visits to remove
} Shake;

static void shake_tour(IlsSchedule *tour, Shake *shake, const IlsSettings *settings) {
    int length = tour->length;
    if (length > 0) {
        ils_remove(tour, 1 + (int)((shake->start + length - 1) % length), shake->count);
    }
    shake->start += shake->count++;
    shake->start -= shake->start >= length ? length : 0;
    int limit = (tour->instance->base.n_nodes - 1) / settings->shake_divisor;
    // Removing every visit would only repeat the first round.
    if (shake->count >= limit || (settings->keep_a_visit && shake->count >= length)) {
        shake->count = 1;
    }
}

static bool iterate(const Job *job, IlsSchedule *tour, Solution *best, Error *error) {
    const IlsSettings *settings = job->settings;
    Shake shake = {1, 1};
    double best_score = -1;
    for (int idle = 0; idle < settings->patience;) {
        while (insert_best(tour) && !job_should_stop(job)) {
        }
        idle++;
        if (tour->score > best_score) {
            if (!keep(tour, best, error)) {
                return false;
            }
            best_score = tour->score;
            shake.count = 1;
            idle = 0;
        }
        if (job_should_stop(job)) {
            break;
        }
        job_report(job, (double)idle / settings->patience, best_score);
        shake_tour(tour, &shake, settings);
    }
    return true;
}

static bool search_tour(Job *job, Solution *best, Error *error) {
    IlsSchedule tour;
    bool ok =
        ils_schedule_init(&tour, optw_of(job->instance), error) && iterate(job, &tour, best, error);
    ils_schedule_free(&tour);
    return ok;
}

static bool search(Job *job, Solution *best, Error *error) {
    const IlsSettings *settings = job->settings;
    return search_scaled(job, search_tour, settings->factors, best, error);
}

const Solver ils_solver = {
    .name = "ils",
    .summary = "Iterated local search by insertion and shaking (Vansteenwegen et al.)",
    .problems = "optw opswtw",
    .parameters = {parameters, sizeof(IlsSettings), NULL},
    .search = search,
};
