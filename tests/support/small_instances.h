// One small instance of each deterministic problem, whose scores can be worked out on paper.
#pragma once

// Needs `decimals`. The tour 0 1 2 0 starts its visits at 10 and 17, just as the second closes, and
// is back at 28, just in time. Node 3 is sqrt(2) from the depot.
#define SMALL_OPTW                            \
    "4 1 3 1\n0 200\n"                        \
    "0 0.00 0.00 0.00 0.00 0 0 0 28\n"        \
    "1 3.00 4.00 2.00 10.00 1 1 1 10 12\n"    \
    "2 6.00 8.00 1.00 20.00 1 3 1 2 4 0 17\n" \
    "3 1.00 1.00 0.00 5.00 1 1 1 0 25\n"

// The tour 1 2 3 has length 12, just TMAX, and serves the first cluster.
#define SMALL_COP                                                    \
    "NAME : small\nTYPE : COP\nDIMENSION : 4\nTMAX : 12\nSETS : 2\n" \
    "EDGE_WEIGHT_TYPE : CEIL_2D\n"                                   \
    "NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 1 5\n"               \
    "CONSTRAINING_SET_SECTION : set_id set_prize id-vertex-list\n"   \
    "1 7 2 3\n2 9 3 4\n"

// The same, numbered from 0.
#define SMALL_COPS                                                                                 \
    "TYPE: COPS\nDIMENSION: 4\nTMAX: 12\nSTART_CLUSTER: 0\nCLUSTERS: 3\nSUBGROUPS: 3\n"            \
    "EDGE_WEIGHT_TYPE: CEIL_2D\nNODE_COORD_SECTION: id_vertex x y z\n0 0 0\n1 3 0\n2 3 4\n3 1 5\n" \
    "GTSP_SUBGROUP_SECTION: ids\n0 0 0\n1 7 1 2\n2 9 3 2\nGTSP_CLUSTER_SECTION: ids\n0 0\n1 1\n2 " \
    "2\n"

// Needs `service_counts`. The route 0 1 2 has length 12, service 3 and load 10.
#define SMALL_CTOP                                                \
    "NAME small\n\nMAXVEHICLES 2\nMAXCAPACITY 10\nMAXTIME 12\n\n" \
    "DEPOT 0 0\n\nCUSTOMERS 3\n\nCUSTOMERDATA\n"                  \
    "3 0 4 1 5.00\n3 4 6 2 7.00\n0 -2 5 1 11.00\n"

// Needs `vehicles` and `max_depots`. The depots are 4 and 5. The routes 4 1 2 and 5 3 arrive at 3,
// 7 and 2.
#define SMALL_LLRP                                     \
    "3\n2\n\n0 0\n10 0 .0 0.000\n\n3 0\n3 4\n10 2\n\n" \
    "10\n\n1\n1\n\n04\n6\n5\n\n100\n100\n\n1000\n\n0\n"
