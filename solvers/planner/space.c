#include "solvers/planner/space.h"

#include <stdlib.h>

enum {
    EXACT_MOST_SITES = 16,
    EXACT_MOST_TICKS = 200000,
    SITES_AHEAD = 32, // a trimmed space does not wait for a site while this many open sooner
    START = 12,       // what starting on a row costs, in values
    OWN_PASSES = 8,   // over a site's rows at each knot, besides its legs
};

bool space_init(Space *space, const Terrain *terrain, LegModel legs, Ticks cell, Error *error) {
    *space = (Space){
        .legs = legs,
        .cell = cell,
        .knots = (int)(terrain->horizon / cell) + 1,
        .count = terrain->count,
        .roles = allocate(terrain->count, sizeof(Role), error),
    };
    for (int site = 0; space->roles && site < space->count; site++) {
        space->roles[site] = (Role){NEVER, NEVER, NEVER};
    }
    return space->roles != NULL;
}

void space_free(Space *space) {
    free(space->roles);
    *space = (Space){0};
}

int space_knot(const Space *space, Ticks time) {
    return time < 0 ? -1 : (int)ticks_min(time / space->cell, space->knots - 1);
}

bool space_init_exact(Space *space, const Terrain *terrain, double work, Error *error) {
    *space = (Space){0};
    if (terrain->count > EXACT_MOST_SITES) {
        return true;
    }
    Ticks longest_leg = 0;
    for (int i = 0; i < terrain->count * terrain->count; i++) {
        longest_leg = ticks_max(longest_leg, ticks_of(terrain->distances[i]));
    }
    if (terrain->horizon + longest_leg > EXACT_MOST_TICKS) {
        return true;
    }
    if (!space_init(space, terrain, LEGS_EXACT, 1, error)) {
        return false;
    }
    int last = space->knots - 1;
    for (int site = 1; site < space->count; site++) {
        Span present = {space_knot(space, terrain->sites[site].opens), last};
        space->roles[site] = (Role){{0, last}, present, present};
    }
    SpaceSize size;
    bool ok = space_measure(space, &size, error);
    if (!ok || size.work > work) {
        space_free(space);
    }
    return ok;
}

static Role role_until(const Space *space, const Site *site, Ticks last_choice, Ticks last_stay) {
    return (Role){
        .chosen = {0, space_knot(space, last_choice)},
        .present = {space_knot(space, site->opens), space_knot(space, last_stay)},
        .remembered = NEVER,
    };
}

void space_allow_open(Space *space, const Terrain *terrain) {
    for (int site = 1; site < space->count; site++) {
        const Site *at = &terrain->sites[site];
        space->roles[site] =
            role_until(space, at, at->closes, at->closes + terrain_grace(terrain, site));
    }
}

void space_allow_useful(Space *space, const Terrain *terrain) {
    for (int site = 1; site < space->count; site++) {
        const Site *at = &terrain->sites[site];
        Ticks last = terrain_last_chance(terrain, site);
        space->roles[site] = at->opens <= last
                                 ? role_until(space, at, last, last + terrain_grace(terrain, site))
                                 : (Role){NEVER, NEVER, NEVER};
    }
}

void space_remember_all(Space *space) {
    for (int site = 1; site < space->count; site++) {
        Role *role = &space->roles[site];
        role->remembered = (Span){role->present.first, role->chosen.last};
    }
}

// Takes a place in the memory at `knot`, if the site has a use for it and one is free.
static bool claim(const Role *role, int knot, int *places) {
    bool granted = role->present.first <= knot && knot <= role->chosen.last && places[knot] > 0;
    if (granted) {
        places[knot]--;
    }
    return granted;
}

// Every site's span grows by a knot at each end in turn, so a knot goes to the nearest centres.
static void grow_memories(Space *space, int *places) {
    for (bool growing = true; growing;) {
        growing = false;
        for (int site = 1; site < space->count; site++) {
            Role *role = &space->roles[site];
            bool earlier = claim(role, role->remembered.first - 1, places);
            bool later = claim(role, role->remembered.last + 1, places);
            role->remembered.first -= earlier;
            role->remembered.last += later;
            growing = growing || earlier || later;
        }
    }
}

