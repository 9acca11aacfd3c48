#include "solvers/planner/tour_moves.h"

#include "solvers/planner/sequence.h"

#include <limits.h>
#include <stdlib.h>

enum {
    RADIUS = 10,
    POSITIONS_DRAWN = 3,
    LONGEST_DROP = 3,
};

void draft_copy(Draft *to, const Draft *from) {
    memcpy(to->sites, from->sites, from->count * sizeof(int));
    to->length = from->length;
    to->count = from->count;
}

void draft_insert(Draft *draft, int index, int position) {
    int *sites = draft->sites;
    int site = sites[index];
    sites[index] = sites[draft->length];
    memmove(sites + position + 1, sites + position, (draft->length - position) * sizeof(int));
    sites[position] = site;
    draft->length++;
}

static void drop(Draft *draft, int position) {
    int *sites = draft->sites;
    int site = sites[position];
    draft->length--;
    memmove(sites + position, sites + position + 1, (draft->length - position) * sizeof(int));
    sites[draft->length] = site;
}

static int added_length(const Draft *draft, const Terrain *terrain, int site, int position) {
    int before = draft->sites[position - 1];
    int after = position < draft->length ? draft->sites[position] : DEPOT;
    return terrain_distance(terrain, before, site) + terrain_distance(terrain, site, after) -
           terrain_distance(terrain, before, after);
}

// The positions that the windows alone do not rule out.
static Stretch positions_for(const Draft *draft, const Terrain *terrain, int site) {
    const Site *sites = terrain->sites;
    int last = 1;
    while (last < draft->length && sites[draft->sites[last]].opens <= sites[site].closes) {
        last++;
    }
    int first = last;
    while (first > 1 && sites[draft->sites[first - 1]].closes >= sites[site].opens) {
        first--;
    }
    return (Stretch){first, last};
}

// The shortest of a few.
static int draw_position(const Draft *draft, const Terrain *terrain, int site, Pcg32 *rng) {
    Stretch possible = positions_for(draft, terrain, site);
    int count = possible.last - possible.first + 1;
    int best = 0;
    for (int i = 0; i < POSITIONS_DRAWN + count / RADIUS; i++) {
        int position = possible.first + pcg32_below(rng, count);
        if (!best || added_length(draft, terrain, site, position) <
                         added_length(draft, terrain, site, best)) {
            best = position;
        }
    }
    return best;
}

static int add_site(Draft *draft, const Terrain *terrain, Pcg32 *rng) {
    if (draft->length == draft->count) {
        return 0;
    }
    int index = draft->length + pcg32_below(rng, draft->count - draft->length);
    int position = draw_position(draft, terrain, draft->sites[index], rng);
    draft_insert(draft, index, position);
    return position;
}

// Makes room for the site just added at `position`, by dropping some of its neighbours.
static int drop_around(Draft *draft, int position, Pcg32 *rng) {
    int changed = position;
    for (int left = 1 + pcg32_below(rng, LONGEST_DROP) / 2; left > 0; left--) {
        int reach = 1 + pcg32_below(rng, LONGEST_DROP) / 2;
        int other = pcg32_below(rng, 2) ? position + reach : position - reach;
        if (other > 0 && other < draft->length) {
            drop(draft, other);
            position -= other < position;
            changed = min_int(changed, other);
        }
    }
    return changed;
}

int draft_change(Draft *draft, const Terrain *terrain, Pcg32 *rng) {
    enum {
        ADD,
        REPLACE,
        DROP,
        REORDER
    };
    static const int moves[] = {ADD, ADD, REPLACE, REPLACE, DROP, REORDER, REORDER};
    int move = moves[pcg32_below(rng, COUNT_OF(moves))];
    if (move == REORDER) {
        return draft->length > 2 ? sequence_shake(draft->sites, draft->length, RADIUS, rng).first
                                 : 0;
    }
    if (move == DROP) {
        int position = pcg32_below(rng, draft->length);
        if (position) {
            drop(draft, position);
        }
        return position;
    }
    int position = add_site(draft, terrain, rng);
    return position && move == REPLACE ? drop_around(draft, position, rng) : position;
}

// The position past the tour's last takes any number.
static int cheapest_position(const Draft *draft, const Terrain *terrain, int site, const int *taken,
                             int most) {
    Stretch possible = positions_for(draft, terrain, site);
    int best = draft->length;
    int least = INT_MAX;
    for (int position = possible.first; position <= possible.last; position++) {
        int added = added_length(draft, terrain, site, position);
        if (taken[position] < most && added < least) {
            best = position;
            least = added;
        }
    }
    return best;
}

bool draft_interleave(const Draft *draft, const Terrain *terrain, int most, int *order,
                      Error *error) {
    int *taken = allocate(2 * (size_t)draft->count + 1, sizeof(int), error); // by position
    if (!taken) {
        return false;
    }
    int *positions = taken + draft->count + 1; // by index
    for (int index = draft->length; index < draft->count; index++) {
        positions[index] = cheapest_position(draft, terrain, draft->sites[index], taken, most);
        taken[positions[index]]++;
    }
    for (int position = 1; position <= draft->length; position++) {
        *order++ = draft->sites[position - 1];
        for (int index = draft->length; index < draft->count; index++) {
            if (positions[index] == position) {
                *order++ = draft->sites[index];
            }
        }
    }
    free(taken);
    return true;
}
