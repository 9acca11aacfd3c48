#include "solvers/planner/values.h"

#include <stdlib.h>

bool values_init(Values *values, Space *space, Error *error) {
    *values = (Values){
        .space = *space,
        .memories = space_memories(space, error),
        .masks_before = allocate(space->knots + 1, sizeof(size_t), error),
        .starts = allocate(space->count, sizeof(size_t), error),
    };
    *space = (Space){0};
    if (!values->memories || !values->masks_before || !values->starts) {
        return false;
    }
    size_t *before = values->masks_before;
    for (int knot = 0; knot < values->space.knots; knot++) {
        before[knot + 1] = before[knot] + ((size_t)1 << values->memories[knot].bits);
    }
    size_t total = 0;
    for (int site = 0; site < values->space.count; site++) {
        Span present = values->space.roles[site].present;
        values->starts[site] = total;
        total += before[present.last + 1] - before[present.first];
    }
    values->values = allocate(total, sizeof(float), error);
    return values->values != NULL;
}

void values_free(Values *values) {
    space_free(&values->space);
    free(values->memories);
    free(values->masks_before);
    free(values->starts);
    free(values->values);
    free(values->ranks);
    *values = (Values){0};
}

float *values_row(const Values *values, int site, int knot) {
    int first = values->space.roles[site].present.first;
    return values->values + values->starts[site] +
           (values->masks_before[knot] - values->masks_before[first]);
}

static double at_knot(const Values *values, const Terrain *terrain, const bool *visited, int site,
                      int knot) {
    const Memory *memory = &values->memories[knot];
    size_t mask = 0;
    for (int bit = 0; bit < memory->bits; bit++) {
        mask |= (size_t)visited[terrain->sites[memory->sites[bit]].node] << bit;
    }
    return values_row(values, site, knot)[mask];
}

double values_look_up(const Values *values, const Terrain *terrain, const bool *visited, int site,
                      Ticks time) {
    Ticks cell = values->space.cell;
    Ticks knot = time / cell;
    Ticks past = time - knot * cell;
    Span present = values->space.roles[site].present;
    if (knot < present.first || knot + (past > 0) > present.last) {
        return terrain_go_home(terrain, site, time);
    }
    double value = at_knot(values, terrain, visited, site, (int)knot);
    if (past > 0) {
        double next = at_knot(values, terrain, visited, site, (int)knot + 1);
        value += (next - value) * (double)past / (double)cell;
    }
    return value;
}
