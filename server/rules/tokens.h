// Tokens, and whose they are. Only their hashes are stored.
#pragma once

#include "server/rules/context.h"

typedef struct {
    char text[sizeof "tourney_" + 48];
} Token;

Token token_create(void);
Hex256 token_hash(const char *token);

// Sets the context's caller. An unknown token is an error.
MUST_USE bool token_identify(Context *context, const char *token, Error *error);

// Makes the organiser's token if there is none yet, and otherwise leaves `made` empty.
MUST_USE bool organiser_token_ensure(Context *context, Token *made, Error *error);
MUST_USE bool organiser_token_rotate(Context *context, Token *made, Error *error);
