#include "solvers/learning/frontier.h"

#include <string.h>

Frontier frontier_after(Tape *tape, const Frontier *before, int capacity) {
    Frontier frontier = *before;
    frontier.count = 0;
    frontier.slot_mask = UINT32_MAX >> __builtin_clz(2U * (unsigned)capacity + 1);
    // One more than the capacity: a situation is built in place before it is looked up.
    frontier.situations = tape_take(tape, capacity + 1, sizeof *frontier.situations);
    frontier.open = tape_take(tape, (size_t)(capacity + 1) * frontier.words, sizeof(uint32_t));
    frontier.slots = tape_take(tape, frontier.slot_mask + 1, sizeof *frontier.slots);
    if (frontier.slots) {
        memset(frontier.slots, -1, (frontier.slot_mask + 1) * sizeof *frontier.slots);
    }
    return frontier;
}

static void close_unreachable(const Map *map, const Situation *situation, uint32_t *open) {
    for (int w = 0; !map->blind && w < mask_words_for(map->size); w++) {
        uint32_t closed = 0;
        for (uint32_t bits = open[w]; bits; bits &= bits - 1) {
            int bit = __builtin_ctz(bits);
            int place = w * MASK_WORD_BITS + bit;
            closed |= (uint32_t)!map_can_serve(map, situation->at, situation->time, place) << bit;
        }
        open[w] &= ~closed;
    }
}

Frontier frontier_first(Tape *tape, const Map *maps, int map_count, bool remembers) {
    Frontier frontier = {.maps = maps, .map_count = map_count, .remembers = remembers};
    for (int m = 0; m < map_count; m++) {
        int words = mask_words_for(maps[m].size);
        frontier.words = words > frontier.words ? words : frontier.words;
    }
    frontier = frontier_after(tape, &frontier, map_count);
    for (int m = 0; !tape->failed && m < map_count; m++) {
        uint32_t *open = frontier.open + (size_t)m * frontier.words;
        memset(open, 0, frontier.words * sizeof *open);
        for (int place = 1; place < maps[m].size; place++) {
            mask_add(open, place);
        }
        frontier.situations[frontier.count++] = (Situation){m, -1, 0, 0};
        close_unreachable(&maps[m], &frontier.situations[m], open);
        // The organisers' baseline, which is the blind one, may not stay at home.
        if (!maps[m].blind) {
            mask_add(open, 0);
        }
    }
    return frontier;
}

static uint32_t hash_of(const Frontier *frontier, int index) {
    const Situation *situation = &frontier->situations[index];
    uint32_t time;
    memcpy(&time, &situation->time, sizeof time);
    const uint64_t odd = 0x9e3779b97f4a7c15ULL;
    uint64_t hash =
        (((uint64_t)situation->map * MAP_MAX_PLACES + situation->at) * odd + time) * odd;
    for (int w = 0; w < frontier->words; w++) {
        hash = (hash + frontier_open(frontier, index)[w]) * odd;
    }
    return (uint32_t)(hash >> 32);
}

static bool same(const Frontier *frontier, int left, int right) {
    const Situation *a = &frontier->situations[left];
    const Situation *b = &frontier->situations[right];
    return a->time == b->time && a->at == b->at && a->map == b->map &&
           (!frontier->remembers || a->parent == b->parent) &&
           memcmp(frontier_open(frontier, left), frontier_open(frontier, right),
                  frontier->words * sizeof(uint32_t)) == 0;
}

int frontier_reach(Frontier *frontier, const Frontier *before, int parent, int place, float time) {
    int index = frontier->count;
    Situation *situation = &frontier->situations[index];
    *situation = (Situation){before->situations[parent].map, parent, place, time};
    uint32_t *open = frontier->open + (size_t)index * frontier->words;
    for (int w = 0; w < frontier->words; w++) {
        open[w] = frontier_open(before, parent)[w];
    }
    mask_remove(open, place);
    close_unreachable(&frontier->maps[situation->map], situation, open);
    mask_add(open, 0);
    for (uint32_t hash = hash_of(frontier, index);; hash++) {
        int *slot = &frontier->slots[hash & frontier->slot_mask];
        if (*slot < 0) {
            return *slot = frontier->count++;
        }
        if (same(frontier, *slot, index)) {
            return *slot;
        }
    }
}

Frontier frontier_part(const Frontier *frontier, int first, int count) {
    Frontier part = *frontier;
    part.count = count;
    part.situations += first;
    part.open += (size_t)first * part.words;
    part.slots = NULL;
    return part;
}

Segments map_segments(Tape *tape, const Map *maps, int map_count) {
    int *starts = tape_take(tape, map_count + 1, sizeof *starts);
    if (!starts) {
        return (Segments){0};
    }
    starts[0] = 0;
    for (int m = 0; m < map_count; m++) {
        starts[m + 1] = starts[m] + maps[m].size;
    }
    return (Segments){map_count, starts};
}

Moves frontier_moves(Tape *tape, const Frontier *frontier) {
    Moves moves = {.frontier = *frontier};
    int *starts = tape_take(tape, frontier->map_count + 1, sizeof *starts);
    for (int m = 0, s = 0; starts && m <= frontier->map_count; m++) {
        while (s < frontier->count && frontier->situations[s].map < m) {
            s++;
        }
        starts[m] = s;
    }
    moves.groups = (Groups){.queries = {frontier->map_count, starts},
                            .keys = map_segments(tape, frontier->maps, frontier->map_count),
                            .mask = frontier->open,
                            .mask_words = frontier->words};
    moves.pairs = nn_pairs(tape, &moves.groups);
    moves.count = tape->failed ? 0 : moves.pairs.of_query.starts[frontier->count];
    return moves;
}
