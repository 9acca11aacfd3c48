#include "solvers/margaridinhas/iterative.h"

#include "solvers/margaridinhas/settings.h"
#include "solvers/margaridinhas/surrogate.h"

#define SCORE_TOLERANCE 1e-6

typedef struct {
    Job *job;
    const MargaridinhasSettings *settings;
    const Genome *genome;
    WarmStart start;
    TourArchive archive;
    Surrogate surrogate;
    int max_arcs;
    double bound; // for routes of that size
    int best;     // in the archive, or -1
    double best_score;
} Search;

static bool allow_arcs(Search *search, int max_arcs, Error *error) {
    search->max_arcs = max_arcs;
    return surrogate_bound(&search->surrogate, max_arcs, &search->bound, error);
}

static bool simulate_and_learn(Search *search, const int *route, Error *error) {
    int id = 0;
    CheckResult result;
    CheckOptions options = {search->start.samples, pcg32_next(&search->job->rng)};
    if (!genome_intern(search->genome, route, &search->archive, &id, error) ||
        !tour_archive_check(&search->archive, search->job, &id, 1, options, &result, error)) {
        return false;
    }
    bool feasible = result.feasible_rate >= search->start.feasibility;
    if (feasible && result.score > search->best_score) {
        search->best = id;
        search->best_score = result.score;
    }
    if (search->settings->cuts) {
        surrogate_cut(&search->surrogate, route, feasible);
    }
    if (search->settings->penalties) {
        surrogate_learn(&search->surrogate, route, result.penalty);
    }
    return true;
}

static bool iterate(Search *search, double until, Error *error) {
    int most_arcs = search->genome->size;
    if (!allow_arcs(search, search->settings->growth ? 2 : most_arcs, error)) {
        return false;
    }
    for (int i = 0; i < search->settings->iterations && job_spent(search->job, 0, 0) < until; i++) {
        int route[OPSWTW_MAX_NODES];
        if (!surrogate_propose(&search->surrogate, search->max_arcs, route, error)) {
            return false;
        }
        bool exhausted = route[0] == 0;
        if (!exhausted && !simulate_and_learn(search, route, error)) {
            return false;
        }
        double shortfall = search->bound - search->best_score;
        bool settled = exhausted || shortfall < SCORE_TOLERANCE;
        if (search->max_arcs == most_arcs) {
            if (settled) {
                break;
            }
        } else if ((settled || shortfall < search->start.gap * search->bound) &&
                   !allow_arcs(search, search->max_arcs + 1, error)) {
            return false;
        }
    }
    return true;
}

bool iterative_search(Job *job, const Genome *genome, WarmStart start, double until,
                      Solution *tours, Error *error) {
    const MargaridinhasSettings *settings = job->settings;
    Search search = {job, settings, genome, start, .best = -1};
    bool ok = surrogate_create(&search.surrogate, opswtw_of(job->instance), genome, error);
    search.surrogate.limits = (MipLimits){.nodes = settings->mip_nodes, .gap = settings->mip_gap};
    search.surrogate.rounds = settings->mip_rounds;
    if (job->time_limit > 0) {
        search.surrogate.deadline = job->started + until * job->time_limit;
    }
    ok = ok && iterate(&search, until, error);
    if (ok && search.best >= 0) {
        ok = solution_add_route(tours, tour_archive_tour(&search.archive, search.best), error);
    }
    surrogate_free(&search.surrogate);
    tour_archive_free(&search.archive);
    return ok;
}
