#include "solvers/planner/history.h"

#include <stdlib.h>

// The share of a cell's value that is read at its start, and not at its end.
static const double share_of_start[] = {
    [LEGS_EXACT] = 0, [LEGS_UNBIASED] = 0.5, [LEGS_OPTIMISTIC] = 1};

bool history_init(History *history, const Terrain *terrain, const Space *space, int reach,
                  Error *error) {
    *history = (History){
        .terrain = terrain,
        .space = space,
        .memories = space_memories(space, error),
        .reach = reach,
        .tracks = allocate(terrain->count, sizeof(Track), error),
        .knot = space->knots + reach,
    };
    while (history->ring_mask < reach) {
        history->ring_mask = 2 * history->ring_mask + 1;
    }
    bool ok = history->memories && history->tracks;
    for (int knot = 0; ok && knot < space->knots; knot++) {
        history->widest = max_int(history->widest, history->memories[knot].bits);
    }
    for (int site = 0; ok && site < terrain->count; site++) {
        Row *sums = allocate(history->ring_mask + 1, sizeof(Row), error);
        history->tracks[site] = (Track){.sums = sums, .bit = -1};
        ok = sums != NULL;
    }
    return ok;
}

static void release_sums(History *history, Track *track) {
    for (int slot = 0; track->sums && slot <= history->ring_mask; slot++) {
        row_release(&track->sums[slot], &history->pool);
    }
}

void history_free(History *history) {
    for (int site = 0; history->tracks && site < history->terrain->count; site++) {
        Track *track = &history->tracks[site];
        release_sums(history, track);
        row_release(&track->now, &history->pool);
        row_release(&track->next, &history->pool);
        free(track->sums);
    }
    row_pool_free(&history->pool);
    free(history->memories);
    free(history->tracks);
}

static bool drop_bit(History *history, int bit, Error *error) {
    bool ok = true;
    for (int site = 1; ok && site < history->terrain->count; site++) {
        ok = row_drop_bit(&history->tracks[site].next, bit, &history->pool, error);
        for (int ahead = 1; ok && ahead <= history->reach; ahead++) {
            Row *sum = history_sum(history, site, ahead);
            if (sum->bits <= bit) {
                break; // older rows are narrower still
            }
            ok = row_drop_bit(sum, bit, &history->pool, error);
        }
    }
    return ok;
}

static bool update_memory(History *history, Error *error) {
    int knot = history->knot;
    for (int bit = history->bits - 1; bit >= 0; bit--) {
        int site = history->memories[knot + 1].sites[bit];
        history->tracks[site].bit = -1;
        if (!span_has(history->space->roles[site].remembered, knot) &&
            !drop_bit(history, bit, error)) {
            return false;
        }
    }
    history->bits = knot < history->space->knots ? history->memories[knot].bits : 0;
    for (int bit = 0; bit < history->bits; bit++) {
        history->tracks[history->memories[knot].sites[bit]].bit = bit;
    }
    return true;
}

static bool set_constant(History *history, Row *row, double value, Error *error) {
    if (!row_resize(row, 0, &history->pool, error)) {
        return false;
    }
    row_fill(*row, value);
    return true;
}

// Gives a row more bits, and keeps its values.
static bool grow(History *history, Row *row, int bits, Error *error) {
    Row wider = {0};
    if (row->bits >= bits) {
        return true;
    }
    if (!row_resize(&wider, bits, &history->pool, error)) {
        return false;
    }
    row_copy_unless(wider, *row, -1);
    row_release(row, &history->pool);
    *row = wider;
    return true;
}

// The score of a step that ends in this knot's cell, which runs from the tick after the knot.
static double score_in_cell(const History *history, int site) {
    const Space *space = history->space;
    Ticks into_cell = space->legs == LEGS_OPTIMISTIC ? 1 : (space->cell + 1) / 2;
    return terrain_arrival(history->terrain, site, history_time(history) + into_cell);
}

static bool extend_sums(History *history, int site, int bits, Error *error) {
    Row *sum = history_sum(history, site, 0);
    if (!row_resize(sum, bits, &history->pool, error)) {
        return false;
    }
    row_add(*sum, *history_sum(history, site, 1), history->tracks[site].next,
            score_in_cell(history, site));
    return true;
}

// The last knot at which a vehicle has any choice at the site but to go home.
static int last_choice(const History *history, int site) {
    const Space *space = history->space;
    return space->legs == LEGS_OPTIMISTIC ? space->knots - 1 : space->roles[site].present.last;
}

static bool step_site_back(History *history, int site, Error *error) {
    const Role *role = &history->space->roles[site];
    Track *track = &history->tracks[site];
    int knot = history->knot;
    if (knot + 1 == role->chosen.first) {
        release_sums(history, track);
    }
    int oldest = last_choice(history, site) + history->reach;
    if (span_length(role->chosen) == 0 || knot < role->chosen.first || knot > oldest) {
        return true;
    }
    if (knot < role->present.first) {
        int bits = max_int(history_sum(history, site, 1)->bits, track->next.bits);
        return extend_sums(history, site, bits, error);
    }
    if (knot <= last_choice(history, site)) {
        // Later than this, only detours end here, and they ignore the mask.
        int last_with_masks = max_int(role->present.last, role->chosen.last + history->reach);
        int bits = knot <= last_with_masks ? history->bits : 0;
        return extend_sums(history, site, bits, error) &&
               grow(history, &track->next, bits, error) &&
               row_resize(&track->now, bits, &history->pool, error);
    }
    double home = terrain_go_home(history->terrain, site, history_time(history));
    if (knot == oldest) {
        return set_constant(history, history_sum(history, site, 0), 0, error) &&
               set_constant(history, &track->next, home, error);
    }
    if (!extend_sums(history, site, 0, error) || !set_constant(history, &track->now, home, error)) {
        return false;
    }
    history_record(history, site);
    return true;
}

bool history_step_back(History *history, Error *error) {
    history->knot--;
    bool ok = update_memory(history, error);
    for (int site = 1; ok && site < history->terrain->count; site++) {
        ok = step_site_back(history, site, error);
    }
    return ok;
}

void history_record(History *history, int site) {
    Track *track = &history->tracks[site];
    Row now = track->now;
    row_add_difference(*history_sum(history, site, 0), now, track->next,
                       share_of_start[history->space->legs]);
    track->now = track->next;
    track->next = now;
}

Row history_arrive_now(const History *history, int site, Row scratch) {
    const Track *track = &history->tracks[site];
    bool waits = history->knot < history->space->roles[site].present.first;
    Row there = waits ? track->next : track->now;
    Row arrival = {scratch.values, there.bits};
    row_cap(arrival, there, terrain_arrival(history->terrain, site, history_time(history)),
            INFINITY);
    row_copy_unless(arrival, arrival, track->bit);
    return arrival;
}
