#include "sim/llrp/instance.h"

Llrp *llrp_create(int n_customers, int n_depots, Error *error) {
    Llrp *instance = plane_instance_create(&llrp_problem, sizeof(Llrp), n_customers + n_depots,
                                           sizeof(LlrpNode), error);
    if (instance) {
        instance->n_customers = n_customers;
        instance->n_depots = n_depots;
        instance->nodes = (LlrpNode *)(instance + 1);
    }
    return instance;
}
