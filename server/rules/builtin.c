#include "server/rules/builtin.h"

#include "base/embedded.h"
#include "base/fields.h"
#include "db/competitions.h"
#include "db/settings.h"
#include "server/rules/competitions.h"
#include "server/rules/enrolment.h"

#include <stdio.h>

// Each of its "competitions" has the two bodies that would create it over the API.
extern const EmbeddedFile builtin_files[];

static bool install(Context *context, const json_t *builtin, Error *error) {
    const json_t *rules = json_object_get(builtin, "rules");
    const char *id = json_string_value(json_object_get(rules, "id"));
    char setting[MAX_COMPETITION_ID + 16];
    snprintf(setting, sizeof setting, "installed %s", id);
    const char *installed = NULL;
    CompetitionRow namesake;
    if (!db_setting(&context->session, setting, &installed, error) ||
        !db_competition(&context->session, id, &namesake, error)) {
        return false;
    }
    if (installed || namesake.id) {
        return true;
    }
    Competition competition;
    Roster added;
    context->now++; // so that they are listed in the order of the file
    return (competition_create(context, rules, &competition, error) &&
            enrol_generated(context, id, json_object_get(builtin, "generate"), &added, error) &&
            db_set_setting(&context->session, setting, "1", error)) ||
           fail_at(error, "%s", id);
}

bool builtin_install(Context *context, Error *error) {
    const json_t *file =
        arena_own_json(&context->arena, fields_parse(builtin_files[0].content, error), error);
    const json_t *builtins = json_object_get(file, "competitions");
    bool ok = file && db_begin_write(&context->session, error);
    for (size_t i = 0; ok && i < json_array_size(builtins); i++) {
        ok = install(context, json_array_get(builtins, i), error);
    }
    return ok;
}
