#include "server/api/instance_ref.h"
#include "server/api/simulator.h"
#include "server/limits.h"

#include <sodium.h>

enum {
    WORK_PER_DESCRIBED_NODE = 1500,
};

static bool reply_generated(Request *request, const json_t *reference, Error *error) {
    double n_nodes = json_number_value(json_object_get(reference, "n_nodes"));
    double work = instance_ref_work(request, reference);
    if (request_moves_for(request, work + WORK_PER_DESCRIBED_NODE * n_nodes)) {
        return true;
    }
    Instance *instance = instance_ref_resolve(request, reference, error);
    json_t *extra = json_pack("{sO}", "seed", json_object_get(reference, "seed"));
    bool ok = instance && instance_reply(request, instance, extra, error);
    json_decref(extra);
    instance_release(instance);
    return ok;
}

bool generate_get(Request *request, Error *error) {
    int64_t n_nodes = 0;
    int64_t seed = randombytes_random();
    const char *name = exchange_query(request->exchange, "problem");
    const Problem *problem = name ? problem_find(name, error) : problems[0];
    if (!problem || !query_int(request, "n_nodes", 2, MAX_GENERATED_NODES, &n_nodes, error) ||
        !query_int(request, "seed", 0, UINT32_MAX, &seed, error)) {
        return false;
    }
    if (n_nodes == 0) {
        return fail(error, ERROR_MALFORMED, "the query parameter n_nodes is required");
    }
    json_t *reference = json_pack("{sssIsI}", "problem", problem->name, "n_nodes",
                                  (json_int_t)n_nodes, "seed", (json_int_t)seed);
    bool ok = reply_generated(request, reference, error);
    json_decref(reference);
    return ok;
}
