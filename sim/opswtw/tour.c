#include "sim/opswtw/tour.h"

enum {
    DEPOT = 1,
};

static bool check_numbers(int n_nodes, Route tour, Error *error) {
    for (int i = 0; i < tour.length; i++) {
        int node = tour.nodes[i];
        if (node == 0) {
            return fail(error, ERROR_INVALID,
                        "position %d: there is no node 0. The tour looks 0-based, but nodes are "
                        "numbered from 1, the depot, to %d",
                        i + 1, n_nodes);
        }
        if (node < 0 || node > n_nodes) {
            return fail(error, ERROR_INVALID, "position %d: unknown node %d (nodes are 1 to %d)",
                        i + 1, node, n_nodes);
        }
    }
    return true;
}

static int first_position(Route tour, int node) {
    int i = 1;
    while (i < tour.length && tour.nodes[i] != node) {
        i++;
    }
    return i;
}

static bool check_repeats(int n_nodes, Route tour, Error *error) {
    bool listed[OPSWTW_MAX_NODES + 1];
    memset(listed, 0, (size_t)n_nodes + 1);
    for (int i = 1; i < tour.length; i++) {
        int node = tour.nodes[i];
        if (listed[node]) {
            return fail(
                error, ERROR_INVALID,
                "position %d: node %d is repeated (it is listed twice, first at position %d)",
                i + 1, node, first_position(tour, node) + 1);
        }
        listed[node] = true;
    }
    return true;
}

bool opswtw_validate_tour(const Opswtw *instance, Route tour, Error *error) {
    int n_nodes = instance->base.n_nodes;
    if (tour.length == 0) {
        return fail(error, ERROR_INVALID,
                    "the list of nodes is empty; the tour that stays at the depot is 1, 1");
    }
    if (!check_numbers(n_nodes, tour, error)) {
        return false;
    }
    if (tour.nodes[0] != DEPOT) {
        return fail(error, ERROR_INVALID,
                    "position 1: a tour must start at the depot, node 1, not at node %d",
                    tour.nodes[0]);
    }
    if (!check_repeats(n_nodes, tour, error)) {
        return false;
    }
    return opswtw_leg_count(tour) < tour.length ||
           fail(error, ERROR_INVALID,
                "position %d: the tour ends at node %d and does not return to the depot, node 1",
                tour.length, tour.nodes[tour.length - 1]);
}

int opswtw_leg_count(Route tour) {
    return first_position(tour, DEPOT);
}
