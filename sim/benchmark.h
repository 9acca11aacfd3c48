// A benchmark on disk: a folder of instance files, and a published.csv with one row an instance.
// docs/problems.md lists its columns.
#pragma once

#include "base/arena.h"
#include "sim/instance_set.h"

enum {
    BENCHMARK_RESULT_COUNT = 4,
};

// The columns of published results, beside best_known.
const char *benchmark_result_name(int result);

// A figure that the row does not give is NaN.
typedef struct {
    const char *group; // its set or family, or ""
    double best_known;
    double results[BENCHMARK_RESULT_COUNT];
} BenchmarkRow;

// {0} is empty. It owns its memory.
typedef struct {
    InstanceSet instances;
    BenchmarkRow *rows; // one an instance
    Arena arena;
} Benchmark;

// Reads every instance with the parameters of its row. A row of cop that has no file is built from
// its TSPLIB file. The caller frees the benchmark even after a failure.
MUST_USE bool benchmark_load(Benchmark *benchmark, const Problem *problem, const char *folder,
                             Error *error);

void benchmark_free(Benchmark *benchmark);
