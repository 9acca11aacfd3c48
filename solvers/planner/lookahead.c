#include "solvers/planner/lookahead.h"

#include "sim/opswtw/step.h"

#include <stdlib.h>

typedef struct {
    const Terrain *terrain;
    const Values *values;
    Position position;
    int rank; // the highest of any visited site
} Outlook;

static Outlook outlook_from(const Terrain *terrain, const Values *values, Position position) {
    Outlook outlook = {terrain, values, position, 0};
    for (int site = 1; values->ranks && site < terrain->count; site++) {
        if (position.visited[terrain->sites[site].node]) {
            outlook.rank = max_int(outlook.rank, values->ranks[site]);
        }
    }
    return outlook;
}

// The score of the step, and the value of what follows it.
static double value_of_outcome(const Outlook *outlook, int site, int noise) {
    const Terrain *terrain = outlook->terrain;
    const Position *from = &outlook->position;
    Ticks arrival = from->time + (Ticks)terrain_distance(terrain, from->site, site) * noise;
    double score = terrain_arrival(terrain, site, arrival);
    if (site == DEPOT) {
        return score;
    }
    Ticks time = ticks_max(arrival, terrain->sites[site].opens);
    const int *ranks = outlook->values->ranks;
    if (ranks && ranks[site] < outlook->rank) {
        return score + terrain_go_home(terrain, site, time);
    }
    return score + values_look_up(outlook->values, terrain, from->visited, site, time);
}

// The mean over the outcomes, taken in groups of `group` at the earliest of each. Earlier is
// better, so larger groups give a cheap ceiling.
static double value_of_leg(const Outlook *outlook, int site, int group) {
    const Position *from = &outlook->position;
    Ticks distance = terrain_distance(outlook->terrain, from->site, site);
    Ticks wait = outlook->terrain->sites[site].opens - from->time;
    double first = value_of_outcome(outlook, site, 1);
    double total = first;
    for (int noise = 1 + group; noise <= OUTCOMES; noise += group) {
        total += distance * noise <= wait ? first : value_of_outcome(outlook, site, noise);
    }
    return total * group / OUTCOMES;
}

static Choice choose(const Outlook *outlook) {
    const Terrain *terrain = outlook->terrain;
    const Position *from = &outlook->position;
    Choice best = {DEPOT, terrain_go_home(terrain, from->site, from->time)};
    for (int site = 1; site < terrain->count; site++) {
        if (from->visited[terrain->sites[site].node] ||
            value_of_leg(outlook, site, OUTCOMES) <= best.value ||
            value_of_leg(outlook, site, OUTCOMES / 10) <= best.value) {
            continue;
        }
        double value = value_of_leg(outlook, site, 1);
        if (value > best.value) {
            best = (Choice){site, value};
        }
    }
    return best;
}

Choice lookahead_choose(const Terrain *terrain, const Values *values, Position position) {
    Outlook outlook = outlook_from(terrain, values, position);
    return choose(&outlook);
}

typedef struct {
    Ticks total_time;
    int count;
} Departures;

// Returns the episode's score less its luck.
static double rehearse_once(const Terrain *terrain, const Values *values, Pcg32 *rng, bool *visited,
                            Departures *departures) {
    const Instance *instance = &terrain->instance->base;
    memset(visited, 0, instance->n_nodes * sizeof(bool));
    Episode episode;
    opswtw_start(instance, &episode);
    double luck = 0;
    for (int site = DEPOT; !episode.done;) {
        Outlook outlook = outlook_from(terrain, values, (Position){site, episode.ticks, visited});
        Choice choice = choose(&outlook);
        int noise = 1 + pcg32_below(rng, OUTCOMES);
        site = choice.site;
        luck += value_of_outcome(&outlook, site, noise) - choice.value;
        departures[site].total_time += episode.ticks;
        departures[site].count++;
        opswtw_step(instance, &episode, terrain->sites[site].node, noise, RNG_PCG);
        visited[terrain->sites[site].node] = true;
    }
    return episode.reward + episode.penalty - luck;
}

bool lookahead_rehearse(const Terrain *terrain, const Values *values, int episodes, Pcg32 *rng,
                        Estimate *estimate, Ticks *departures, Error *error) {
    bool *visited = allocate(terrain->instance->base.n_nodes, sizeof(bool), error);
    Departures *seen = allocate(terrain->count, sizeof(Departures), error);
    bool ok = visited && seen;
    double mean = 0;
    double squares = 0;
    for (int done = 1; ok && done <= episodes; done++) {
        double score = rehearse_once(terrain, values, rng, visited, seen);
        double surprise = score - mean;
        mean += surprise / done;
        squares += surprise * (score - mean);
    }
    *estimate = (Estimate){mean, sqrt(squares / (episodes - 1) / episodes)};
    for (int site = 0; ok && departures && site < terrain->count; site++) {
        if (seen[site].count) {
            departures[site] = seen[site].total_time / seen[site].count;
        }
    }
    free(visited);
    free(seen);
    return ok;
}
