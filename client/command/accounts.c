// Logging in, and the commands about teams and their tokens.
#include "base/text.h"
#include "client/command/actions.h"
#include "client/command/login.h"
#include "client/command/output.h"
#include "client/command/request.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum {
    TOKEN_ROOM = 1024,
};

static json_t *ask_identity(Client *client, Error *error) {
    json_t *identity = request_send_route(client, "GET /v1/me", NULL, NULL, error);
    json_object_set_new(identity, "server", json_string_nocheck(client_url(client)));
    return identity;
}

bool run_whoami(Invocation *invocation, Error *error) {
    return output_reply(invocation, ask_identity(invocation->client, error), error);
}

// From the keyboard without an echo, or from a pipe, so that it stays out of the shell's history.
static const char *read_token(char token[TOKEN_ROOM]) {
    char line[TOKEN_ROOM];
    const char *typed = isatty(STDIN_FILENO) ? getpass("Token: ") : fgets(line, sizeof line, stdin);
    Slice trimmed = slice_trim(slice_of(typed ? typed : ""));
    snprintf(token, TOKEN_ROOM, "%.*s", (int)trimmed.size, trimmed.data);
    return token;
}

bool run_login(Invocation *invocation, Error *error) {
    char typed[TOKEN_ROOM];
    const char *token = login_given_token(invocation);
    token = token ? token : read_token(typed);
    if (!*token) {
        return fail_usage(invocation, error, "login needs a token, typed, piped or from --token");
    }
    json_object_set_new(invocation->common, "token", json_string_nocheck(token));
    token = given_text(invocation, "token");
    if (!login_connect(invocation, error)) {
        return false;
    }
    json_t *identity = ask_identity(invocation->client, error);
    if (identity && !login_save(client_url(invocation->client), token, identity, error)) {
        json_decref(identity);
        return false;
    }
    return output_reply(invocation, identity, error);
}

bool run_logout(Invocation *invocation, Error *error) {
    Buffer path = {0};
    bool ok = login_path(&path, error) &&
              (unlink(path.data) == 0 || errno == ENOENT || fail_errno(error, "%s", path.data));
    buffer_free(&path);
    return ok && output_packed(invocation, json_object(), error);
}

// The server shows a token once, so it is printed even if it cannot be saved.
static bool save_and_show_token(const Invocation *invocation, json_t *reply, Error *error) {
    const char *token = json_string_value(json_object_get(reply, "token"));
    bool saved = reply && login_save(client_url(invocation->client), token, reply, error);
    return output_reply(invocation, reply, error) && saved;
}

bool run_register(Invocation *invocation, Error *error) {
    return save_and_show_token(invocation, request_send(invocation, error), error);
}

// Puts a team's id in place of its name. Digits alone are an id already.
static bool resolve_team(Invocation *invocation, Error *error) {
    const char *wanted = given_text(invocation, "team");
    if (*wanted && !wanted[strspn(wanted, "0123456789")]) {
        return true;
    }
    json_t *reply = request_send_route(invocation->client, "GET /v1/teams", NULL, NULL, error);
    if (!reply) {
        return false;
    }
    json_t *id = NULL;
    size_t index = 0;
    json_t *team = NULL;
    json_array_foreach (json_object_get(reply, "teams"), index, team) {
        if (json_equal(json_object_get(team, "name"),
                       json_object_get(invocation->values, "team"))) {
            id = json_object_get(team, "id");
        }
    }
    bool found = json_object_set(invocation->values, "team", id) == 0;
    json_decref(reply);
    return found || fail(error, ERROR_NOT_FOUND, "there is no team \"%.200s\"", wanted);
}

bool run_on_team(Invocation *invocation, Error *error) {
    return resolve_team(invocation, error) &&
           output_reply(invocation, request_send(invocation, error), error);
}

// A saved login follows its token.
bool run_rotate_own_token(Invocation *invocation, Error *error) {
    json_t *reply = request_send(invocation, error);
    return login_given_token(invocation) ? output_reply(invocation, reply, error)
                                         : save_and_show_token(invocation, reply, error);
}

bool run_rotate_token(Invocation *invocation, Error *error) {
    if (given_text(invocation, "team")) {
        return run_on_team(invocation, error);
    }
    json_t *identity = ask_identity(invocation->client, error);
    if (!identity) {
        return false;
    }
    json_t *id = json_object_get(json_object_get(identity, "team"), "id");
    bool is_team = json_object_set(invocation->values, "team", id) == 0;
    json_decref(identity);
    if (!is_team) {
        return fail_usage(invocation, error, "name the TEAM, or use a team's own token");
    }
    return run_rotate_own_token(invocation, error);
}
