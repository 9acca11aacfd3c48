#include "solvers/blackbox/tour_archive.h"

#include <stdlib.h>

enum {
    FIRST_SLOT_COUNT = 1024,
};

Record *tour_archive_record(const TourArchive *archive, int id) {
    return (Record *)archive->records.data + id;
}

Route tour_archive_tour(const TourArchive *archive, int id) {
    const Record *record = tour_archive_record(archive, id);
    return (Route){(const int *)archive->nodes.data + record->start, record->length};
}

static size_t hash_of(Route tour) {
    uint64_t hash = 0;
    for (int i = 0; i < tour.length; i++) {
        hash = (hash + (uint64_t)tour.nodes[i]) * 0x9e3779b97f4a7c15ULL;
    }
    return hash >> 32;
}

static bool same_tour(Route a, Route b) {
    return a.length == b.length && memcmp(a.nodes, b.nodes, (size_t)a.length * sizeof(int)) == 0;
}

// The slot that holds the tour, or the free one where it belongs.
static int *slot_of(const TourArchive *archive, Route tour) {
    for (size_t at = hash_of(tour);; at++) {
        int *slot = &archive->slots[at & (archive->slot_count - 1)];
        if (!*slot || same_tour(tour_archive_tour(archive, *slot - 1), tour)) {
            return slot;
        }
    }
}

static bool grow_table(TourArchive *archive, Error *error) {
    size_t slot_count = archive->slot_count ? 4 * archive->slot_count : FIRST_SLOT_COUNT;
    int *slots = allocate(slot_count, sizeof *slots, error);
    if (!slots) {
        return false;
    }
    free(archive->slots);
    archive->slots = slots;
    archive->slot_count = slot_count;
    for (int id = 0; id < archive->count; id++) {
        *slot_of(archive, tour_archive_tour(archive, id)) = id + 1;
    }
    return true;
}

bool tour_archive_intern(TourArchive *archive, Route tour, int *id, Error *error) {
    if (2 * (size_t)archive->count >= archive->slot_count && !grow_table(archive, error)) {
        return false;
    }
    int *slot = slot_of(archive, tour);
    if (!*slot) {
        Record record = {.start = archive->nodes.size / sizeof(int), .length = tour.length};
        buffer_append(&archive->records, &record, sizeof record);
        buffer_append(&archive->nodes, tour.nodes, (size_t)tour.length * sizeof(int));
        if (!buffer_check(&archive->records, error) || !buffer_check(&archive->nodes, error)) {
            return false;
        }
        *slot = ++archive->count;
    }
    *id = *slot - 1;
    return true;
}

bool tour_archive_check(const TourArchive *archive, const Job *job, const int *ids, int count,
                        CheckOptions options, CheckResult *results, Error *error) {
    Route *tours = allocate((size_t)count, sizeof *tours, error);
    if (!tours) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        tours[i] = tour_archive_tour(archive, ids[i]);
    }
    bool ok = job_check(job, tours, (size_t)count, options, results, error);
    free(tours);
    return ok;
}

void record_pool(Record *record, const CheckResult *result, int64_t samples) {
    record->samples += samples;
    double share = (double)samples / (double)record->samples;
    record->score += share * (result->score - record->score);
    record->feasible_rate += share * (result->feasible_rate - record->feasible_rate);
}

int tour_archive_best(const TourArchive *archive, int64_t samples, int most, int *ids) {
    int count = 0;
    for (int id = 0; id < archive->count; id++) {
        const Record *record = tour_archive_record(archive, id);
        if (record->samples < samples) {
            continue;
        }
        int place = count;
        while (place > 0 && tour_archive_record(archive, ids[place - 1])->score < record->score) {
            place--;
        }
        if (place < most) {
            count += count < most;
            memmove(ids + place + 1, ids + place, (size_t)(count - 1 - place) * sizeof *ids);
            ids[place] = id;
        }
    }
    return count;
}

bool tour_archive_race_best(const TourArchive *archive, Job *job, int64_t least_samples, int most,
                            int race_samples, Solution *winner, Error *error) {
    int *ids = allocate((size_t)most, sizeof *ids, error);
    CheckResult *results = ids ? allocate((size_t)most, sizeof *results, error) : NULL;
    int count = results ? tour_archive_best(archive, least_samples, most, ids) : 0;
    CheckOptions options = {race_samples, pcg32_next(&job->rng)};
    bool ok = results && tour_archive_check(archive, job, ids, count, options, results, error);
    Route best = {(const int[]){1, 1}, 2};
    double best_score = 0;
    for (int i = 0; ok && i < count; i++) {
        if (results[i].score > best_score) {
            best_score = results[i].score;
            best = tour_archive_tour(archive, ids[i]);
        }
    }
    free(ids);
    free(results);
    return ok && solution_add_route(winner, best, error);
}

void tour_archive_free(TourArchive *archive) {
    buffer_free(&archive->records);
    buffer_free(&archive->nodes);
    free(archive->slots);
    *archive = (TourArchive){0};
}
