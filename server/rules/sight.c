#include "server/rules/sight.h"

#include "db/instances.h"

static bool sees_all(const Context *context) {
    return context->caller.kind == CALLER_ORGANISER || context->caller.kind == CALLER_SERVER;
}

Sight public_sight(const Competition *competition, Instant now) {
    bool closed = competition_has_closed(competition, now);
    bool sealed = competition_is_sealed(competition);
    bool frozen = competition_is_frozen(competition, now);
    return (Sight){
        .instances = competition_has_opened(competition, now),
        .seed = sealed ? closed : competition->scoring.samples > 0,
        .secret = sealed && closed,
        .all_solutions = closed,
        .bundle = closed && !frozen,
        // Even before the freeze: a request that has waited may find entries from after it.
        .hidden_from = competition->frozen_at,
    };
}

Sight sight_of(const Context *context, const Competition *competition) {
    Sight sight = public_sight(competition, context->now);
    sight.team = context->caller.team;
    if (sees_all(context)) { // but for the secret, which an organiser then cannot let slip
        sight.instances = true;
        sight.all_solutions = true;
        sight.bundle = true;
        sight.hidden_from = INSTANT_NEVER;
    }
    return sight;
}

bool sight_has_submission(Sight sight, const Submission *submission) {
    return submission->submitted_at < sight.hidden_from || submission->team_id == sight.team;
}

bool require_instances(const Context *context, const Competition *competition, Error *error) {
    return sight_of(context, competition).instances ||
           fail(error, ERROR_FORBIDDEN, "the instances of %s are hidden until it opens at %s",
                competition->id, instant_format(competition->opens_at).text);
}

bool require_solutions(const Context *context, const Competition *competition,
                       const Submission *submission, Error *error) {
    Sight sight = sight_of(context, competition);
    return sight.all_solutions || submission->team_id == sight.team ||
           fail(error, ERROR_FORBIDDEN, "solutions are private to their team until the close");
}

bool require_bundle(const Context *context, const Competition *competition, Error *error) {
    return sight_of(context, competition).bundle ||
           fail(error, ERROR_FORBIDDEN,
                "only the organiser can export a competition that is still open or frozen");
}

bool require_stored_instance(Context *context, const char *id, Error *error) {
    InstanceUse use;
    if (!db_instance_use(&context->session, id, context->now, &use, error)) {
        return false;
    }
    bool public = use.in_opened || (use.uploaded && !use.in_upcoming);
    return public || (use.exists && sees_all(context)) ||
           fail(error, ERROR_NOT_FOUND, "there is no instance \"%.200s\"", id);
}
