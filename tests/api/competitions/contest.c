#include "contest.h"

#include "base/pack.h"
#include "base/text.h"
#include "base/unpack.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    STATUS_COUNT = 600,
};

TestServer host;
const char *alice;
const char *bob;

void contest_set_up(void) {
    server_start(&host, NULL);
    alice = http_team(&host, "alice");
    bob = http_team(&host, "bob");
}

void contest_tear_down(void) {
    server_stop(&host);
}

static const char *full_path(const char *path) {
    return *path == '/' ? path : text_of("/v1/competitions/%s", path);
}

static Slice double_quoted(const char *json) {
    char *copy = keep(strdup(json));
    for (char *quote = strchr(copy, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    return slice_of(copy);
}

const Reply *send_json(const char *method, const char *token, const char *path, const char *json) {
    Slice body = json ? double_quoted(json) : (Slice){0};
    return http_call(&host, (Call){method, full_path(path), token, body, NULL});
}

const Reply *send_file(const char *token, const char *path, Slice file) {
    return http_call(&host, (Call){"POST", full_path(path), token, file, NULL});
}

const Reply *get(const char *token, const char *path) {
    return http_get(&host, token, full_path(path));
}

const Reply *get_ok(const char *token, const char *path) {
    return expect_status(get(token, path), 200);
}

const Reply *create_empty(const char *id, const char *rules) {
    return http_post(&host, ADMIN, "/v1/competitions", "{'id': '%s', 'problem': 'opswtw', %s}", id,
                     rules);
}

void create(const char *id, const char *rules, const char *names) {
    expect_status(create_empty(id, rules), 201);
    for (Slice rest = slice_of(names), name; words_next(&rest, &name);) {
        const char *path = text_of("%s/instances?name=%.*s", id, SHOWN(name));
        expect_status(send_file(ADMIN, path, slice_of(PLAIN_INSTANCE)), 201);
    }
}

const Reply *edit(const char *id, const char *changes) {
    return expect_status(send_json("PATCH", ADMIN, id, text_of("{%s}", changes)), 200);
}

const Reply *submit_with_key(const char *token, const char *id, const char *file, const char *key) {
    const char *header = key ? text_of("Idempotency-Key: %s", key) : NULL;
    const char *path = text_of("/v1/competitions/%s/submissions", id);
    return http_call(&host, (Call){"POST", path, token, double_quoted(file), header});
}

const Reply *submit(const char *token, const char *id, const char *file) {
    return submit_with_key(token, id, file, NULL);
}

const Reply *submit_ok(const char *token, const char *id, const char *file) {
    return expect_status(submit(token, id, file), 201);
}

const char *path_of(const Reply *submission) {
    return text_of("/v1/submissions/%.0f", reply_number(submission, "id"));
}

static const char *kept_text(Buffer *buffer) {
    buffer_append_text(buffer, "");
    return keep(buffer->data);
}

const char *ranking(const char *token, const char *id) {
    const Reply *board = get_ok(token, text_of("%s/leaderboard", id));
    Buffer text = {0};
    for (size_t i = 0; i < reply_length(board, "entries"); i++) {
        buffer_printf(&text, "%s%.0f %s", i ? ", " : "",
                      reply_number(board, text_of("entries.%zu.rank", i)),
                      reply_string(board, text_of("entries.%zu.team", i)));
    }
    return kept_text(&text);
}

const char *track2_file(const char *names, int samples, const char *tour) {
    Buffer file = {0};
    for (Slice rest = slice_of(names), name; words_next(&rest, &name);) {
        buffer_printf(&file, "%s\"%.*s\": {\"tours\": {", file.size ? ", " : "{", SHOWN(name));
        for (int i = 1; i <= samples; i++) {
            buffer_printf(&file, "\"tour%03d\": %s%s", i, tour, i < samples ? ", " : "}}");
        }
    }
    buffer_append_char(&file, '}');
    return kept_text(&file);
}

const char *start_attempt(const char *token, const char *id) {
    return reply_string(
        expect_status(send_json("POST", token, text_of("%s/attempts", id), ""), 201), "id");
}

const char *open_live(const char *token, const char *attempt, const char *quoted_names) {
    const Reply *reply = http_post(&host, token, "/v1/episodes",
                                   "{'attempt': '%s', 'instances': [%s]}", attempt, quoted_names);
    return reply_string(expect_status(reply, 201), "id");
}

const Reply *step_all(const char *token, const char *batch, int size, int node) {
    Buffer nodes = {0};
    for (int i = 0; i < size; i++) {
        buffer_printf(&nodes, "%s%d", i ? "," : "", node);
    }
    return http_post(&host, token, text_of("/v1/episodes/%s/step", batch), "{'nodes': [%s]}",
                     kept_text(&nodes));
}

const Reply *finish(const char *token, const char *attempt) {
    return send_json("POST", token, text_of("/v1/attempts/%s/finish", attempt), "");
}

Slice zip_of(const char *const *files) {
    Spool spool = {0};
    Error error;
    ZipWriter *zip = zip_create(&spool, &error);
    for (; *files; files += 2) {
        cr_assert(zip_add(zip, files[0], slice_of(files[1]), &error));
    }
    cr_assert(zip_finish(zip, true, &error));
    return (Slice){keep(spool.memory.data), spool.size};
}

Slice unpacked(Slice packed) {
    const Spool spool = {.memory = {(char *)packed.data, packed.size}, .size = packed.size};
    Error error;
    Unpacker *unpacker = unpack_open(&spool, (UnpackLimits){1 << 20, 1}, &error);
    const char *path = NULL;
    Buffer content = {0};
    cr_assert(unpack_next(unpacker, &path, &error) && unpack_read_all(unpacker, &content, &error));
    unpack_close(unpacker);
    return (Slice){keep(content.data), content.size};
}

const Verdict *verify_bundle(Slice bundle) {
    const char *path = text_of("%s/bundle.zip", host.folder);
    Verdict *verdict = keep(calloc(1, sizeof *verdict));
    Error error;
    cr_assert(slice_write_file(bundle, path, &error));
    cr_assert(bundle_verify(path, 1, verdict, &error), "%s", error.message);
    buffer_append_text(&verdict->differences, "");
    return verdict;
}

void expect_verified(const char *id, int submissions) {
    const Verdict *verdict =
        verify_bundle(buffer_slice(&get_ok(ADMIN, text_of("%s/export", id))->body));
    cr_assert_str_empty(verdict->differences.data);
    cr_assert_eq(verdict->recomputed, submissions);
}

typedef struct {
    pthread_t thread;
    pthread_barrier_t *start;
    Racer *task;
    int index;
    int status;
} Runner;

static void *run(void *argument) {
    Runner *runner = argument;
    pthread_barrier_wait(runner->start);
    runner->status = runner->task(runner->index)->status;
    return NULL;
}

const int *race(int count, Racer *task) {
    Runner *runners = keep(calloc((size_t)count, sizeof *runners));
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, (unsigned)count);
    for (int i = 0; i < count; i++) {
        runners[i] = (Runner){.start = &start, .task = task, .index = i};
        cr_assert_eq(pthread_create(&runners[i].thread, NULL, run, &runners[i]), 0);
    }
    int *statuses = keep(calloc(STATUS_COUNT, sizeof *statuses));
    for (int i = 0; i < count; i++) {
        pthread_join(runners[i].thread, NULL);
        statuses[runners[i].status]++;
    }
    pthread_barrier_destroy(&start);
    return statuses;
}
