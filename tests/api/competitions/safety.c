// Races, crashes and a full disk.
#include "contest.h"

#include "sim/random/pcg32.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    RACERS = 12,
    CRASHES = 100,
    WRITERS = 3,
    MAX_CRASH_DELAY_US = 20000,
    MAX_ACKNOWLEDGED = 100000,
};

ContestSuite(safety);

static const char *attempt;
static const char *batch;

static const Reply *submit_once(int index) {
    (void)index;
    return submit(alice, "c", "1 4 1");
}

static const Reply *retry_once(int index) {
    (void)index;
    return submit_with_key(bob, "c", "1 4 1", "same");
}

Test(safety, racing_submissions_cannot_beat_a_quota_or_a_key) {
    create("c", "'mode': 'tour', 'samples': 200000, 'daily_quota': 3", "a");
    const int *statuses = race(RACERS, submit_once);
    cr_assert(statuses[201] == 3 && statuses[429] == RACERS - 3);
    cr_assert_eq(race(RACERS, retry_once)[201], RACERS);
    cr_assert_eq(reply_length(get_ok(NULL, "c/submissions"), "submissions"), 4);
}

static const Reply *submit_until_closed(int index) {
    if (index == 0) {
        submit_ok(bob, "c", "1 1");
        return edit("c", "'closes_at': 'now'");
    }
    const Reply *reply = submit_once(index);
    while (reply->status == 201) {
        reply = submit_once(index);
    }
    return reply;
}

static Instant instant_at(const Reply *reply, const char *path) {
    Instant instant = 0;
    Error error;
    cr_assert(instant_parse(reply_string(reply, path), &instant, &error));
    return instant;
}

Test(safety, racing_submissions_cannot_beat_the_deadline) {
    create("c", "'mode': 'tour', 'samples': 200000", "a");
    cr_assert_eq(race(RACERS, submit_until_closed)[409], RACERS - 1);
    Instant close = instant_at(get_ok(NULL, "c"), "closes_at");
    const Reply *list = get_ok(NULL, "c/submissions?limit=1000");
    for (size_t i = 0; i < reply_length(list, "submissions"); i++) {
        cr_assert_lt(instant_at(list, text_of("submissions.%zu.submitted_at", i)), close);
    }
}

static const Reply *start_once(int index) {
    (void)index;
    return send_json("POST", bob, "c/attempts", "");
}

static const Reply *open_once(int index) {
    (void)index;
    return http_post(&host, alice, "/v1/episodes", "{'attempt': '%s', 'instances': ['b']}",
                     attempt);
}

// Half of the racers finish, and each of the others steps one episode of its own to node 3.
static const Reply *step_or_finish(int index) {
    char nodes[] = "0,0,0,0,0,0";
    nodes[index - index % 2] = '3';
    return index % 2 ? finish(alice, attempt)
                     : http_post(&host, alice, text_of("/v1/episodes/%s/step", batch),
                                 "{'nodes': [%s]}", nodes);
}

Test(safety, racing_requests_open_once_finish_once_and_lose_no_step) {
    create("c", "'mode': 'live', 'samples': 6, 'total_quota': 2", "a b");
    cr_assert_eq(race(RACERS, start_once)[201], 2);
    attempt = start_attempt(alice, "c");
    const int *opened = race(RACERS, open_once);
    cr_assert(opened[201] == 1 && opened[409] == RACERS - 1);
    batch = open_live(alice, attempt, "'a'");
    const int *statuses = race(RACERS, step_or_finish);
    cr_assert_eq(statuses[201], RACERS / 2);
    cr_assert_eq(reply_length(get_ok(NULL, "c/submissions"), "submissions"), 1);
    cr_assert_eq(reply_number(get_ok(NULL, "/v1/submissions/1"), "instances.0.score"),
                 0.5 * statuses[200] / 6);
}

static int next_key[WRITERS];
static atomic_int acknowledged_by[MAX_ACKNOWLEDGED]; // by submission id: the writer, from 1
static unsigned crash_delay;

// A request that got no reply is sent again after the restart, under the same key.
static const Reply *write_next(int writer) {
    const char *key = text_of("%d-%d", writer, next_key[writer]);
    const Reply *reply = submit_with_key(alice, "c", text_of("1 %d 1", 2 + writer), key);
    if (reply->status == 201 && reply->json) {
        next_key[writer]++;
        if (atomic_exchange(&acknowledged_by[(int)reply_number(reply, "id")], writer + 1) != 0) {
            give_up("an id was given twice, so its first submission was lost");
        }
    }
    return reply;
}

static const Reply *write_or_kill(int index) {
    static const Reply none = {0};
    if (index == WRITERS) {
        usleep(crash_delay);
        server_signal(&host, SIGKILL);
        return &none;
    }
    const Reply *reply = write_next(index);
    while (reply->status == 201) {
        reply = write_next(index);
    }
    return reply;
}

Test(safety, a_hundred_kills_lose_nothing_acknowledged_and_charge_nothing_twice) {
    create("c", "'mode': 'tour'", "a");
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int crash = 0; crash < CRASHES; crash++) {
        crash_delay = (unsigned)pcg32_below(&rng, MAX_CRASH_DELAY_US);
        cr_assert_eq(race(WRITERS + 1, write_or_kill)[0], WRITERS + 1);
        server_restart(&host);
        expect_status(write_next(crash % WRITERS), 201);
    }
    int total = 0;
    for (int writer = 0; writer < WRITERS; writer++) {
        expect_status(write_next(writer), 201);
        total += next_key[writer];
    }
    static const double scores[] = {0.25, 0.5, 0};
    for (int id = 1; id <= total; id++) {
        cr_assert_gt(acknowledged_by[id], 0);
        cr_assert_float_eq(reply_number(get_ok(NULL, text_of("/v1/submissions/%d", id)), "score"),
                           scores[acknowledged_by[id] - 1], 1e-12);
    }
    cr_assert_eq(reply_number(get_ok(alice, "c/quota"), "total_used"), total);
    expect_verified("c", total);
}

static void limit_file_size(rlim_t bytes) {
    cr_assert_eq(prlimit(host.pid, RLIMIT_FSIZE, &(struct rlimit){bytes, RLIM_INFINITY}, NULL), 0);
}

Test(safety, a_full_disk_is_an_error_that_harms_and_charges_nothing) {
    if (host.owns_postgres) {
        cr_skip_test("the limit on file size reaches only SQLite");
    }
    create("c", "'mode': 'tour', 'total_quota': 2", "a");
    create("live", "'mode': 'live', 'samples': 2", "a");
    submit_ok(alice, "c", "1 2 1");
    attempt = start_attempt(alice, "live");
    step_all(alice, open_live(alice, attempt, "'a'"), 2, 3);
    struct stat log;
    cr_assert_eq(stat(text_of("%s-wal", host.database), &log), 0);
    limit_file_size((rlim_t)log.st_size + 20000); // room for a part of a submission
    expect_refusal(submit(alice, "c", "1 3 1"), 507, "disk is full");
    expect_status(submit(alice, "c", text_of("1 3 1%*s", 2 << 20, "")), 507);
    expect_status(finish(alice, attempt), 507);
    cr_assert_str_eq(ranking(NULL, "c"), "1 alice");
    limit_file_size(RLIM_INFINITY);
    submit_ok(alice, "c", "1 3 1");
    cr_assert_eq(reply_number(finish(alice, attempt), "score"), 0.5);
    server_signal(&host, SIGKILL);
    server_restart(&host);
    expect_verified("c", 2);
}
