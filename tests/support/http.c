#include "tests/support/http.h"

#include "tests/support/files.h"

#include <curl/curl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *text_of(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return keep(length < 0 ? NULL : text);
}

static size_t collect(char *data, size_t size, size_t count, void *buffer) {
    buffer_append(buffer, data, size * count);
    return size * count;
}

static struct curl_slist *headers_of(Call call) {
    struct curl_slist *headers = NULL;
    if (call.token) {
        headers = curl_slist_append(headers, text_of("Authorization: Bearer %s", call.token));
    }
    return call.header ? curl_slist_append(headers, call.header) : headers;
}

const Reply *http_call(const TestServer *server, Call call) {
    Reply *reply = keep(calloc(1, sizeof *reply));
    buffer_append_text(&reply->body, "");
    buffer_append_text(&reply->headers, "");
    struct curl_slist *headers = headers_of(call);
    CURL *curl = curl_easy_init();
    curl_easy_setopt(curl, CURLOPT_URL, text_of("%s%s", server->url, call.path));
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, call.method);
    curl_easy_setopt(curl, CURLOPT_NOBODY, (long)(strcmp(call.method, "HEAD") == 0));
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, 300L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, collect);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, &reply->body);
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, collect);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, &reply->headers);
    if (call.body.data) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, call.body.data);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)call.body.size);
    }
    long status = 0;
    if (curl_easy_perform(curl) == CURLE_OK) {
        curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    }
    curl_easy_cleanup(curl);
    curl_slist_free_all(headers);
    reply->status = (int)status;
    reply->json = json_loadb(reply->body.data, reply->body.size, JSON_REJECT_DUPLICATES, NULL);
    return reply;
}

const Reply *http_get(const TestServer *server, const char *token, const char *path) {
    return http_call(server, (Call){.method = "GET", .path = path, .token = token});
}

const Reply *http_post(const TestServer *server, const char *token, const char *path,
                       const char *format, ...) {
    char *body = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&body, format, arguments);
    va_end(arguments);
    if (length < 0) {
        give_up("out of memory");
    }
    for (char *quote = strchr(body, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    const Reply *reply = http_call(
        server, (Call){.method = "POST", .path = path, .token = token, .body = slice_of(body)});
    free(body);
    return reply;
}

void http_forget(const Reply *reply) {
    Reply *owned = (Reply *)reply;
    buffer_free(&owned->headers);
    buffer_free(&owned->body);
    json_decref(owned->json);
    owned->json = NULL;
}

json_t *reply_find(const Reply *reply, const char *path) {
    json_t *json = reply->json;
    while (json && *path) {
        size_t length = strcspn(path, ".");
        json = json_is_array(json) ? json_array_get(json, strtoul(path, NULL, 10))
                                   : json_object_getn(json, path, length);
        path += length + (path[length] == '.');
    }
    return json;
}

static void require_type(bool matches, const char *type, const Reply *reply, const char *path) {
    if (!matches) {
        give_up("no %s at \"%s\" in: %d %.2000s", type, path, reply->status, reply->body.data);
    }
}

double reply_number(const Reply *reply, const char *path) {
    const json_t *json = reply_find(reply, path);
    require_type(json_is_number(json), "number", reply, path);
    return json_number_value(json);
}

const char *reply_string(const Reply *reply, const char *path) {
    const json_t *json = reply_find(reply, path);
    require_type(json_is_string(json), "string", reply, path);
    return json_string_value(json);
}

bool reply_bool(const Reply *reply, const char *path) {
    const json_t *json = reply_find(reply, path);
    require_type(json_is_boolean(json), "boolean", reply, path);
    return json_is_true(json);
}

size_t reply_length(const Reply *reply, const char *path) {
    const json_t *json = reply_find(reply, path);
    require_type(json_is_array(json), "array", reply, path);
    return json_array_size(json);
}

const Reply *expect_reply(const Reply *reply, int status, const char *detail, const char *file,
                          int line) {
    if (reply->status != status || (detail && !strstr(reply_string(reply, "detail"), detail))) {
        give_up("%s:%d: expected %d %s, got: %d %.2000s", file, line, status, detail ? detail : "",
                reply->status, reply->body.data);
    }
    return reply;
}

const char *http_team(const TestServer *server, const char *name) {
    json_t *team = json_pack("{ss}", "name", name);
    Call call = {"POST", "/v1/teams", ORGANISER_TOKEN, slice_of(keep(json_dumps(team, 0))), NULL};
    json_decref(team);
    return reply_string(expect_status(http_call(server, call), 201), "token");
}
