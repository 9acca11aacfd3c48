// A seed keeps its instance, so neither these numbers nor the order of the draws may change.
#include "sim/cop/generator.h"

enum {
    STREAM = 2,
    SIDE = 801,   // within which a block's corner lies
    SPREAD = 201, // of a block's vertices from its corner
    CENTRE = 500,
    BLOCK_SIZE = 6, // until there are MOST_BLOCKS
    MOST_BLOCKS = 25,
};

static int block_size(int customers, int count, int block) {
    return customers / count + (block < customers % count);
}

static int vertex_profit(CopProfitRule rule, int index) {
    return rule == COP_PROFIT_COUNT ? 1 : 1 + (7141 * index + 73) % 100;
}

bool cop_add_blocks(Cop *instance, int count, CopProfitRule rule, Error *error) {
    int customers = instance->base.n_nodes - 1;
    if (count < 1 || count > customers) {
        return fail(error, ERROR_INVALID, "%d vertices cannot make %d clusters", customers, count);
    }
    int overlap = customers / count / 10 > 1 ? customers / count / 10 : 1;
    for (int block = 0, start = 0; block < count; block++) {
        bool has[PLANE_MAX_NODES] = {false};
        int end = start + block_size(customers, count, block);
        int profit = 0;
        for (int i = start - overlap; i < end + overlap; i++) {
            int index = 1 + (i + customers) % customers;
            profit += has[index] ? 0 : vertex_profit(rule, index);
            has[index] = true;
        }
        if (!cop_add_cluster(instance, profit, has, error)) {
            return false;
        }
        start = end;
    }
    return true;
}

static void scatter(Cop *instance, int blocks, Pcg32 *rng) {
    int customers = instance->base.n_nodes - 1;
    Point *point = instance->points;
    *point++ = (Point){CENTRE, CENTRE};
    for (int block = 0; block < blocks; block++) {
        Point corner = point_random(rng, SIDE);
        for (int i = 0; i < block_size(customers, blocks, block); i++) {
            Point offset = point_random(rng, SPREAD);
            *point++ = (Point){corner.x + offset.x, corner.y + offset.y};
        }
    }
}

static int nearest_neighbour_length(const Cop *instance) {
    bool visited[PLANE_MAX_NODES] = {true};
    int length = 0;
    int at = 0;
    for (int left = instance->base.n_nodes - 1; left > 0; left--) {
        int nearest = 0;
        int least = COP_MAX_DISTANCE;
        for (int i = 1; i < instance->base.n_nodes; i++) {
            int distance = visited[i] ? COP_MAX_DISTANCE : cop_distance(instance, at, i);
            nearest = distance < least ? i : nearest;
            least = distance < least ? distance : least;
        }
        visited[nearest] = true;
        length += least;
        at = nearest;
    }
    return length + cop_distance(instance, at, 0);
}

Instance *cop_generate(int n_nodes, uint32_t seed, Error *error) {
    Cop *instance = cop_create(n_nodes, error);
    if (!instance) {
        return NULL;
    }
    int blocks = (n_nodes - 1 + BLOCK_SIZE - 1) / BLOCK_SIZE;
    blocks = blocks < MOST_BLOCKS ? blocks : MOST_BLOCKS;
    Pcg32 rng = pcg32_seeded(seed, STREAM);
    instance->metric = COP_CEIL_2D;
    scatter(instance, blocks, &rng);
    instance->time_limit = floor(0.6 * nearest_neighbour_length(instance));
    if (!cop_add_blocks(instance, blocks, COP_PROFIT_SPREAD, error)) {
        instance_release(&instance->base);
        return NULL;
    }
    return &instance->base;
}
