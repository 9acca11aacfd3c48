#include "sim/ctop/instance.h"

Ctop *ctop_create(int n_nodes, Error *error) {
    Ctop *instance =
        plane_instance_create(&ctop_problem, sizeof(Ctop), n_nodes, sizeof(CtopNode), error);
    if (instance) {
        instance->nodes = (CtopNode *)(instance + 1);
    }
    return instance;
}
