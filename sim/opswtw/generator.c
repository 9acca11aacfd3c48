// The instance generator of 2021, draw for draw. docs/opswtw.md describes each step.
#include "sim/opswtw/instance.h"

#include <limits.h>
#include <stdlib.h>

enum {
    FIELD_WIDTH = 200,
    FIELD_HEIGHT = 50,
    WINDOW_STEP = 20,
    WINDOW_STEPS = 5,
    INSERTION_SORT_LIMIT = 16,
    SECOND_NEAREST = 2, // its place in a sorted list that starts with the current node
};

typedef struct {
    int node;
    int distance;
} Neighbour;

typedef struct {
    Opswtw *instance;
    Mt19937 *rng;
    Neighbour *neighbours; // scratch
    bool *left;            // scratch: the nodes that the tour under construction has left
} Generator;

static int larger(int a, int b) {
    return a > b ? a : b;
}

static void swap(Neighbour *a, Neighbour *b) {
    Neighbour kept = *a;
    *a = *b;
    *b = kept;
}

static void swap_if_less(Neighbour *a, Neighbour *b) {
    if (a->distance < b->distance) {
        swap(a, b);
    }
}

static void insertion_sort(Neighbour *list, int low, int high) {
    for (int i = low + 1; i <= high; i++) {
        for (int j = i; j > low && list[j].distance < list[j - 1].distance; j--) {
            swap(&list[j], &list[j - 1]);
        }
    }
}

static int partition(Neighbour *list, int low, int high) {
    int middle = low + (high - low) / 2;
    swap_if_less(&list[middle], &list[low]);
    swap_if_less(&list[high], &list[middle]);
    swap_if_less(&list[middle], &list[low]);
    swap(&list[middle], &list[high - 1]);
    int pivot = list[high - 1].distance;
    int up = low + 1;
    for (int down = high - 2;; up++, down--) {
        while (list[up].distance < pivot) {
            up++;
        }
        while (list[down].distance > pivot) {
            down--;
        }
        if (up >= down) {
            break;
        }
        swap(&list[up], &list[down]);
    }
    swap(&list[up], &list[high - 1]);
    return up;
}

// Ties are common and NumPy's quicksort is not stable, so only this very sort gives the same
// instances. Only the head of the list is read, so the ranges beyond it stay unsorted.
static void sort_head(Neighbour *list, int low, int high) {
    if (low > SECOND_NEAREST) {
        return;
    }
    if (high - low < INSERTION_SORT_LIMIT) {
        insertion_sort(list, low, high);
        return;
    }
    int pivot = partition(list, low, high);
    sort_head(list, low, pivot - 1);
    sort_head(list, pivot + 1, high);
}

// Lists the nodes not yet left, by number, and returns how many there are.
static int list_neighbours(const Generator *generator, int from) {
    int count = 0;
    for (int node = 0; node < generator->instance->base.n_nodes; node++) {
        if (!generator->left[node]) {
            int distance = opswtw_distance(generator->instance, from, node);
            generator->neighbours[count++] = (Neighbour){node, distance};
        }
    }
    return count;
}

static Neighbour leave_for_second_nearest(const Generator *generator, int from) {
    Neighbour *list = generator->neighbours;
    int count = list_neighbours(generator, from);
    sort_head(list, 0, count - 1);
    generator->left[from] = true;
    int place = count > SECOND_NEAREST ? SECOND_NEAREST : 1;
    // The 2021 code crashes when nodes on one spot put the current one in that place.
    return list[list[place].node == from ? place - 1 : place];
}

static Neighbour leave_for_nearest(const Generator *generator, int from) {
    generator->left[from] = true;
    Neighbour nearest = {0, INT_MAX};
    for (int i = 0, count = list_neighbours(generator, from); i < count; i++) {
        if (generator->neighbours[i].distance < nearest.distance) {
            nearest = generator->neighbours[i];
        }
    }
    return nearest;
}

static void place_nodes(const Generator *generator) {
    const Opswtw *instance = generator->instance;
    for (int i = 0; i < instance->base.n_nodes; i++) {
        instance->nodes[i].x = mt19937_draw(generator->rng, 0, FIELD_WIDTH);
    }
    for (int i = 0; i < instance->base.n_nodes; i++) {
        instance->nodes[i].y = mt19937_draw(generator->rng, 0, FIELD_HEIGHT);
    }
}

static void draw_windows(const Generator *generator) {
    const Opswtw *instance = generator->instance;
    int width = WINDOW_STEP * (1 + mt19937_draw(generator->rng, 0, WINDOW_STEPS));
    int at = 0;
    int time = 0;
    for (int visited = 1; visited < instance->base.n_nodes; visited++) {
        Neighbour next = leave_for_second_nearest(generator, at);
        at = next.node;
        time += next.distance;
        instance->nodes[at].opens = mt19937_draw(generator->rng, larger(0, time - width), time);
        instance->nodes[at].closes = mt19937_draw(generator->rng, time, time + width);
    }
    instance->nodes[0].closes = time + opswtw_distance(instance, at, 0) + width;
}

static int nearest_neighbour_length(const Generator *generator) {
    int n_nodes = generator->instance->base.n_nodes;
    memset(generator->left, 0, (size_t)n_nodes * sizeof *generator->left);
    int at = 0;
    int length = 0;
    for (int visited = 1; visited < n_nodes; visited++) {
        Neighbour next = leave_for_nearest(generator, at);
        at = next.node;
        length += next.distance;
    }
    return length + opswtw_distance(generator->instance, at, 0);
}

static void set_time_limit_and_prizes(const Generator *generator) {
    Opswtw *instance = generator->instance;
    int farthest = 0;
    for (int i = 1; i < instance->base.n_nodes; i++) {
        farthest = larger(farthest, opswtw_distance(instance, 0, i));
    }
    int half_tour = (nearest_neighbour_length(generator) + 1) / 2;
    instance->time_limit =
        mt19937_draw(generator->rng, 2 * farthest, larger(4 * farthest, half_tour));
    for (int i = 1; i < instance->base.n_nodes; i++) {
        int hundredths = 1 + 99 * opswtw_distance(instance, 0, i) / larger(farthest, 1);
        instance->nodes[i].prize = hundredths / 100.0;
    }
}

Opswtw *opswtw_generate(int n_nodes, uint32_t seed, Error *error) {
    Opswtw *instance = opswtw_create(n_nodes, error);
    if (!instance) {
        return NULL;
    }
    Generator generator = {
        .instance = instance,
        .rng = allocate(1, sizeof(Mt19937), error),
        .neighbours = allocate((size_t)n_nodes, sizeof(Neighbour), error),
        .left = allocate((size_t)n_nodes, sizeof(bool), error),
    };
    instance->base.generator_stream = generator.rng;
    instance->base.bytes += sizeof(Mt19937);
    if (generator.rng && generator.neighbours && generator.left) {
        mt19937_seed(generator.rng, seed);
        place_nodes(&generator);
        draw_windows(&generator);
        set_time_limit_and_prizes(&generator);
    } else {
        instance_release(&instance->base);
        instance = NULL;
    }
    free(generator.neighbours);
    free(generator.left);
    return instance;
}
