#include "client/client.h"

#include "base/fields.h"

#include <ctype.h>
#include <curl/curl.h>
#include <pthread.h>
#include <sodium.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_IDLE_CONNECTIONS = 256,
    CONNECT_SECONDS = 10,
    SILENCE_SECONDS = 900, // a backup or a rescoring sends nothing while it works
    MAX_TRIES = 7,
    FIRST_PAUSE_MICROSECONDS = 100000,
    LONGEST_RETRY_AFTER = 10, // a longer wait, such as for a quota, is for the user to decide on
    KEY_BYTES = 16,
};

struct Client {
    Buffer url;
    Buffer authorization; // the header, or empty
    atomic_bool has_answered;
    pthread_mutex_t lock; // of `idle`
    CURL *idle[MAX_IDLE_CONNECTIONS];
    int idle_count;
};

// One request on its way.
typedef struct {
    const ClientRequest *request;
    CURL *connection;
    Buffer *reply;
    size_t uploaded;
    bool failed_here; // a callback failed, and set `error`
    Error *error;
} Transfer;

static bool is_printable(const char *text) {
    while (isgraph((unsigned char)*text)) {
        text++;
    }
    return !*text;
}

Client *client_create(const char *url, const char *token, Error *error) {
    if (token && !is_printable(token)) {
        error_set(error, ERROR_MALFORMED, "the token holds a space or another stray character");
        return NULL;
    }
    if (sodium_init() < 0 || curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
        error_set(error, ERROR_INTERNAL, "cannot initialise libcurl and libsodium");
        return NULL;
    }
    Client *client = allocate(1, sizeof *client, error);
    if (!client) {
        curl_global_cleanup();
        return NULL;
    }
    pthread_mutex_init(&client->lock, NULL);
    size_t length = strlen(url);
    while (length && url[length - 1] == '/') {
        length--;
    }
    buffer_printf(&client->url, "%s%.*s", strstr(url, "://") ? "" : "http://", (int)length, url);
    if (token && *token) {
        buffer_printf(&client->authorization, "Authorization: Bearer %s", token);
    }
    if (!buffer_check(&client->url, error) || !buffer_check(&client->authorization, error)) {
        client_destroy(client);
        return NULL;
    }
    return client;
}

void client_destroy(Client *client) {
    if (!client) {
        return;
    }
    for (int i = 0; i < client->idle_count; i++) {
        curl_easy_cleanup(client->idle[i]);
    }
    pthread_mutex_destroy(&client->lock);
    buffer_free(&client->url);
    buffer_free(&client->authorization);
    free(client);
    curl_global_cleanup();
}

static CURL *take_connection(Client *client) {
    pthread_mutex_lock(&client->lock);
    CURL *connection = client->idle_count ? client->idle[--client->idle_count] : curl_easy_init();
    pthread_mutex_unlock(&client->lock);
    return connection;
}

static void return_connection(Client *client, CURL *connection) {
    curl_easy_reset(connection);
    pthread_mutex_lock(&client->lock);
    if (client->idle_count < MAX_IDLE_CONNECTIONS) {
        client->idle[client->idle_count++] = connection;
    } else {
        curl_easy_cleanup(connection);
    }
    pthread_mutex_unlock(&client->lock);
}

