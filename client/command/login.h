// Where the server's address and the token come from: flags, then the environment, then the file
// that `tourney login` saves.
#pragma once

#include "client/command/command.h"

#define DEFAULT_SERVER "http://127.0.0.1:8080"

// Gives the invocation its client. A saved token goes only to the server that it was saved with.
MUST_USE bool login_connect(Invocation *invocation, Error *error);

// The token from --token or TOURNEY_TOKEN, or NULL.
const char *login_given_token(const Invocation *invocation);

// Replaces `path` with the file's place, whether or not it exists.
MUST_USE bool login_path(Buffer *path, Error *error);

// Saves a file that only its owner can read, and adds its path to `reply` as "saved_in".
MUST_USE bool login_save(const char *server, const char *token, json_t *reply, Error *error);
