// POST /v1/describe_instance: any reference as the server reads it, so that a client needs no file
// reader of its own.
#include "server/api/instance_ref.h"
#include "server/api/simulator.h"

bool describe_instance_post(Request *request, Error *error) {
    const json_t *body = request_json(request, "instance", error);
    if (!body || !field_require(body, "instance", error)) {
        return false;
    }
    const json_t *reference = field_find(body, "instance");
    if (request_moves_for(request, instance_ref_work(request, reference))) {
        return true;
    }
    Instance *instance = instance_ref_resolve(request, reference, error);
    if (!instance) {
        return fail_at(error, "instance");
    }
    bool ok = instance_reply(request, instance, NULL, error);
    instance_release(instance);
    return ok;
}