static long status_of(const Transfer *transfer) {
    long status = 0;
    curl_easy_getinfo(transfer->connection, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static size_t receive(char *data, size_t size, size_t count, void *context) {
    Transfer *transfer = context;
    Spool *download = transfer->request->download;
    if (download && status_of(transfer) / 100 == 2) {
        transfer->failed_here = !spool_append(download, data, size * count, transfer->error);
    } else {
        buffer_append(transfer->reply, data, size * count);
        transfer->failed_here = !buffer_check(transfer->reply, transfer->error);
    }
    return transfer->failed_here ? 0 : size * count;
}

static size_t read_upload(char *into, size_t size, size_t count, void *context) {
    Transfer *transfer = context;
    size_t got = 0;
    transfer->failed_here = !spool_read(transfer->request->upload, transfer->uploaded, into,
                                        size * count, &got, transfer->error);
    transfer->uploaded += got;
    return transfer->failed_here ? CURL_READFUNC_ABORT : got;
}

static int rewind_upload(void *context, curl_off_t offset, int origin) {
    ((Transfer *)context)->uploaded = (size_t)offset;
    return origin == SEEK_SET ? CURL_SEEKFUNC_OK : CURL_SEEKFUNC_FAIL;
}

static void set_body(Transfer *transfer) {
    CURL *connection = transfer->connection;
    const ClientRequest *request = transfer->request;
    if (request->upload) {
        curl_easy_setopt(connection, CURLOPT_POST, 1L);
        curl_easy_setopt(connection, CURLOPT_POSTFIELDSIZE_LARGE,
                         (curl_off_t)request->upload->size);
        curl_easy_setopt(connection, CURLOPT_READFUNCTION, read_upload);
        curl_easy_setopt(connection, CURLOPT_READDATA, transfer);
        curl_easy_setopt(connection, CURLOPT_SEEKFUNCTION, rewind_upload);
        curl_easy_setopt(connection, CURLOPT_SEEKDATA, transfer);
    } else if (strcmp(request->method, "GET") != 0) {
        curl_easy_setopt(connection, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body.size);
        curl_easy_setopt(connection, CURLOPT_POSTFIELDS,
                         request->body.data ? request->body.data : "");
    }
}

static void set_options(Transfer *transfer, const char *url, struct curl_slist *headers) {
    CURL *connection = transfer->connection;
    curl_easy_setopt(connection, CURLOPT_URL, url);
    curl_easy_setopt(connection, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(connection, CURLOPT_CUSTOMREQUEST, transfer->request->method);
    curl_easy_setopt(connection, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(connection, CURLOPT_USERAGENT, "tourney/" TOURNEY_VERSION);
    curl_easy_setopt(connection, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(connection, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(connection, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(connection, CURLOPT_LOW_SPEED_TIME, (long)SILENCE_SECONDS);
    curl_easy_setopt(connection, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(connection, CURLOPT_WRITEDATA, transfer);
    if (!getenv("no_proxy") && !getenv("NO_PROXY")) {
        curl_easy_setopt(connection, CURLOPT_NOPROXY, "localhost,127.0.0.1,::1");
    }
    set_body(transfer);
}

static bool add_header(struct curl_slist **headers, const char *line, Error *error) {
    struct curl_slist *longer = curl_slist_append(*headers, line);
    *headers = longer ? longer : *headers;
    return longer || fail(error, ERROR_UNAVAILABLE, "out of memory");
}

static bool add_idempotency_key(struct curl_slist **headers, Error *error) {
    unsigned char key[KEY_BYTES];
    char line[64] = "Idempotency-Key: ";
    randombytes_buf(key, sizeof key);
    sodium_bin2hex(line + strlen(line), 2 * sizeof key + 1, key, sizeof key);
    return add_header(headers, line, error);
}

static bool add_headers(struct curl_slist **headers, const Client *client,
                        const ClientRequest *request, Error *error) {
    return add_header(headers,
                      request->upload ? "Content-Type: application/octet-stream"
                                      : "Content-Type: application/json",
                      error) &&
           (!client->authorization.size ||
            add_header(headers, client->authorization.data, error)) &&
           (request->retry != RETRY_WITH_KEY || add_idempotency_key(headers, error));
}

static bool read_refusal(const Client *client, const Transfer *transfer, Error *error) {
    long status = status_of(transfer);
    Slice body = buffer_slice(transfer->reply);
    json_t *problem = json_loadb(body.data, body.size, 0, NULL);
    const char *detail = json_string_value(json_object_get(problem, "detail"));
    if (detail) {
        error_set(error, (ErrorKind)status, "%s", detail);
    } else {
        bool from_a_gateway = status >= 502 && status <= 504;
        error_set(error, from_a_gateway ? ERROR_UNAVAILABLE : ERROR_INTERNAL,
                  "%s answered with status %ld, and not as tourneyd does", client->url.data,
                  status);
    }
    json_decref(problem);
    curl_off_t seconds = 0;
    curl_easy_getinfo(transfer->connection, CURLINFO_RETRY_AFTER, &seconds);
    error->retry_after = (int)seconds;
    return false;
}

static bool try_once(Client *client, Transfer *transfer, Error *error) {
    transfer->uploaded = 0;
    buffer_clear(transfer->reply);
    if (transfer->request->download) {
        spool_free(transfer->request->download);
    }
    CURLcode code = curl_easy_perform(transfer->connection);
    if (code != CURLE_OK) {
        return !transfer->failed_here &&
               fail(error, ERROR_UNAVAILABLE, "cannot reach the server at %s: %s", client->url.data,
                    curl_easy_strerror(code));
    }
    client->has_answered = true;
    return status_of(transfer) / 100 == 2 || read_refusal(client, transfer, error);
}

// A server that has never answered is down or misnamed, which the user should hear at once.
static bool deserves_retry(const Client *client, const Transfer *transfer, const Error *error) {
    return transfer->request->retry != RETRY_NEVER && client->has_answered &&
           !transfer->failed_here && error->retry_after <= LONGEST_RETRY_AFTER &&
           (error->kind == ERROR_UNAVAILABLE || error->kind == ERROR_BUSY);
}

static bool try_repeatedly(Client *client, Transfer *transfer, Error *error) {
    for (int tries = 1; !try_once(client, transfer, error); tries++) {
        if (tries == MAX_TRIES || !deserves_retry(client, transfer, error)) {
            return false;
        }
        bool interrupted = error->retry_after ? sleep((unsigned)error->retry_after) != 0
                                              : usleep(FIRST_PAUSE_MICROSECONDS << (tries - 1));
        if (interrupted) {
            return false;
        }
    }
    return true;
}

bool client_send(Client *client, const ClientRequest *request, Buffer *reply, Error *error) {
    Transfer transfer = {request, take_connection(client), reply, .error = error};
    if (!transfer.connection) {
        return fail(error, ERROR_UNAVAILABLE, "out of memory");
    }
    Buffer url = {0};
    buffer_printf(&url, "%s%s", client->url.data, request->path);
    struct curl_slist *headers = NULL;
    bool ok = buffer_check(&url, error) && add_headers(&headers, client, request, error);
    if (ok) {
        set_options(&transfer, url.data, headers);
        ok = try_repeatedly(client, &transfer, error);
    }
    return_connection(client, transfer.connection);
    curl_slist_free_all(headers);
    buffer_free(&url);
    return ok;
}

json_t *client_parse_reply(const Client *client, Slice body, Error *error) {
    json_t *json = fields_parse(body, error);
    if (!json) {
        error_locate(error, "the reply of %s", client->url.data);
        error->kind = ERROR_INTERNAL;
    }
    return json;
}

json_t *client_send_json(Client *client, const ClientRequest *request, Error *error) {
    Buffer reply = {0};
    json_t *json = client_send(client, request, &reply, error)
                       ? client_parse_reply(client, buffer_slice(&reply), error)
                       : NULL;
    buffer_free(&reply);
    return json;
}

const char *client_url(const Client *client) {
    return client->url.data;
}

void path_append_segment(Buffer *path, const char *text) {
    char *escaped = curl_easy_escape(NULL, text, 0);
    buffer_append_text(path, escaped ? escaped : "");
    path->failed |= !escaped;
    curl_free(escaped);
}

void path_append_query(Buffer *path, const char *name, const char *value) {
    if (value) {
        buffer_append_char(path, strchr(buffer_slice(path).data, '?') ? '&' : '?');
        path_append_segment(path, name);
        buffer_append_char(path, '=');
        path_append_segment(path, value);
    }
}
