// Instances, stored once by their content, and their names in competitions.
#pragma once

#include "base/instant.h"
#include "db/db.h"

typedef struct {
    const char *id;
    const char *problem;
    int n_nodes;
    bool uploaded; // stored on its own, and not only for a competition
    Slice file;
} InstanceRow;

MUST_USE bool db_add_instance(Session *session, const InstanceRow *instance, Error *error);

// Gives a NULL id if there is none.
MUST_USE bool db_instance(Session *session, const char *id, InstanceRow *instance, Error *error);

// What holds a stored instance. All are false if there is none.
typedef struct {
    bool exists;
    bool uploaded;
    bool in_opened; // in a competition that has opened
    bool in_upcoming;
} InstanceUse;

MUST_USE bool db_instance_use(Session *session, const char *id, Instant now, InstanceUse *use,
                              Error *error);

// An instance as a member of a competition.
typedef struct {
    const char *name;
    const char *id;
    int n_nodes;
    int64_t generator_seed; // or -1
    double best_known;      // or NaN
    double bound;           // or NaN
} MemberRow;

// In no particular order.
MUST_USE MemberRow *db_members(Session *session, const char *competition, int *count, Error *error);

// Gives a NULL name if there is none.
MUST_USE bool db_member(Session *session, const char *competition, const char *name,
                        MemberRow *member, Error *error);
MUST_USE bool db_count_members(Session *session, const char *competition, int64_t *count,
                               Error *error);

// Adds the member, or updates the best known score and the bound of the one with its name.
MUST_USE bool db_save_member(Session *session, const char *competition, const MemberRow *member,
                             Error *error);
MUST_USE bool db_delete_member(Session *session, const char *competition, const char *name,
                               Error *error);
