#include "tests/fuzz/conversation.h"

#include "tests/fuzz/fuzz.h"
#include "tests/support/test_server.h"
#include "tests/support/wire.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    MAX_REQUESTS = 9,
    ID_SIZE = 80,
    READ_SIZE = 1 << 14,
};

typedef struct {
    Conversation *conversation;
    char ids[MAX_REQUESTS][ID_SIZE];
    int count;
    Effects effects;
} Progress;

static void fill_in_ids(const Progress *progress, Slice text, Buffer *out) {
    for (;;) {
        Slice plain = slice_cut(&text, '$');
        buffer_append(out, plain.data, plain.size);
        if (text.size == 0) {
            return;
        }
        int index = text.data[0] - '1';
        buffer_append_text(out, index >= 0 && index < progress->count ? progress->ids[index] : "$");
        text = slice_after(text, 1);
    }
}

// The framing is libmicrohttpd's to parse, not ours, so no input may break it.
static void append_escaped(Buffer *out, Slice text, const char *after) {
    for (size_t i = 0; i < text.size; i++) {
        if ((unsigned char)text.data[i] < ' ') {
            buffer_printf(out, "%%%02x", text.data[i]);
        } else {
            buffer_append_char(out, text.data[i]);
        }
    }
    buffer_append_text(out, after);
}

static void append_header(Buffer *out, Slice header) {
    static const char *const names[] = {
        "Accept:", "Authorization:", "Idempotency-Key:", "If-None-Match:", "X-Forwarded-For:"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (slice_starts_with(header, names[i])) {
            append_escaped(out, header, "\r\n");
        }
    }
}

static const char *token_of(const Conversation *conversation, Slice caller) {
    if (slice_equals(caller, "A") || slice_equals(caller, "B")) {
        return conversation->team_tokens[caller.data[0] - 'A'];
    }
    return slice_equals(caller, "O") ? ORGANISER_TOKEN : NULL;
}

static bool format_request(const Conversation *conversation, Slice text, Buffer *out) {
    Slice line = slice_cut(&text, '\n');
    const char *token = token_of(conversation, slice_cut(&line, ' '));
    Slice method = slice_cut(&line, ' ');
    Slice path = slice_cut(&line, ' ');
    append_escaped(out, method, " ");
    append_escaped(out, path, " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n");
    append_header(out, line);
    if (token) {
        buffer_printf(out, "Authorization: Bearer %s\r\n", token);
    }
    buffer_printf(out, "Content-Length: %zu\r\n\r\n", text.size);
    buffer_append(out, text.data, text.size);
    return method.size > 0 && path.size > 0;
}

static void exchange(int port, Slice request, Buffer *reply) {
    Wire wire = wire_connect(port);
    REQUIRE(wire_send(&wire, request));
    char chunk[READ_SIZE];
    for (ssize_t got = 0; (got = TEMP_FAILURE_RETRY(recv(wire.socket, chunk, READ_SIZE, 0))) > 0;) {
        buffer_append(reply, chunk, (size_t)got);
    }
    wire_close(&wire);
}

static void remember(Progress *progress, const json_t *reply) {
    const char *id = json_string_value(json_object_get(reply, "id"));
    snprintf(progress->ids[progress->count], ID_SIZE, "%s", id ? id : "");
    const char *token = json_string_value(json_object_get(reply, "token"));
    Conversation *conversation = progress->conversation;
    char *place = conversation->team_tokens[conversation->team_tokens[0][0] != '\0'];
    if (token && !*place) {
        snprintf(place, sizeof conversation->team_tokens[0], "%s", token);
    }
}

static bool only_reads(Slice request) {
    return slice_starts_with(request, "GET ") || slice_starts_with(request, "POST /v1/check_") ||
           slice_starts_with(request, "POST /v1/describe_");
}

static void inspect_reply(Progress *progress, Slice request, Slice reply) {
    const char *blank = strstr(reply.data, "\r\n\r\n");
    long status = blank ? strtol(reply.data + strlen("HTTP/1.1 "), NULL, 10) : 0;
    if (status < 200 || status >= 500) {
        give_up("%s" PART "%s", request.data, blank ? reply.data : "no reply");
    }
    progress->effects.refused += status >= 400;
    progress->effects.changed |= status < 400 && !only_reads(request);
    size_t head_size = (size_t)(blank - reply.data) + strlen("\r\n\r\n");
    Slice body = slice_after(reply, head_size);
    if (body.size > 0 && memmem(reply.data, head_size, "json\r\n", strlen("json\r\n"))) {
        json_t *json = require_json(body);
        REQUIRE(status < 400 || json_string_length(json_object_get(json, "detail")) > 0);
        remember(progress, json);
        json_decref(json);
    }
}

Effects converse(Conversation *conversation, Slice requests) {
    Progress progress = {.conversation = conversation};
    for (; requests.size > 0 && progress.count < MAX_REQUESTS; progress.count++) {
        Buffer text = {0};
        Buffer request = {0};
        Buffer reply = {0};
        fill_in_ids(&progress, next_part(&requests), &text);
        if (format_request(conversation, buffer_slice(&text), &request)) {
            exchange(conversation->port, buffer_slice(&request), &reply);
            inspect_reply(&progress, buffer_slice(&request), buffer_slice(&reply));
        }
        buffer_free(&text);
        buffer_free(&request);
        buffer_free(&reply);
    }
    return progress.effects;
}
