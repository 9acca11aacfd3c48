#include "solvers/learning/recurrent.h"

// `places` and `deadlines` are scratch, with room for the situation's moves.
static void mask_situation(const Moves *moves, int situation, int *places, float *deadlines,
                           uint32_t *masks, int words) {
    const Situation *from = &moves->frontier.situations[situation];
    const Map *map = &moves->frontier.maps[from->map];
    int first = moves->pairs.of_query.starts[situation];
    int count = moves->pairs.of_query.starts[situation + 1] - first;
    for (int j = 0; j < count; j++) {
        places[j] = move_place(moves, situation, first + j);
        deadlines[j] = place_deadline(map, &map->places[places[j]]);
    }
    for (int i = 0; i < count; i++) {
        float arrival = from->time + map_travel(map, from->at, places[i]);
        float departure = place_departure(&map->places[places[i]], arrival);
        const float *travel = map->travel + (size_t)places[i] * map->size;
        uint32_t *mask = masks + (size_t)(first + i) * words;
        for (int w = 0; w < words; w++) {
            int end = (w + 1) * MASK_WORD_BITS < count ? (w + 1) * MASK_WORD_BITS : count;
            uint32_t bits = 0;
            for (int j = end - 1; j >= w * MASK_WORD_BITS; j--) {
                bits = 2 * bits + (departure + travel[places[j]] <= deadlines[j]);
            }
            mask[w] = bits;
        }
        mask_add(mask, i);
    }
}

Groups look_ahead_groups(Tape *tape, const Moves *moves) {
    int words = moves->frontier.words;
    uint32_t *masks = tape_take(tape, (size_t)moves->count * words, sizeof *masks);
    int *places = tape_take(tape, (size_t)words * MASK_WORD_BITS, sizeof *places);
    float *deadlines = tape_take(tape, (size_t)words * MASK_WORD_BITS, sizeof *deadlines);
    for (int s = 0; !tape->failed && s < moves->frontier.count; s++) {
        mask_situation(moves, s, places, deadlines, masks, words);
    }
    return (Groups){moves->pairs.of_query, moves->pairs.of_query, masks, words};
}
