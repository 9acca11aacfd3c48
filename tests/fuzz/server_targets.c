// tourneyd: its flags, and its handlers. The server runs in this process, on a free loopback port
// and a scratch database, and each input finds it in the same state.
#include "server/api/dispatch.h"
#include "tests/fuzz/conversation.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/http.h"

#include <signal.h>
#include <stdlib.h>

// A blank line separates the conversations of these files.
#define SETUP_FILE SOURCE_DIR "/tests/fuzz/setup.txt"
#define SEEDS_FILE SOURCE_DIR "/tests/fuzz/requests.txt"

enum {
    MAX_ARGUMENTS = 16,
};

static void seed_flags(void) {
    add_text_seed("--bind ::1 --port=0 --db x.db --threads 2 --behind-proxy --name s1 -h");
}

static void run_flags(Slice input) {
    char *arguments[MAX_ARGUMENTS] = {"tourneyd"};
    int count = 1;
    for (char *rest = (char *)string_of(input); rest && count < MAX_ARGUMENTS;) {
        arguments[count++] = strsep(&rest, " ");
    }
    Options options;
    Error error = {0};
    if (accepted(options_parse(count, arguments, &options, &error), &error)) {
        REQUIRE(options.port >= 0 && options.port <= UINT16_MAX && options.threads > 0);
    }
}

static App app;
static Transport *transport;
static Conversation conversation;
static Slice prepared_database;

// Takes the next conversation off the text of a file.
static bool next_conversation(Slice *rest, Slice *requests) {
    const char *end = strstr(rest->data, "\n\n");
    *requests = (Slice){rest->data, end ? (size_t)(end - rest->data) : rest->size};
    *rest = slice_after(*rest, requests->size + (end ? 2 : 0));
    return requests->size > 0;
}

static void start_server(Slice database) {
    char *arguments[] = {"tourneyd", "--threads=1", "--behind-proxy", "--db",
                         (char *)scratch_write("tourney.db", database)};
    Options options;
    Error error;
    expect_ok(options_parse(COUNT_OF(arguments), arguments, &options, &error) &&
                  app_open(&app, &options, &error),
              &error);
    const TransportSettings settings = {"127.0.0.1", 0, options.threads, options.timeout,
                                        options.behind_proxy};
    transport = transport_start(&settings, dispatch_hooks(&app), &error);
    expect_ok(transport, &error);
    conversation.port = transport_port(transport);
}

static void stop_server(void) {
    transport_stop(transport);
    app_close(&app);
}

static void prepare_server(void) {
    setenv("TOURNEY_ADMIN_TOKEN", ORGANISER_TOKEN, 1);
    signal(SIGPIPE, SIG_IGN);
    start_server(slice_of(""));
    for (Slice rest = file_content(SETUP_FILE), requests; next_conversation(&rest, &requests);) {
        REQUIRE(converse(&conversation, requests).refused == 0);
    }
    stop_server();
    prepared_database = file_content(text_of("%s/tourney.db", scratch_folder()));
    start_server(prepared_database);
}

// Returns how many requests were refused.
static int play(Slice requests) {
    if (!transport) {
        prepare_server();
    }
    Effects effects = converse(&conversation, requests);
    if (effects.changed) {
        stop_server();
        start_server(prepared_database);
    }
    return effects.refused;
}

// A seed that the server has come to refuse would reach no further than its first check.
static void seed_requests(void) {
    for (Slice rest = file_content(SEEDS_FILE), requests; next_conversation(&rest, &requests);) {
        if (play(requests) > 0) {
            give_up("a request of this seed was refused:\n%.*s", (int)requests.size, requests.data);
        }
        add_seed(requests);
    }
}

static void run_requests(Slice input) {
    if (!asks_for_long_work(input)) {
        play(input);
    }
}

const FuzzTarget server_targets[] = {
    {"flags", seed_flags, run_flags},
    {"requests", seed_requests, run_requests},
    {0},
};
