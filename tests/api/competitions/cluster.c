// Three servers on one PostgreSQL, behind HAProxy with the configuration of docker/. `host` is the
// proxy.
#include "contest.h"

#include "base/digest.h"
#include "tests/support/command.h"
#include "tests/support/postgres.h"

#include <netinet/in.h>
#include <signal.h>
#include <unistd.h>

enum {
    SERVERS = 3,
    RACERS = 9,
    POLL_MICROSECONDS = 50000,
    MAX_POLLS = 2400,
};

static char postgres_folder[256];
static Outcome *postgres;
static Outcome *haproxy;
static const char *database;
static TestServer servers[SERVERS];

static void start_postgres(void) {
    postgres = shell_start(
        &host, NULL,
        text_of("exec bash " SOURCE_DIR "/tests/support/postgres.sh %s", postgres_folder));
}

// SIGQUIT stops PostgreSQL without a checkpoint, as a crash would.
static void stop(Outcome *process, int signal) {
    kill(process->pid, signal);
    tourney_wait(process);
}

static void start_server(int i) {
    static const char *flags[SERVERS][8];
    const char *wanted[] = {"--name",         text_of("s%d", i + 1), "--behind-proxy",
                            "--dead-after=5", "--drain=600",         NULL};
    server_start_on(&servers[i], database, memcpy(flags[i], wanted, sizeof wanted));
}

// HAProxy inherits a listening socket, so that no other test can take the port first.
static void start_haproxy(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    cr_assert(bind(listener, (struct sockaddr *)&address, size) == 0 &&
              listen(listener, SOMAXCONN) == 0 &&
              getsockname(listener, (struct sockaddr *)&address, &size) == 0);
    snprintf(host.url, sizeof host.url, "http://127.0.0.1:%d", ntohs(address.sin_port));
    haproxy = shell_start(&host, NULL,
                          text_of("export PATH=$PATH:/usr/sbin TOURNEY_BIND=fd@%d "
                                  "TOURNEY_S1=127.0.0.1:%d TOURNEY_S2=127.0.0.1:%d "
                                  "TOURNEY_S3=127.0.0.1:%d; exec haproxy -db -n 100 -f " SOURCE_DIR
                                  "/docker/haproxy.cfg",
                                  listener, servers[0].port, servers[1].port, servers[2].port));
    close(listener);
}

static void set_up(void) {
    scratch_create(host.folder, sizeof host.folder);
    scratch_create(postgres_folder, sizeof postgres_folder);
    start_postgres();
    database = postgres_create(postgres_folder);
}

static void start_cluster(void) {
    for (int i = 0; i < SERVERS; i++) {
        start_server(i);
    }
    start_haproxy();
    alice = http_team(&host, "alice");
    bob = http_team(&host, "bob");
}

static void tear_down(void) {
    if (haproxy) {
        stop(haproxy, SIGKILL);
    }
    for (int i = 0; i < SERVERS; i++) {
        if (servers[i].pid) {
            kill(servers[i].pid, SIGINT); // of two signals, the second ends the drain
        }
        server_stop(&servers[i]);
    }
    stop(postgres, SIGQUIT);
    scratch_remove(postgres_folder);
    scratch_remove(host.folder);
}

TestSuite(cluster, .init = set_up, .fini = tear_down);

static int holder_of(const char *id) {
    return id[1] - '1';
}

static void await_status(const TestServer *server, const char *path, int status) {
    for (int poll = 0; poll < MAX_POLLS && http_get(server, NULL, path)->status != status; poll++) {
        usleep(POLL_MICROSECONDS);
    }
    expect_status(http_get(server, NULL, path), status);
}

static void await_void(const char *token, const char *attempt) {
    const char *path = text_of("/v1/attempts/%s", attempt);
    for (int poll = 0;
         poll < MAX_POLLS && strcmp(reply_string(get_ok(token, path), "state"), "void") != 0;
         poll++) {
        usleep(POLL_MICROSECONDS);
    }
    expect_refusal(finish(token, attempt), 409, "void");
}

