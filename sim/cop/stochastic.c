#include "sim/cop/stochastic.h"

#include "sim/random/leg_noise.h"
#include "sim/random/pcg32.h"

#include <math.h>

double cop_chance_on_time(CopTourTime time, double limit) {
    if (time.variance == 0) {
        return time.mean <= limit;
    }
    return erfc((time.mean - limit) / sqrt(2 * time.variance)) / 2;
}

// One draw of the sum has the distribution of a draw for each leg.
CopSimulation cop_simulate(CopTourTime time, double limit, const Sampling *sampling) {
    CopSimulation simulation = {.least = INFINITY, .most = -INFINITY};
    double deviation = sqrt(time.variance);
    uint64_t key = splitmix64(sampling->seed, 0);
    for (int64_t k = sampling->skip; k < sampling->skip + sampling->samples; k++) {
        Pcg32 rng = pcg32_seeded(splitmix64(key, (uint64_t)k), 0);
        double total = time.mean + deviation * pcg32_normal(&rng);
        simulation.on_time_rate += total <= limit;
        simulation.mean += total;
        simulation.least = total < simulation.least ? total : simulation.least;
        simulation.most = total > simulation.most ? total : simulation.most;
    }
    simulation.on_time_rate /= (double)sampling->samples;
    simulation.mean /= (double)sampling->samples;
    return simulation;
}
