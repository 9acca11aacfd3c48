// What the tests of competitions share: a server, two teams, and an instance with plain scores.
#pragma once

#include "sim/referee/verify.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>

#define ADMIN ORGANISER_TOKEN
#define PAST "2021-07-05T00:00:00Z"
#define FUTURE "2999-01-01T00:00:00Z"

// Nodes 2, 3 and 5 are always on time. Straight from the depot, node 4 is late half of the time.
#define PLAIN_INSTANCE                                    \
    "CUSTNO,XCOORD,YCOORD,TW_LOW,TW_HIGH,PRIZE,MAXTIME\n" \
    "1,0.0,0.0,0,1000,0.0,1000\n"                         \
    "2,10.0,0.0,0,1000,0.25,1000\n"                       \
    "3,20.0,0.0,0,1000,0.5,1000\n"                        \
    "4,100.0,0.0,0,50,1.0,1000\n"                         \
    "5,0.0,10.0,0,1000,1e-07,1000\n"

extern TestServer host;
extern const char *alice; // the token of team 1
extern const char *bob;   // and of team 2

void contest_set_up(void);
void contest_tear_down(void);

#define ContestSuite(name) TestSuite(name, .init = contest_set_up, .fini = contest_tear_down)

// In JSON given to these, each ' becomes ". A path that starts with no slash is one below
// /v1/competitions/.
const Reply *send_json(const char *method, const char *token, const char *path, const char *json);
const Reply *send_file(const char *token, const char *path, Slice file);
const Reply *get(const char *token, const char *path);
const Reply *get_ok(const char *token, const char *path);

// An opswtw competition. `rules` has the fields beyond id and problem.
const Reply *create_empty(const char *id, const char *rules);

// The same, with PLAIN_INSTANCE under each of the space-separated names.
void create(const char *id, const char *rules, const char *names);

// Requires success. `changes` has the fields.
const Reply *edit(const char *id, const char *changes);

const Reply *submit(const char *token, const char *id, const char *file);
const Reply *submit_ok(const char *token, const char *id, const char *file);
const Reply *submit_with_key(const char *token, const char *id, const char *file, const char *key);

// "/v1/submissions/ID", for a reply that is a submission.
const char *path_of(const Reply *submission);

// The board as "1 alice, 2 bob".
const char *ranking(const char *token, const char *id);

// A Track 2 file in which every episode of the space-separated instances is `tour`.
const char *track2_file(const char *names, int samples, const char *tour);

// These give ids.
const char *start_attempt(const char *token, const char *id);
const char *open_live(const char *token, const char *attempt, const char *quoted_names);

// Sends all `size` episodes to one node.
const Reply *step_all(const char *token, const char *batch, int size, int node);
const Reply *finish(const char *token, const char *attempt);

// Names and contents in turn, then NULL.
Slice zip_of(const char *const *files);

// The content of a gzipped file of up to 1 MiB.
Slice unpacked(Slice packed);

const Verdict *verify_bundle(Slice bundle);
void expect_verified(const char *id, int submissions);

// Runs the task on `count` threads at once, and gives how many got each status.
typedef const Reply *Racer(int index);
const int *race(int count, Racer *task);
