// Requests to a TestServer over libcurl. Safe from many threads.
#pragma once

#include "tests/support/test_server.h"

typedef struct {
    const char *method;
    const char *path;
    const char *token;  // or NULL
    Slice body;         // sent when its data is not NULL
    const char *header; // one more, as "Name: value"; or NULL
} Call;

typedef struct {
    int status; // 0 when no reply came
    Buffer headers;
    Buffer body;
    json_t *json; // NULL unless the body is JSON
} Reply;

// A reply, and all that it holds, lives until http_forget or the end of the process.
const Reply *http_call(const TestServer *server, Call call);
const Reply *http_get(const TestServer *server, const char *token, const char *path);

// The body is formatted as by printf, and each ' in it becomes ", so that JSON reads well in C.
PRINTF_LIKE(4)
const Reply *http_post(const TestServer *server, const char *token, const char *path,
                       const char *format, ...);

void http_forget(const Reply *reply);

// Formats a string that lives until the end of the process.
PRINTF_LIKE(1) const char *text_of(const char *format, ...);

// The value at a path such as "entries.0.score", or NULL.
json_t *reply_find(const Reply *reply, const char *path);

// These end the test, showing the reply, unless the path holds a value of that type.
double reply_number(const Reply *reply, const char *path);
const char *reply_string(const Reply *reply, const char *path);
bool reply_bool(const Reply *reply, const char *path);
size_t reply_length(const Reply *reply, const char *path);

// End the test, showing the reply, unless it has this status (and its `detail` has this text).
#define expect_status(reply, status) expect_reply(reply, status, NULL, __FILE__, __LINE__)
#define expect_refusal(reply, status, text) expect_reply(reply, status, text, __FILE__, __LINE__)
const Reply *expect_reply(const Reply *reply, int status, const char *detail, const char *file,
                          int line);

// Registers a team, and returns its token.
const char *http_team(const TestServer *server, const char *name);
