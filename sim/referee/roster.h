// The named instances of a competition.
#pragma once

#include "base/arena.h"
#include "sim/problem.h"

enum {
    MAX_MEMBERS = 20000,
    MAX_MEMBER_NAME = 128, // bytes
};

typedef struct {
    const char *name;
    const char *id; // of its content
    int n_nodes;
    int64_t generator_seed; // or NO_SEED
    double best_known;      // or NaN
    double bound;           // on the expected score; or NaN
} Member;

// Gives a reference that the caller releases.
typedef Instance *MemberLoader(void *context, const Member *member, Error *error);

typedef struct {
    Member *members; // in the byte order of their names
    int count;
    MemberLoader *load;
    void *load_context;
} Roster;

void roster_sort(Roster *roster);

// The member's position, or -1.
int roster_find(const Roster *roster, const char *name);

// The same, but an unknown name is an error that shows some known ones.
MUST_USE bool roster_require(const Roster *roster, const char *name, int *position, Error *error);

// The instance at a position, which the arena keeps alive.
MUST_USE Instance *roster_instance(const Roster *roster, int position, Arena *arena, Error *error);

// Hands a reference to the arena, as arena_own does.
MUST_USE Instance *arena_own_instance(Arena *arena, Instance *instance, Error *error);

// Writes the array "instances".
void roster_emit(const Roster *roster, Buffer *out);

// A name must be safe in a URL's path and as the name of a file.
MUST_USE bool member_check_name(const char *name, Error *error);

typedef struct {
    char text[33];
} InstanceId;

// Writes the instance's canonical file into an empty buffer, and names it by a hash.
MUST_USE bool instance_identify(const Instance *instance, Buffer *file, InstanceId *id,
                                Error *error);

// A member's instance, from its canonical file. One that was generated is made again from its
// seed, because only then does it carry the generator's stream.
MUST_USE Instance *member_rebuild(const Problem *problem, const Member *member, Slice file,
                                  Error *error);
