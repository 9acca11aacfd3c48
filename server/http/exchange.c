#include "base/digest.h"
#include "base/emit.h"
#include "base/fields.h"
#include "server/http/exchange_state.h"

#include <stdio.h>

enum {
    FILE_CHUNK = 1 << 16,
};

const char *exchange_method(const Exchange *exchange) {
    return exchange->method;
}

const char *exchange_path(const Exchange *exchange) {
    return exchange->path;
}

const char *exchange_header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->peer->connection, MHD_HEADER_KIND, name);
}

const char *exchange_query(const Exchange *exchange, const char *name) {
    const char *value = NULL;
    if (MHD_lookup_connection_value_n(exchange->peer->connection, MHD_GET_ARGUMENT_KIND, name,
                                      strlen(name), &value, NULL) == MHD_NO) {
        return NULL;
    }
    return value ? value : "";
}

typedef struct {
    const Exchange *exchange;
    const char *known;
    Error *error;
    bool ok;
} QueryCheck;

static enum MHD_Result check_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                       size_t name_size, const char *value, size_t value_size) {
    (void)kind;
    QueryCheck *check = context;
    if (name_size == 0 && value_size == 0) {
        return MHD_YES; // a stray &
    }
    if (strlen(name) != name_size || !fields_list_has(check->known, name)) {
        check->ok = fail(check->error, ERROR_MALFORMED,
                         "unknown query parameter \"%.64s\" (known here: %s)", name,
                         *check->known ? check->known : "none");
    } else if (value && strlen(value) != value_size) {
        check->ok = fail(check->error, ERROR_MALFORMED, "%s: the value holds a NUL", name);
    } else if (value && value != exchange_query(check->exchange, name)) {
        check->ok = fail(check->error, ERROR_MALFORMED, "%s: the parameter is repeated", name);
    }
    return check->ok ? MHD_YES : MHD_NO;
}

bool exchange_check_query(const Exchange *exchange, const char *known, Error *error) {
    QueryCheck check = {exchange, known, error, true};
    MHD_get_connection_values_n(exchange->peer->connection, MHD_GET_ARGUMENT_KIND, check_parameter,
                                &check);
    return check.ok;
}

const char *exchange_client_address(const Exchange *exchange) {
    return exchange->forwarded_address[0] ? exchange->forwarded_address : exchange->peer->address;
}

int64_t exchange_received_at(const Exchange *exchange) {
    return exchange->received_at;
}

Spool *exchange_body(Exchange *exchange) {
    return &exchange->body;
}

bool exchange_moves_to(Exchange *exchange, Lane lane) {
    if (lane <= exchange->lane) {
        return false;
    }
    exchange->wanted_lane = lane;
    return true;
}

Lane exchange_lane(const Exchange *exchange) {
    return exchange->lane;
}

Buffer *exchange_reply(Exchange *exchange, int status, const char *content_type) {
    exchange->status = status;
    exchange->content_type = content_type;
    spool_free(&exchange->reply);
    return &exchange->reply.memory;
}

void exchange_tag_reply(Exchange *exchange) {
    char tag[40];
    snprintf(tag, sizeof tag, "\"%.32s\"", digest_of(buffer_slice(&exchange->reply.memory)).text);
    // The header may list several tags, and a proxy that compresses may have marked ours as weak.
    const char *held = exchange_header(exchange, "If-None-Match");
    if (held && (strstr(held, tag) || strcmp(held, "*") == 0)) {
        exchange_reply(exchange, 304, exchange->content_type);
    }
    exchange_add_header(exchange, "ETag", tag);
    exchange_add_header(exchange, "Cache-Control", "private, no-cache");
}

void exchange_reply_spool(Exchange *exchange, int status, const char *content_type, Spool *body) {
    exchange_reply(exchange, status, content_type);
    exchange->reply = *body;
    *body = (Spool){0};
}

void exchange_reply_error(Exchange *exchange, const Error *error) {
    buffer_clear(&exchange->headers);
    if (error->retry_after > 0 || error->kind == ERROR_BUSY) {
        char seconds[16];
        snprintf(seconds, sizeof seconds, "%d", error->retry_after > 0 ? error->retry_after : 1);
        exchange_add_header(exchange, "Retry-After", seconds);
    }
    if (error->kind == ERROR_UNAUTHENTICATED) {
        exchange_add_header(exchange, "WWW-Authenticate", "Bearer");
    }
    Buffer *out = exchange_reply(exchange, (int)error->kind, "application/problem+json");
    emit_object(out, NULL);
    emit_string(out, "type", "about:blank");
    emit_string(out, "title", MHD_get_reason_phrase_for(error->kind));
    emit_int(out, "status", error->kind);
    emit_string(out, "detail", error->message);
    emit_object_end(out);
}

void exchange_add_header(Exchange *exchange, const char *name, const char *value) {
    buffer_append(&exchange->headers, name, strlen(name) + 1);
    for (; *value; value++) {
        if ((unsigned char)*value >= ' ' && *value != 0x7f) {
            buffer_append_char(&exchange->headers, *value);
        }
    }
    buffer_append_char(&exchange->headers, '\0');
}

size_t exchange_reply_size(const Exchange *exchange) {
    return exchange->reply.on_disk ? exchange->reply.size : exchange->reply.memory.size;
}

static ssize_t read_reply(void *spool, uint64_t offset, char *into, size_t size) {
    size_t got = 0;
    Error error;
    return spool_read(spool, offset, into, size, &got, &error) ? (ssize_t)got
                                                               : MHD_CONTENT_READER_END_WITH_ERROR;
}

enum MHD_Result exchange_send(Exchange *exchange) {
    Error error;
    if (!buffer_check(&exchange->reply.memory, &error) ||
        !buffer_check(&exchange->headers, &error)) {
        exchange_reply_error(exchange, &error);
    }
    size_t size = exchange_reply_size(exchange);
    struct MHD_Response *response =
        exchange->reply.on_disk ? MHD_create_response_from_callback(size, FILE_CHUNK, read_reply,
                                                                    &exchange->reply, NULL)
                                : MHD_create_response_from_buffer(size, exchange->reply.memory.data,
                                                                  MHD_RESPMEM_PERSISTENT);
    if (!response) {
        return MHD_NO;
    }
    if (exchange->content_type) {
        MHD_add_response_header(response, "Content-Type", exchange->content_type);
    }
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    for (size_t at = 0; at < exchange->headers.size;) {
        const char *name = exchange->headers.data + at;
        const char *value = name + strlen(name) + 1;
        MHD_add_response_header(response, name, value);
        at += strlen(name) + strlen(value) + 2;
    }
    enum MHD_Result queued =
        MHD_queue_response(exchange->peer->connection, (unsigned)exchange->status, response);
    MHD_destroy_response(response);
    return queued;
}

void exchange_clear(Exchange *exchange) {
    spool_free(&exchange->body);
    spool_free(&exchange->reply);
    buffer_free(&exchange->headers);
    *exchange = (Exchange){.peer = exchange->peer};
}
