#include "sim/track2/file.h"

#include "base/number.h"
#include "base/path.h"
#include "base/scan.h"
#include "sim/opswtw/tour.h"

#include <stdlib.h>

#define TOUR_PREFIX "tour"

enum {
    // More than any valid tour, so that one a little too long is refused for the node it repeats.
    TOUR_CAPACITY = 2 * OPSWTW_MAX_NODES,
};

typedef struct {
    const Track2Reading *reading;
    Scanner scanner;
    int entered_count;
    int nodes[TOUR_CAPACITY];
    bool entered[]; // by instance
} Track2Reader;

static const Instance *instance_at(const Track2Reader *reader, int index) {
    return reader->reading->instances->items[index].instance;
}

static bool has_all_it_needs(const Track2Reader *reader) {
    return reader->reading->partial && reader->entered_count == reader->reading->instances->count;
}

static bool check_tour_name(const Track2Reader *reader, const char *key, int sample, Error *error) {
    if (sample >= reader->reading->samples) {
        return fail(error, ERROR_INVALID, "%.40s: an instance must have %lld tours, and no more",
                    key, (long long)reader->reading->samples);
    }
    Slice name = slice_of(key);
    int64_t number = 0;
    return (slice_starts_with(name, TOUR_PREFIX) &&
            number_parse_int(slice_after(name, strlen(TOUR_PREFIX)), &number) &&
            number == sample + 1) ||
           fail(error, ERROR_INVALID,
                "expected " TOUR_PREFIX "%03d, found %.40s: tours must be in order", sample + 1,
                key);
}

static bool read_tour(Track2Reader *reader, Track2Tour *tour, Error *error) {
    const Track2Reading *reading = reader->reading;
    const Opswtw *instance = opswtw_of(instance_at(reader, tour->instance));
    tour->tour.nodes = reader->nodes;
    return scan_int_array(&reader->scanner, reader->nodes, TOUR_CAPACITY, &tour->tour.length,
                          error) &&
           opswtw_validate_tour(instance, tour->tour, error) &&
           (!reading->visit || reading->visit(reading->context, tour, error));
}

static bool read_tours(Track2Reader *reader, int index, Error *error) {
    if (!scan_object(&reader->scanner, error)) {
        return fail_at(error, "tours");
    }
    Track2Tour tour = {.instance = index};
    for (const char *key = NULL; scan_member(&reader->scanner, &key, error); tour.sample++) {
        if (!key) {
            return tour.sample == reader->reading->samples ||
                   fail(error, ERROR_INVALID,
                        TOUR_PREFIX "%03d is missing: an instance must have %lld tours, not %d",
                        tour.sample + 1, (long long)reader->reading->samples, tour.sample);
        }
        if (!check_tour_name(reader, key, tour.sample, error)) {
            return false;
        }
        if (!read_tour(reader, &tour, error)) {
            return fail_at(error, "%.40s", key);
        }
    }
    return false;
}

static bool check_number(Track2Reader *reader, const char *key, uint64_t expected, Error *error) {
    int64_t value = 0;
    if (!scan_int(&reader->scanner, &value, error)) {
        return fail_at(error, "%s", key);
    }
    return (uint64_t)value == expected ||
           fail(error, ERROR_INVALID, "%s must be %llu in this competition, not %lld", key,
                (unsigned long long)expected, (long long)value);
}

static bool read_instance(Track2Reader *reader, int index, Error *error) {
    bool ok = scan_object(&reader->scanner, error);
    bool has_tours = false;
    for (const char *key = NULL; ok && scan_member(&reader->scanner, &key, error);) {
        if (!key) {
            return has_tours || fail(error, ERROR_INVALID, "tours is missing");
        }
        if (strcmp(key, "nodes") == 0) {
            ok = check_number(reader, key, (uint64_t)instance_at(reader, index)->n_nodes, error);
        } else if (strcmp(key, "seed") == 0) {
            ok = check_number(reader, key, reader->reading->seed, error);
        } else if (strcmp(key, "tours") == 0) {
            ok = has_tours ? fail(error, ERROR_INVALID, "tours is given twice")
                           : read_tours(reader, index, error);
            has_tours = true;
        } else {
            ok = scan_skip(&reader->scanner, error);
        }
    }
    return false;
}

static bool read_named(Track2Reader *reader, const char *name, Error *error) {
    const InstanceSet *instances = reader->reading->instances;
    int index = instance_set_find(instances, name);
    if (index < 0) {
        return reader->reading->partial
                   ? scan_skip(&reader->scanner, error)
                   : fail(error, ERROR_INVALID, "unknown instance '%.100s'", name);
    }
    if (reader->entered[index]) {
        return fail(error, ERROR_INVALID, "%s: the instance is given twice (a duplicate key)",
                    name);
    }
    reader->entered[index] = true;
    reader->entered_count++;
    return read_instance(reader, index, error) ||
           fail_at(error, "%s", instances->items[index].name);
}

static bool read_document(Track2Reader *reader, Error *error) {
    bool ok = scan_object(&reader->scanner, error);
    for (const char *name = NULL; ok && scan_member(&reader->scanner, &name, error);) {
        if (!name) {
            return scan_end(&reader->scanner, error);
        }
        ok = read_named(reader, name, error);
        if (ok && has_all_it_needs(reader)) {
            return true;
        }
    }
    return false;
}

static bool is_json(const char *path) {
    Slice stem = path_stem(path);
    Slice extension = slice_of(stem.data + stem.size);
    return slice_equals_any_case(extension, ".json") ||
           (extension.size == 0 && !path_is_document(path));
}

// Notes in `others` the first few files that are not JSON, for a message.
static bool read_files(Track2Reader *reader, Unpacker *unpacker, Buffer *others, Error *error) {
    for (const char *path = NULL; unpack_next(unpacker, &path, error);) {
        if (!path || has_all_it_needs(reader)) {
            return true;
        }
        if (!is_json(path)) {
            if (others->size < sizeof error->message / 2) {
                buffer_printf(others, "%s%.100s", others->size ? ", " : "", path);
            }
            continue;
        }
        reader->scanner = (Scanner){.source = unpacker};
        bool ok = read_document(reader, error);
        scan_free(&reader->scanner);
        if (!ok) {
            return *path && fail_at(error, "%.100s", path);
        }
    }
    return false;
}

static bool read_upload(Track2Reader *reader, const Spool *file, Error *error) {
    const UnpackLimits limits = {TRACK2_MAX_BYTES, TRACK2_MAX_ENTRIES};
    Unpacker *unpacker = unpack_open(file, limits, error);
    Buffer others = {0};
    bool ok = unpacker && read_files(reader, unpacker, &others, error);
    if (ok && reader->entered_count == 0 && !reader->reading->partial) {
        ok = others.size
                 ? fail(error, ERROR_INVALID,
                        "the archive has no .json file with tours; it holds %s", others.data)
                 : fail(error, ERROR_INVALID, "the file has no instance and no tours");
    }
    buffer_free(&others);
    unpack_close(unpacker);
    return ok;
}

bool track2_read(const Spool *file, const Track2Reading *reading, bool *entered, Error *error) {
    size_t flags = (size_t)reading->instances->count * sizeof(bool);
    Track2Reader *reader = allocate(1, sizeof *reader + flags, error);
    if (!reader) {
        return false;
    }
    reader->reading = reading;
    bool ok = read_upload(reader, file, error);
    if (ok && entered) {
        memcpy(entered, reader->entered, flags);
    }
    free(reader);
    return ok;
}
