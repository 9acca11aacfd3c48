#include "sim/problem.h"

const char *const rng_names[] = {[RNG_PCG] = "pcg", [RNG_NUMPY] = "numpy", NULL};

Instance *instance_retain(Instance *instance) {
    instance->references++;
    return instance;
}

void instance_release(Instance *instance) {
    if (instance && --instance->references == 0) {
        instance->problem->destroy(instance);
    }
}
