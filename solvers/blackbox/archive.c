#include "solvers/blackbox/archive.h"

#include <stdlib.h>

enum {
    FIRST_SLOT_COUNT = 1024,
};

Record *archive_record(const Archive *archive, int id) {
    return (Record *)archive->records.data + id;
}

Route archive_tour(const Archive *archive, int id) {
    const Record *record = archive_record(archive, id);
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
static int *slot_of(const Archive *archive, Route tour) {
    for (size_t at = hash_of(tour);; at++) {
        int *slot = &archive->slots[at & (archive->slot_count - 1)];
        if (!*slot || same_tour(archive_tour(archive, *slot - 1), tour)) {
            return slot;
        }
    }
}

static bool grow_table(Archive *archive, Error *error) {
    size_t slot_count = archive->slot_count ? 4 * archive->slot_count : FIRST_SLOT_COUNT;
    int *slots = allocate(slot_count, sizeof *slots, error);
    if (!slots) {
        return false;
    }
    free(archive->slots);
    archive->slots = slots;
    archive->slot_count = slot_count;
    for (int id = 0; id < archive->count; id++) {
        *slot_of(archive, archive_tour(archive, id)) = id + 1;
    }
    return true;
}

bool archive_intern(Archive *archive, Route tour, int *id, Error *error) {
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

bool archive_check(const Archive *archive, const Job *job, const int *ids, int count,
                   CheckOptions options, CheckResult *results, Error *error) {
    Route *tours = allocate((size_t)count, sizeof *tours, error);
    if (!tours) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        tours[i] = archive_tour(archive, ids[i]);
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

int archive_best(const Archive *archive, int64_t samples, int most, int *ids) {
    int count = 0;
    for (int id = 0; id < archive->count; id++) {
        const Record *record = archive_record(archive, id);
        if (record->samples < samples) {
            continue;
        }
        int place = count;
        while (place > 0 && archive_record(archive, ids[place - 1])->score < record->score) {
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

bool archive_race_best(const Archive *archive, Job *job, int64_t least_samples, int most,
                       int race_samples, Solution *winner, Error *error) {
    int *ids = allocate((size_t)most, sizeof *ids, error);
    CheckResult *results = ids ? allocate((size_t)most, sizeof *results, error) : NULL;
    int count = results ? archive_best(archive, least_samples, most, ids) : 0;
    CheckOptions options = {race_samples, pcg32_next(&job->rng)};
    bool ok = results && archive_check(archive, job, ids, count, options, results, error);
    Route best = {(const int[]){1, 1}, 2};
    double best_score = 0;
    for (int i = 0; ok && i < count; i++) {
        if (results[i].score > best_score) {
            best_score = results[i].score;
            best = archive_tour(archive, ids[i]);
        }
    }
    free(ids);
    free(results);
    return ok && solution_add_route(winner, best, error);
}

void archive_free(Archive *archive) {
    buffer_free(&archive->records);
    buffer_free(&archive->nodes);
    free(archive->slots);
    *archive = (Archive){0};
}
