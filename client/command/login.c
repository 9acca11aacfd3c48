#include "client/command/login.h"

#include "base/emit.h"
#include "base/fields.h"
#include "client/command/output.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LOGIN_VERSION = 1,
};

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

bool login_path(Buffer *path, Error *error) {
    const char *configuration = variable("XDG_CONFIG_HOME");
    const char *home = variable("HOME");
    if (!configuration && !home) {
        return fail(error, ERROR_NOT_FOUND, "neither XDG_CONFIG_HOME nor HOME is set");
    }
    buffer_clear(path);
    buffer_printf(path, "%s%s/tourney/login.json", configuration ? configuration : home,
                  configuration ? "" : "/.config");
    return buffer_check(path, error);
}

// With no file, the login is {}.
static json_t *read_saved(Error *error) {
    Buffer path = {0};
    Buffer text = {0};
    bool exists = login_path(&path, error) && access(path.data, F_OK) == 0;
    json_t *saved = NULL;
    if (!exists || buffer_read_file(&text, path.data, error)) {
        saved = fields_parse(buffer_slice(&text), error);
        if (!saved) {
            error_locate(error, "%s (`tourney logout` removes it)", path.data);
        }
    }
    buffer_free(&path);
    buffer_free(&text);
    return saved;
}

const char *login_given_token(const Invocation *invocation) {
    const char *token = given_text(invocation, "token");
    return token ? token : variable("TOURNEY_TOKEN");
}

bool login_connect(Invocation *invocation, Error *error) {
    const char *server = given_text(invocation, "server");
    server = server ? server : variable("TOURNEY_URL");
    const char *token = login_given_token(invocation);
    json_t *saved = server && token ? NULL : read_saved(error);
    if (!saved && !(server && token)) {
        return false;
    }
    const char *saved_server = json_string_value(json_object_get(saved, "server"));
    server = server ? server : saved_server ? saved_server : DEFAULT_SERVER;
    Client *client = client_create(server, token, error);
    if (client && !token && saved_server && strcmp(client_url(client), saved_server) == 0) {
        client_destroy(client);
        client = client_create(server, json_string_value(json_object_get(saved, "token")), error);
    }
    json_decref(saved);
    invocation->client = client;
    return client != NULL;
}

static bool write_privately(Buffer *path, const Buffer *text, Error *error) {
    mode_t mask = umask(077);
    char *slash = strrchr(path->data, '/');
    *slash = '\0';
    bool ok = output_make_folder(path->data, error);
    *slash = '/';
    // A link is written through, so the file behind it may have another mode.
    ok = ok &&
         (chmod(path->data, 0600) == 0 || errno == ENOENT || fail_errno(error, "%s", path->data)) &&
         output_text(path->data, text, error);
    umask(mask);
    return ok;
}

bool login_save(const char *server, const char *token, json_t *reply, Error *error) {
    Buffer text = {0};
    emit_object(&text, NULL);
    emit_int(&text, "version", LOGIN_VERSION);
    emit_string(&text, "server", server);
    emit_string(&text, "token", token);
    emit_object_end(&text);
    buffer_append_char(&text, '\n');
    Buffer path = {0};
    bool ok = login_path(&path, error) && write_privately(&path, &text, error);
    if (ok) {
        json_object_set_new(reply, "saved_in", json_string_nocheck(path.data));
    }
    buffer_free(&text);
    buffer_free(&path);
    return ok;
}
