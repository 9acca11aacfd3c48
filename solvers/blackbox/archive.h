// Every tour that a search has met, once each, with what the server's simulations said of it.
#pragma once

#include "solvers/framework/job.h"

typedef struct {
    int64_t samples; // 0 until it is simulated
    double score;    // the mean over those samples
    double feasible_rate;
    size_t start; // in Archive.nodes
    int length;
} Record;

// {0} is empty. Tours have ids from 0, in the order of their arrival.
typedef struct {
    int count;
    Buffer records; // Record
    Buffer nodes;   // int
    int *slots;     // a hash table of id + 1, with 0 for a free slot
    size_t slot_count;
} Archive;

// Finds the id of a tour, which is added if it is new.
MUST_USE bool archive_intern(Archive *archive, Route tour, int *id, Error *error);

// These two are valid until a tour is added.
Record *archive_record(const Archive *archive, int id);
Route archive_tour(const Archive *archive, int id);

// Has the server simulate these tours. It records nothing: pool or replace with the results.
MUST_USE bool archive_check(const Archive *archive, const Job *job, const int *ids, int count,
                            CheckOptions options, CheckResult *results, Error *error);

// Adds samples to a record's cumulative means.
void record_pool(Record *record, const CheckResult *result, int64_t samples);

// Lists, best first, up to `most` of the tours with at least `samples`. Returns how many.
int archive_best(const Archive *archive, int64_t samples, int most, int *ids);

// Simulates the tours of archive_best afresh, on common noise, and adds the winner to a Solution.
// If none scores above 0, the winner is to stay at the depot.
MUST_USE bool archive_race_best(const Archive *archive, Job *job, int64_t least_samples, int most,
                                int race_samples, Solution *winner, Error *error);

void archive_free(Archive *archive);
