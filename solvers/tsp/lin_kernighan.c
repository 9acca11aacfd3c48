// A Lin-Kernighan chain opens the tour into a path, and each step reverses a prefix of that path.
// So a chain is only a list of prefix lengths, through which positions are mapped, and the tour is
// not touched until a gain is certain.
#include "solvers/tsp/lin_kernighan.h"

enum {
    MAX_DEPTH = 12,
    MAX_BREADTH = 5,
    CANDIDATES = 7,   // of a node's neighbours that are in the tour
    MAX_SHIFTED = 3,  // nodes in an Or-opt move
    MAX_BRIDGED = 30, // nodes in each part of a double bridge
    LEAST_KICKED = 5, // smaller tours are solved by a descent
};

static const int breadth_at[MAX_DEPTH] = {MAX_BREADTH, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

// Joins the path's head to `joined`, and cuts that from the node before it, the new head.
typedef struct {
    int head;
    int joined;
    int new_head;
    int prefix;
    int gain;
} Link;

typedef struct {
    const TspGraph *graph;
    const TspTour *tour;
    int tail;      // the end of the path that stays
    int origin;    // the position of the first head
    int direction; // of the path along the tour
    Link links[MAX_DEPTH];
    int best_depth;
    int64_t best_gain;
} Chain;

bool lk_init(LinKernighan *lk, const TspGraph *graph, Arena *arena, Error *error) {
    *lk = (LinKernighan){.graph = graph,
                         .stack = arena_allocate(arena, graph->n, sizeof(int), error),
                         .awake = arena_allocate(arena, graph->n, sizeof(bool), error),
                         .legs = arena_allocate(arena, graph->n, sizeof(int), error)};
    return lk->stack && lk->awake && lk->legs && tsp_tour_init(&lk->kicked, graph->n, arena, error);
}

void lk_wake(LinKernighan *lk, int node) {
    if (!lk->awake[node]) {
        lk->awake[node] = true;
        lk->stack[lk->stacked++] = node;
    }
}

void lk_wake_all(LinKernighan *lk, const TspTour *tour) {
    for (int i = 0; i < tour->size; i++) {
        lk_wake(lk, tour->order[i]);
    }
}

static int reflect(int place, int prefix) {
    return place < prefix ? prefix - 1 - place : place;
}

static int place_of(const Chain *chain, int depth, int node) {
    int place = (chain->tour->position[node] - chain->origin) * chain->direction;
    place += place < 0 ? chain->tour->size : 0;
    for (int i = 0; i < depth; i++) {
        place = reflect(place, chain->links[i].prefix);
    }
    return place;
}

static int node_at(const Chain *chain, int depth, int place) {
    for (int i = depth - 1; i >= 0; i--) {
        place = reflect(place, chain->links[i].prefix);
    }
    return tsp_at(chain->tour, chain->origin + place * chain->direction);
}

static bool was_joined(const Chain *chain, int depth, int a, int b) {
    bool found = false;
    for (int i = 0; i < depth; i++) {
        const Link *link = &chain->links[i];
        found |= (link->head == a && link->joined == b) || (link->head == b && link->joined == a);
    }
    return found;
}

// The links that keep the chain's gain above the best closed one, most gainful first.
static int find_links(const Chain *chain, int depth, int head, int64_t gain, Link *links) {
    const TspGraph *graph = chain->graph;
    const int *row = tsp_row(graph, head);
    const int *nearest = graph->nearest + (size_t)head * graph->width;
    int count = 0;
    for (int i = 0, seen = 0; i < graph->width && seen < CANDIDATES; i++) {
        int joined = nearest[i];
        if (gain - row[joined] <= chain->best_gain) {
            break;
        }
        if (chain->tour->position[joined] == TSP_ABSENT || joined == chain->tail) {
            continue;
        }
        seen++;
        int prefix = place_of(chain, depth, joined);
        int new_head = node_at(chain, depth, prefix - 1);
        if (new_head == head || was_joined(chain, depth, joined, new_head)) {
            continue;
        }
        Link link = {head, joined, new_head, prefix,
                     tsp_distance(graph, joined, new_head) - row[joined]};
        int at = count++;
        for (; at > 0 && links[at - 1].gain < link.gain; at--) {
            links[at] = links[at - 1];
        }
        links[at] = link;
    }
    return count;
}

// Goes deeper for as long as it may, and backtracks only while no closed tour has gained.
static void extend(Chain *chain, int depth, int head, int64_t gain) {
    Link links[CANDIDATES];
    int count = find_links(chain, depth, head, gain, links);
    for (int i = 0; i < count && i < breadth_at[depth]; i++) {
        chain->links[depth] = links[i];
        int64_t open_gain = gain + links[i].gain;
        int64_t closed = open_gain - tsp_distance(chain->graph, chain->tail, links[i].new_head);
        if (closed > chain->best_gain) {
            chain->best_gain = closed;
            chain->best_depth = depth + 1;
        }
        if (depth + 1 < MAX_DEPTH) {
            extend(chain, depth + 1, links[i].new_head, open_gain);
        }
        if (chain->best_gain > 0) {
            return;
        }
    }
}

static void flip(LinKernighan *lk, TspTour *tour, int a, int b, int c, int d) {
    const TspGraph *graph = lk->graph;
    tsp_flip(tour, a, b, c);
    tour->length += tsp_distance(graph, a, c) + tsp_distance(graph, b, d) -
                    tsp_distance(graph, a, b) - tsp_distance(graph, c, d);
    lk_wake(lk, a);
    lk_wake(lk, b);
    lk_wake(lk, c);
    lk_wake(lk, d);
}

static bool try_chain(LinKernighan *lk, TspTour *tour, int head, int direction) {
    Chain chain = {.graph = lk->graph,
                   .tour = tour,
                   .tail = tsp_beside(tour, head, -direction),
                   .origin = tour->position[head],
                   .direction = direction};
    extend(&chain, 0, head, tsp_distance(lk->graph, head, chain.tail));
    for (int i = 0; i < chain.best_depth; i++) {
        const Link *link = &chain.links[i];
        flip(lk, tour, chain.tail, link->head, link->new_head, link->joined);
    }
    return chain.best_depth > 0;
}

// A run of nodes, and those on either side.
typedef struct {
    int before;
    int first;
    int last;
    int after;
} Run;

// Moves the run between `a` and `b`, which come later in its direction; with `turned`, backwards.
static void shift(LinKernighan *lk, TspTour *tour, Run run, int a, int b, bool turned) {
    flip(lk, tour, run.before, run.first, a, b);
    flip(lk, tour, run.before, a, run.after, run.last);
    if (!turned) {
        flip(lk, tour, a, run.last, run.first, b);
    }
}

// Or-opt: moves `count` nodes, from `first` on, so that `first` comes beside a near node.
static bool try_shift(LinKernighan *lk, TspTour *tour, int first, int direction, int count) {
    const TspGraph *graph = lk->graph;
    Run run = {tsp_beside(tour, first, -direction), first,
               tsp_beside(tour, first, (count - 1) * direction),
               tsp_beside(tour, first, count * direction)};
    const int *row = tsp_row(graph, first);
    const int *last_row = tsp_row(graph, run.last);
    const int *nearest = graph->nearest + (size_t)first * graph->width;
    int saved = row[run.before] + last_row[run.after] - tsp_distance(graph, run.before, run.after);
    for (int i = 0, seen = 0; i < graph->width && seen < CANDIDATES && row[nearest[i]] < saved;
         i++) {
        int near = nearest[i];
        if (tour->position[near] == TSP_ABSENT) {
            continue;
        }
        seen++;
        int place = (tour->position[near] - tour->position[first]) * direction;
        place += place < 0 ? tour->size : 0;
        for (int side = -1; side <= 1; side += 2) {
            int other = tsp_beside(tour, near, side * direction);
            bool outside = place >= count && place + side >= count && place + side < tour->size;
            if (outside && row[near] + last_row[other] - tsp_distance(graph, near, other) < saved) {
                shift(lk, tour, run, side > 0 ? near : other, side > 0 ? other : near, side < 0);
                return true;
            }
        }
    }
    return false;
}

static bool improve_at(LinKernighan *lk, TspTour *tour, int node) {
    for (int direction = -1; direction <= 1; direction += 2) {
        if (try_chain(lk, tour, node, direction)) {
            return true;
        }
        for (int count = 1; count <= MAX_SHIFTED && count + 3 <= tour->size; count++) {
            if (try_shift(lk, tour, node, direction, count)) {
                return true;
            }
        }
    }
    return false;
}

void lk_descend(LinKernighan *lk, TspTour *tour) {
    while (lk->stacked > 0) {
        int node = lk->stack[--lk->stacked];
        lk->awake[node] = false;
        lk->work++;
        if (tour->size > 3 && tour->position[node] != TSP_ABSENT) {
            improve_at(lk, tour, node);
        }
    }
}

// Exchanges two short runs that follow one another.
static void double_bridge(LinKernighan *lk, TspTour *tour, Pcg32 *rng) {
    int most = (tour->size - 2) / 2 < MAX_BRIDGED ? (tour->size - 2) / 2 : MAX_BRIDGED;
    int start = pcg32_below(rng, tour->size);
    int middle = start + 1 + pcg32_below(rng, most);
    int end = middle + 1 + pcg32_below(rng, most);
    Run run = {tsp_at(tour, start - 1), tsp_at(tour, start), tsp_at(tour, middle - 1),
               tsp_at(tour, middle)};
    shift(lk, tour, run, tsp_at(tour, end - 1), tsp_at(tour, end), false);
}

void lk_kick(LinKernighan *lk, TspTour *tour, int kicks, int64_t enough, Pcg32 *rng) {
    for (int i = 0; i < kicks && tour->size >= LEAST_KICKED && tour->length > enough; i++) {
        tsp_tour_copy(&lk->kicked, tour);
        double_bridge(lk, &lk->kicked, rng);
        lk_descend(lk, &lk->kicked);
        if (lk->kicked.length <= tour->length) {
            tsp_tour_copy(tour, &lk->kicked);
        }
    }
}
