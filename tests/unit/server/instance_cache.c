#include "server/instance_cache.h"

#include <criterion/criterion.h>

static bool holds(InstanceCache *cache, const char *key) {
    Instance *found = instance_cache_find(cache, key);
    bool held = found != NULL;
    instance_release(found);
    return held;
}

Test(instance_cache, drops_the_least_recently_used_to_stay_within_its_budget) {
    Error error;
    Instance *instance = problems[0]->generate(100, 1, &error);
    InstanceCache *cache = instance_cache_create(5 * instance->bytes / 2, &error);
    instance_cache_add(cache, "a", instance);
    instance_cache_add(cache, "b", instance);
    cr_assert(holds(cache, "a"));
    instance_cache_add(cache, "c", instance);
    cr_assert(holds(cache, "a"));
    cr_assert_not(holds(cache, "b"));
    cr_assert(holds(cache, "c"));
    instance_cache_destroy(cache);
    cr_assert_eq(instance->references, 1);
    instance_release(instance);
}
