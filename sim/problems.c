// The table of problems.
#include "base/fields.h"
#include "sim/cop/instance.h"
#include "sim/ctop/instance.h"
#include "sim/llrp/instance.h"
#include "sim/opswtw/instance.h"
#include "sim/optw/instance.h"

const Problem *const problems[] = {
    &opswtw_problem, &optw_problem, &cop_problem, &ctop_problem, &llrp_problem, NULL,
};

const Problem *problem_find(const char *name, Error *error) {
    const char *names[COUNT_OF(problems)] = {0};
    for (int i = 0; problems[i]; i++) {
        names[i] = problems[i]->name;
    }
    int index = 0;
    if (!choice_find(name, names, &index, error)) {
        error_locate(error, "problem");
        return NULL;
    }
    return problems[index];
}
