#include "server/rules/teams.h"

#include "base/fields.h"
#include "base/text.h"
#include "db/settings.h"

#include <inttypes.h>
#include <stdlib.h>
#include <utf8proc.h>

#define REGISTRATION_SETTING "registration"

const char *const registration_names[] = {
    [REGISTRATION_INVITED] = "invited", [REGISTRATION_OPEN] = "open", NULL};

bool registration_read(Context *context, Registration *registration, Error *error) {
    const char *name = registration_names[REGISTRATION_INVITED];
    int index = 0;
    bool ok = db_setting(&context->session, REGISTRATION_SETTING, &name, error) &&
              choice_find(name, registration_names, &index, error);
    *registration = (Registration)index;
    return ok;
}

bool registration_set(Context *context, Registration registration, Error *error) {
    const char *name = registration_names[registration];
    return db_begin_write(&context->session, error) &&
           db_set_setting(&context->session, REGISTRATION_SETTING, name, error) &&
           context_audit(context, "settings.edit", NULL, json_pack("{ss}", "registration", name),
                         error);
}

// Controls, line breaks, and the overrides that would reverse the text around a name. Joiners and
// direction marks stay, because Persian, Indic scripts and emoji need them.
static bool is_control(utf8proc_int32_t character) {
    utf8proc_category_t category = utf8proc_category(character);
    return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
           category == UTF8PROC_CATEGORY_ZP || (character >= 0x202a && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

static bool check_characters(Slice name, Error *error) {
    for (int count = 1; name.size > 0; count++) {
        utf8proc_int32_t character = 0;
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)name.data,
                                                 (utf8proc_ssize_t)name.size, &character);
        if (size < 0 || is_control(character)) {
            return fail(error, ERROR_INVALID, "name: character %d is a control character", count);
        }
        if (count > MAX_TEAM_NAME) {
            return fail(error, ERROR_INVALID, "name: longer than %d characters", MAX_TEAM_NAME);
        }
        name = slice_after(name, (size_t)size);
    }
    return true;
}

// What is left of a name without case, compatibility forms and invisible characters.
static const char *fold(const char *name, Arena *arena, Error *error) {
    char *folded = (char *)utf8proc_NFKC_Casefold((const utf8proc_uint8_t *)name);
    if (!folded) {
        error_set(error, ERROR_UNAVAILABLE, "out of memory for a name");
        return NULL;
    }
    const char *trimmed = arena_copy(arena, slice_trim(slice_of(folded)), error);
    free(folded);
    return trimmed;
}

static bool give_name(Context *context, const char *name, TeamRow *team, Error *error) {
    Slice trimmed = slice_trim(slice_of(name));
    team->name =
        check_characters(trimmed, error) ? arena_copy(&context->arena, trimmed, error) : NULL;
    team->folded_name = team->name ? fold(team->name, &context->arena, error) : NULL;
    TeamRow namesake;
    if (!team->folded_name ||
        !db_team_by_name(&context->session, team->folded_name, &namesake, error)) {
        return false;
    }
    if (!*team->folded_name) {
        return fail(error, ERROR_INVALID, "name: it is blank");
    }
    return !namesake.id || namesake.id == team->id ||
           fail(error, ERROR_CONFLICT, "name: there is already a team called \"%s\"",
                namesake.name);
}

bool team_load(Context *context, int64_t id, TeamRow *team, Error *error) {
    return db_team(&context->session, id, team, error) &&
           (team->id || fail(error, ERROR_NOT_FOUND, "there is no team %" PRId64, id));
}

static bool check_may_register(Context *context, Error *error) {
    Registration registration = REGISTRATION_INVITED;
    if (!registration_read(context, &registration, error)) {
        return false;
    }
    CallerKind caller = context->caller.kind;
    return registration == REGISTRATION_OPEN || caller == CALLER_ORGANISER ||
           fail(error, caller == CALLER_NOBODY ? ERROR_UNAUTHENTICATED : ERROR_FORBIDDEN,
                "registration is by invitation: ask the organiser for a team's token");
}

static bool audit_team(Context *context, const char *action, const TeamRow *team, Error *error) {
    return context_audit(context, action, NULL,
                         json_pack("{sIss}", "team_id", (json_int_t)team->id, "name", team->name),
                         error);
}

bool team_register(Context *context, const char *name, TeamRow *team, Token *token, Error *error) {
    *team = (TeamRow){.created_at = context->now};
    *token = token_create();
    return check_may_register(context, error) && db_begin_write(&context->session, error) &&
           give_name(context, name, team, error) &&
           db_add_team(&context->session, team, token_hash(token->text).text, error) &&
           audit_team(context, "team.create", team, error);
}

bool team_rotate_token(Context *context, int64_t id, TeamRow *team, Token *token, Error *error) {
    if (context->caller.kind != CALLER_ORGANISER && context->caller.team != id) {
        return fail(error, ERROR_FORBIDDEN, "only the team itself or the organiser may do this");
    }
    *token = token_create();
    return db_begin_write(&context->session, error) && team_load(context, id, team, error) &&
           db_set_team_token(&context->session, id, token_hash(token->text).text, error) &&
           audit_team(context, "team.token", team, error);
}

bool disqualification_read(const json_t *changes, bool *disqualified, const char **reason,
                           Error *error) {
    if (!field_bool(changes, "disqualified", disqualified, error) ||
        !field_string(changes, "reason", reason, error)) {
        return false;
    }
    *reason = *disqualified ? *reason : NULL;
    return !*reason || strlen(*reason) <= MAX_REASON ||
           fail(error, ERROR_INVALID, "reason: longer than %d bytes", MAX_REASON);
}

bool team_edit(Context *context, int64_t id, json_t *changes, TeamRow *team, Error *error) {
    const char *name = NULL;
    return field_string(changes, "name", &name, error) &&
           db_begin_write(&context->session, error) && team_load(context, id, team, error) &&
           (!name || give_name(context, name, team, error)) &&
           disqualification_read(changes, &team->disqualified, &team->reason, error) &&
           db_update_team(&context->session, team, error) &&
           context_audit(context, "team.edit", NULL,
                         json_pack("{sIsO}", "team_id", (json_int_t)id, "changes", changes), error);
}
