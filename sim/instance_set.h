// Instances by name: those of a competition, or of an upload.
#pragma once

#include "base/spool.h"
#include "sim/problem.h"

enum {
    INSTANCE_UPLOAD_MAX_BYTES = 256 << 20,  // unpacked
    INSTANCE_UPLOAD_MAX_MEMORY = 256 << 20, // once read: a matrix may take four times its text
    INSTANCE_UPLOAD_MAX_ENTRIES = 20000,
};

typedef struct {
    char *name;
    Instance *instance;
} NamedInstance;

// {0} is empty. It owns the names, and a reference to each instance.
typedef struct {
    NamedInstance *items; // in the order in which they were added
    int count;
    Buffer storage;
    json_t *indices; // by name
} InstanceSet;

// Copies the name and retains the instance. Refuses a name that the set has.
MUST_USE bool instance_set_add(InstanceSet *set, const char *name, Instance *instance,
                               Error *error);

// The index in `items`, or -1.
int instance_set_find(const InstanceSet *set, const char *name);

// Adds the instances of an upload, plain or packed, in the order of their names. In an archive a
// name is the file's stem, and `adj-NAME` is the distance matrix of NAME. A lone file is called
// `name`, as is an archive's only instance if `name` is not NULL. `parameters` are those of
// InstanceOptions.
MUST_USE bool instance_set_load(InstanceSet *set, const Problem *problem, const Spool *upload,
                                const char *name, const json_t *parameters, Error *error);

void instance_set_free(InstanceSet *set);
