// Every tour that a search has met, once each, with what the server's simulations said of it.
#pragma once

#include "solvers/framework/job.h"

typedef struct {
    int64_t samples; // 0 until it is simulated
    double score;    // the mean over those samples
    double feasible_rate;
    size_t start; // in TourArchive.nodes
    int length;
} Record;

// {0} is empty. Tours have ids from 0, in the order of their arrival. The long prefix keeps these
// functions from replacing those of libarchive at link time.
typedef struct {
    int count;
    Buffer records; // Record
    Buffer nodes;   // int
    int *slots;     // a hash table of id + 1, with 0 for a free slot
    size_t slot_count;
} TourArchive;

// Finds the id of a tour, which is added if it is new.
MUST_USE bool tour_archive_intern(TourArchive *archive, Route tour, int *id, Error *error);

// These two are valid until a tour is added.
Record *tour_archive_record(const TourArchive *archive, int id);
Route tour_archive_tour(const TourArchive *archive, int id);

// Has the server simulate these tours. It records nothing: pool or replace with the results.
MUST_USE bool tour_archive_check(const TourArchive *archive, const Job *job, const int *ids,
                                 int count, CheckOptions options, CheckResult *results,
                                 Error *error);

// Adds samples to a record's cumulative means.
void record_pool(Record *record, const CheckResult *result, int64_t samples);

// Lists, best first, up to `most` of the tours with at least `samples`. Returns how many.
int tour_archive_best(const TourArchive *archive, int64_t samples, int most, int *ids);

// Simulates the tours of tour_archive_best afresh, on common noise, and adds the winner to a
// Solution. If none scores above 0, the winner is to stay at the depot.
MUST_USE bool tour_archive_race_best(const TourArchive *archive, Job *job, int64_t least_samples,
                                     int most, int race_samples, Solution *winner, Error *error);

void tour_archive_free(TourArchive *archive);
