#include "solvers/hea/scenarios.h"

#include "sim/cop/stochastic.h"
#include "solvers/framework/share.h"
#include "solvers/hea/evolution.h"

static void draw_travel_times(CopSide *side, Pcg32 *rng) {
    int n = side->graph.n;
    for (int from = 0; from < n; from++) {
        for (int to = 0; to < from; to++) {
            double factor = fmax(0, 1 + COP_RELATIVE_DEVIATION * pcg32_normal(rng));
            int time = (int)lround(factor * cop_distance(side->instance, from, to));
            side->graph.distances[(size_t)from * n + to] = time;
            side->graph.distances[(size_t)to * n + from] = time;
        }
    }
    cop_side_reset(side);
}

// The server's verdict goes by the mean times, so they must fit too.
static bool is_reliable(Job *job, const Cop *instance, const TspTour *tour) {
    const HeaSettings *settings = job->settings;
    CopTourTime time = {0};
    for (int i = 0; i < tour->size; i++) {
        cop_add_leg(&time, cop_distance(instance, tour->order[i], tsp_at(tour, i + 1)));
    }
    Sampling sampling = {.seed = pcg32_next(&job->rng), .samples = settings->simulations};
    return time.mean <= instance->time_limit &&
           cop_simulate(time, instance->time_limit, &sampling).on_time_rate >= settings->confidence;
}

static bool drop_poorest(TabuSearch *tabu, Selection *selection) {
    for (int rank = tabu->side->clusters - 1; rank >= 0; rank--) {
        int cluster = tabu->by_profit[rank];
        if (selection->has[cluster] && tabu_toggle(tabu, selection, cluster)) {
            return true;
        }
    }
    return false;
}

bool hea_try_scenarios(Job *job, CopSide *side, Selection *best, Arena *arena, Error *error) {
    const HeaSettings *settings = job->settings;
    Selection found;
    TabuSearch tabu;
    bool ok = selection_init(&found, &side->base, arena, error) &&
              tabu_init(&tabu, job, &side->base, arena, error);
    for (int i = 0; ok && i < settings->scenarios && !job_should_stop(job); i++) {
        Job share = job_share(job, settings->scenarios - i);
        draw_travel_times(side, &job->rng);
        side->rng = &share.rng;
        ok = hea_evolve(&share, &side->base, &found, error);
        job->rng = share.rng;
        side->rng = &job->rng;
        // A tour that is fitted to one draw leans on that draw's luck, so it seldom passes whole.
        for (bool more = ok; more && found.profit > best->profit;) {
            if (is_reliable(job, side->instance, &found.tour)) {
                selection_copy(best, &found, &side->base);
            } else {
                more = drop_poorest(&tabu, &found);
            }
        }
        job_report(job, (i + 1.0) / settings->scenarios, best->profit);
    }
    return ok;
}