static const char *start_attempt_on(int server, const char *token) {
    return reply_string(http_post(&servers[server], token, "/v1/competitions/live/attempts", "{}"),
                        "id");
}

// Waits until the proxy sends to this many servers.
static void await_rotation(int count) {
    unsigned seen = 0;
    for (int poll = 0; poll < MAX_POLLS && __builtin_popcount(seen) < count; poll++) {
        const Reply *health = get(NULL, "/v1/health");
        seen |= health->status == 200 ? 1U << holder_of(reply_string(health, "server")) : 0;
        usleep(POLL_MICROSECONDS);
    }
    cr_assert_eq(__builtin_popcount(seen), count);
}

Test(cluster, a_competition_survives_a_killed_server_and_a_crash_of_the_database) {
    start_cluster();
    create("live", "'mode': 'live', 'samples': 4, 'total_quota': 1", "a b");
    create("tour", "'mode': 'tour', 'samples': 100", "a");
    const char *doomed = start_attempt_on(0, alice);
    const char *lasting = start_attempt_on(1, bob);
    const char *batch = open_live(bob, lasting, "'a'");
    expect_status(step_all(alice, open_live(alice, doomed, "'a'"), 4, 3), 200);
    expect_status(step_all(bob, batch, 4, 2), 200);
    for (int i = 0; i < SERVERS; i++) {
        submit_ok(alice, "tour", "1 4 1");
    }

    server_signal(&servers[0], SIGKILL);
    submit_ok(bob, "tour", "1 2 3 1");
    await_void(alice, doomed);
    cr_assert_eq(reply_number(get_ok(alice, "live/quota"), "total_used"), 0);

    stop(postgres, SIGQUIT);
    expect_status(step_all(bob, batch, 4, 3), 503);
    await_status(&servers[1], "/v1/health", 503);
    start_postgres();
    await_status(&servers[1], "/v1/health", 200);
    await_status(&servers[2], "/v1/health", 200);
    await_rotation(2);

    expect_status(step_all(bob, batch, 4, 3), 200);
    expect_status(step_all(bob, open_live(bob, lasting, "'b'"), 4, 2), 200);
    cr_assert_eq(reply_number(finish(bob, lasting), "score"), 0.5);
    const char *second = start_attempt(alice, "live");
    expect_status(step_all(alice, open_live(alice, second, "'a', 'b'"), 8, 2), 200);
    cr_assert_eq(reply_number(finish(alice, second), "score"), 0.25);
    cr_assert_str_eq(ranking(NULL, "live"), "1 bob, 2 alice");
    edit("live", "'closes_at': 'now'");
    edit("tour", "'closes_at': 'now'");
    expect_verified("live", 2);
    expect_verified("tour", SERVERS + 1);
}

static const Reply *submit_anywhere(int index) {
    return http_post(&servers[index % SERVERS], alice, "/v1/competitions/tour/submissions",
                     "1 4 1");
}

static const Reply *retry_anywhere(int index) {
    Call call = {"POST", "/v1/competitions/tour/submissions", bob, slice_of("1 2 1"),
                 "Idempotency-Key: k"};
    return http_call(&servers[index % SERVERS], call);
}

static const char *raced_attempt;

static const Reply *open_anywhere(int index) {
    return http_post(&servers[index % SERVERS], alice, "/v1/episodes",
                     "{'attempt': '%s', 'instances': ['a']}", raced_attempt);
}

