#include "solvers/bo/encoding.h"

#include "solvers/permutation/permutation.h"

#include <math.h>

int encoding_decode(const double *point, int n_nodes, int *tour) {
    permutation_identity(tour, n_nodes + 1);
    tour[0] = 1;
    int *unused = tour + 1;
    int length = 1;
    do {
        int index = (int)fmin(*point++, n_nodes - length);
        permutation_move(unused++, index, 0);
    } while (tour[length++] != 1);
    return length;
}
