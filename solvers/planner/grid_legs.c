#include "solvers/planner/grid_legs.h"

#include <stdlib.h>

static int cells_in_leg(const Space *space, int distance) {
    Ticks half_cell = space->legs == LEGS_UNBIASED ? space->cell / 2 : 0;
    Ticks cells = (ticks_of(distance) + half_cell) / space->cell;
    // A leg of two horizons is about as hopeless as any longer one.
    return (int)(space->legs == LEGS_EXACT ? cells : ticks_min(cells, 2 * (Ticks)space->knots));
}

// Rounded down, a leg of one cell always ends where it started.
bool grid_leg_is_instant(const Space *space, int distance) {
    return cells_in_leg(space, distance) < (space->legs == LEGS_OPTIMISTIC ? 2 : 1);
}

bool grid_legs_init(GridLegs *grid, const Terrain *terrain, const Space *space, Error *error) {
    *grid = (GridLegs){
        .count = terrain->count,
        .legs = allocate((size_t)terrain->count * terrain->count, sizeof(GridLeg), error),
        .reach = 1,
    };
    for (int from = 0; grid->legs && from < terrain->count; from++) {
        for (int to = 1; to < terrain->count; to++) {
            int distance = terrain_distance(terrain, from, to);
            if (from == to) {
                continue;
            }
            if (grid_leg_is_instant(space, distance)) {
                buffer_append(&grid->instant, &(SitePair){from, to}, sizeof(SitePair));
                continue;
            }
            int cells = cells_in_leg(space, distance);
            grid->legs[(size_t)from * terrain->count + to] = (GridLeg){cells, 1.0 / cells};
            grid->reach = max_int(grid->reach, cells);
        }
    }
    return grid->legs && buffer_check(&grid->instant, error);
}

void grid_legs_free(GridLegs *grid) {
    free(grid->legs);
    buffer_free(&grid->instant);
}