bool space_trim(Space *space, const Terrain *terrain, const Ticks *centres, int bits,
                Error *error) {
    int *places = allocate(space->knots, sizeof(int), error);
    if (!places) {
        return false;
    }
    for (int knot = 0; knot < space->knots; knot++) {
        places[knot] = bits;
    }
    for (int site = 1; site < space->count; site++) {
        Role *role = &space->roles[site];
        Ticks centre = ticks_min(space_knot(space, centres[site]), role->chosen.last);
        int first = (int)ticks_max(centre, role->present.first);
        role->remembered = (Span){first, first - 1};
    }
    grow_memories(space, places);
    for (int site = 1; site < space->count; site++) {
        Role *role = &space->roles[site];
        if (span_length(role->remembered) == 0) {
            *role = (Role){NEVER, NEVER, NEVER};
            continue;
        }
        if (role->remembered.first > role->present.first) {
            role->chosen.first = role->present.first = role->remembered.first;
        }
        role->chosen.last = role->remembered.last;
        Ticks long_leg = 3 * terrain_grace(terrain, site);
        int last_arrival = role->chosen.last + space_knot(space, long_leg);
        role->present.last = min_int(role->present.last, last_arrival);
        if (site > SITES_AHEAD) {
            int earliest = space_knot(space, terrain->sites[site - SITES_AHEAD].opens - long_leg);
            role->chosen.first = max_int(role->chosen.first, earliest);
        }
    }
    free(places);
    return true;
}

// How many sites have each part of a role at a knot, or by how many that changes there.
typedef struct {
    int chosen;
    int present;
    int remembered;
    int ready; // both chosen and present
} Census;

static void count_changes(const Space *space, Census *changes) {
    for (int site = 1; site < space->count; site++) {
        Role role = space->roles[site];
        changes[role.chosen.first].chosen++;
        changes[role.chosen.last + 1].chosen--;
        changes[role.present.first].present++;
        changes[role.present.last + 1].present--;
        changes[role.remembered.first].remembered++;
        changes[role.remembered.last + 1].remembered--;
        changes[role.present.first].ready++;
        changes[role.chosen.last + 1].ready--;
    }
}

// A rough count of the values computed at one knot.
static double work_at_knot(const Space *space, Census census, double width) {
    // Legs to sites that open later have narrow rows.
    double wide = census.present * (census.ready + OWN_PASSES) * width;
    double starts = (census.present * (census.chosen + OWN_PASSES) + 4.0 * space->count) * START;
    switch (space->legs) {
    case LEGS_EXACT:
        return census.present * census.chosen * OUTCOMES * (width + START) / 4 + starts;
    case LEGS_OPTIMISTIC:
        return 3 * (wide + starts) + 3.0 * space->count * space->count;
    default:
        return wide + starts;
    }
}

bool space_measure(const Space *space, SpaceSize *size, Error *error) {
    Census *changes = allocate(space->knots + 1, sizeof(Census), error);
    if (!changes) {
        return false;
    }
    count_changes(space, changes);
    *size = (SpaceSize){0};
    Census now = {0};
    for (int knot = 0; knot < space->knots; knot++) {
        now.chosen += changes[knot].chosen;
        now.present += changes[knot].present;
        now.remembered += changes[knot].remembered;
        now.ready += changes[knot].ready;
        double width = now.remembered > ROW_MOST_BITS ? INFINITY : (double)row_size(now.remembered);
        size->states += now.present * width;
        size->work += work_at_knot(space, now, width);
    }
    free(changes);
    return true;
}

Memory *space_memories(const Space *space, Error *error) {
    Memory *memories = allocate(space->knots, sizeof(Memory), error);
    for (int site = 1; memories && site < space->count; site++) {
        Span span = space->roles[site].remembered;
        for (int knot = span.first; knot <= span.last; knot++) {
            Memory *memory = &memories[knot];
            int bit = memory->bits++;
            while (bit > 0 && space->roles[memory->sites[bit - 1]].remembered.last < span.last) {
                memory->sites[bit] = memory->sites[bit - 1];
                bit--;
            }
            memory->sites[bit] = (int16_t)site;
        }
    }
    return memories;
}
