#include "server/rules/tokens.h"

#include "db/settings.h"
#include "db/teams.h"

#include <stdio.h>

#define ORGANISER_SETTING "organiser_token_hash"

Token token_create(void) {
    Token token;
    snprintf(token.text, sizeof token.text, "tourney_%.48s", random_hex().text);
    return token;
}

// A token is too random to guess, so a fast hash is enough, and comparing hashes leaks nothing.
Hex256 token_hash(const char *token) {
    return digest_of(slice_of(token));
}

static bool has_given_token(const Context *context) {
    return context->app->given_token_hash.text[0];
}

// Gives NULL if there is none yet.
static bool organiser_hash(Context *context, const char **hash, Error *error) {
    *hash = has_given_token(context) ? context->app->given_token_hash.text : NULL;
    return *hash || db_setting(&context->session, ORGANISER_SETTING, hash, error);
}

bool token_identify(Context *context, const char *token, Error *error) {
    Hex256 hash = token_hash(token);
    const char *organiser = NULL;
    if (!organiser_hash(context, &organiser, error)) {
        return false;
    }
    if (organiser && strcmp(hash.text, organiser) == 0) {
        context->caller = (Caller){CALLER_ORGANISER, 0};
        return true;
    }
    TeamRow team;
    if (!db_team_by_token(&context->session, hash.text, &team, error)) {
        return false;
    }
    if (!team.id) {
        return fail(error, ERROR_UNAUTHENTICATED, "the token is not known, or has been replaced");
    }
    context->caller = (Caller){CALLER_TEAM, team.id};
    return true;
}

bool organiser_token_rotate(Context *context, Token *made, Error *error) {
    if (has_given_token(context)) {
        return fail(error, ERROR_CONFLICT,
                    "the organiser's token comes from TOURNEY_ADMIN_TOKEN: change it there");
    }
    *made = token_create();
    return db_begin_write(&context->session, error) &&
           db_set_setting(&context->session, ORGANISER_SETTING, token_hash(made->text).text,
                          error) &&
           context_audit(context, "organiser.token", NULL, json_object(), error);
}

bool organiser_token_ensure(Context *context, Token *made, Error *error) {
    *made = (Token){0};
    const char *hash = NULL;
    return db_begin_write(&context->session, error) && organiser_hash(context, &hash, error) &&
           (hash || organiser_token_rotate(context, made, error));
}