Test(cluster, rules_and_changes_hold_across_servers) {
    start_cluster();
    create("tour", "'mode': 'tour', 'total_quota': 2", "a");
    create("live", "'mode': 'live', 'samples': 2", "a");
    const int *statuses = race(RACERS, submit_anywhere);
    cr_assert(statuses[201] == 2 && statuses[409] == RACERS - 2);
    cr_assert_eq(race(RACERS, retry_anywhere)[201], RACERS);
    raced_attempt = start_attempt(alice, "live");
    statuses = race(RACERS, open_anywhere);
    cr_assert(statuses[201] == 1 && statuses[409] == 2 && statuses[421] == 6);

    expect_status(http_post(&servers[0], ADMIN, "/v1/teams/1/token", "{}"), 201);
    edit("tour", "'closes_at': 'now'");
    for (int i = 0; i < SERVERS; i++) {
        const TestServer *server = &servers[i];
        cr_assert_eq(reply_length(http_get(server, NULL, "/v1/competitions/tour/submissions"),
                                  "submissions"),
                     3);
        expect_status(http_get(server, alice, "/v1/me"), 401);
        expect_refusal(http_post(server, bob, "/v1/competitions/tour/submissions", "1 1"), 409,
                       "closed");

        const Reply *opened =
            http_post(&host, NULL, "/v1/episodes", "{'instance': 'tour/a', 'count': 1}");
        for (int node = 2; node <= 4; node++) {
            expect_status(step_all(NULL, reply_string(opened, "id"), 1, node), 200);
        }
    }
    const char *twin = text_of(BIN_DIR "/tourneyd --port 0 --name s1 --db '%s'", database);
    expect_failure(tourney_wait(shell_start(&host, NULL, twin)), 1,
                   "another tourneyd has the name s1");
}

Test(cluster, a_draining_server_plays_its_attempts_to_the_end_and_starts_no_more) {
    start_cluster();
    create("live", "'mode': 'live', 'samples': 2", "a");
    const char *attempt = start_attempt_on(0, alice);
    kill(servers[0].pid, SIGTERM);
    await_status(&servers[0], "/v1/health", 503);
    expect_refusal(http_post(&servers[0], bob, "/v1/competitions/live/attempts", "{}"), 503,
                   "stopping");
    for (int poll = 0;
         poll < MAX_POLLS && !strstr(file_content(haproxy->err_path).data, "s1 is DOWN"); poll++) {
        usleep(POLL_MICROSECONDS);
    }
    for (int i = 0; i < SERVERS; i++) {
        cr_assert_neq(holder_of(start_attempt(bob, "live")), 0);
    }
    expect_status(step_all(alice, open_live(alice, attempt, "'a'"), 2, 3), 200);
    cr_assert_eq(reply_number(finish(alice, attempt), "score"), 0.5);
    cr_assert_eq(server_signal(&servers[0], 0), 0);
}

static const char *everything(const TestServer *server) {
    static const char *const paths[] = {"/v1/teams",
                                        "/v1/audit",
                                        "/v1/submissions/1",
                                        "/v1/submissions/1/file",
                                        "/v1/competitions/tour/leaderboard?format=csv",
                                        "/v1/competitions/tour/instances/a"};
    const char *all = "";
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const Reply *reply = expect_status(http_get(server, ADMIN, paths[i]), 200);
        all = text_of("%s%s\n", all, digest_of(buffer_slice(&reply->body)).text);
    }
    return all;
}

Test(cluster, a_sqlite_database_moves_to_postgres_whole) {
    TestServer shell = host;
    server_start(&host, NULL);
    alice = http_team(&host, "алиса");
    create("tour", "'mode': 'tour', 'samples': 100", "a");
    submit_ok(alice, "tour", "1 4 1");
    const char *before = everything(&host);
    cr_assert_eq(server_signal(&host, SIGTERM), 0);
    const char *move = text_of(BIN_DIR "/tourneyd --restore %s --db '%s'", host.database, database);
    expect_exit(tourney_wait(shell_start(&shell, NULL, move)), 0);
    expect_failure(tourney_wait(shell_start(&shell, NULL, move)), 1, "overwrites nothing");
    server_stop(&host);
    host = shell;
    start_server(0);
    cr_assert_str_eq(everything(&servers[0]), before);
    cr_assert_eq(
        reply_number(http_post(&servers[0], alice, "/v1/competitions/tour/submissions", "1 1"),
                     "id"),
        2);
}
