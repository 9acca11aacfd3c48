#include "server/rules/admission.h"

#include "db/instances.h"
#include "db/usage.h"
#include "server/rules/teams.h"

#include <inttypes.h>

static int64_t left_of(int64_t quota, int64_t used) {
    return quota == NO_QUOTA ? NO_QUOTA : used < quota ? quota - used : 0;
}

bool quota_read(Context *context, const Competition *competition, Quota *quota, Error *error) {
    Instant midnight = context->now - context->now % INSTANT_DAY;
    EntryCount count = {0};
    bool ok = db_count_entries(&context->session, competition->id, context->caller.team, midnight,
                               &count, error);
    *quota = (Quota){
        .daily_used = count.that_day,
        .daily_left = left_of(competition->daily_quota, count.that_day),
        .resets_at = midnight + INSTANT_DAY,
        .total_used = count.total,
        .total_left = left_of(competition->total_quota, count.total),
    };
    return ok;
}

static bool busy_until(Instant end, const Context *context, Error *error) {
    error->retry_after = instant_seconds_until(end, context->now);
    return false;
}

static bool check_quota(Context *context, const Competition *competition, Error *error) {
    Quota quota;
    if (competition->daily_quota == NO_QUOTA && competition->total_quota == NO_QUOTA) {
        return true;
    }
    if (!quota_read(context, competition, &quota, error)) {
        return false;
    }
    if (quota.total_left == 0) {
        return fail(error, ERROR_CONFLICT, "the total quota of %" PRId64 " is used up",
                    competition->total_quota);
    }
    if (quota.daily_left == 0) {
        error_set(error, ERROR_BUSY, "the daily quota of %" PRId64 " is used up; it resets at %s",
                  competition->daily_quota, instant_format(quota.resets_at).text);
        return busy_until(quota.resets_at, context, error);
    }
    return true;
}

static bool check_dates(const Competition *competition, Instant now, Error *error) {
    if (!competition_has_opened(competition, now)) {
        return fail(error, ERROR_CONFLICT, "%s opens at %s", competition->id,
                    instant_format(competition->opens_at).text);
    }
    return !competition_has_closed(competition, now) ||
           fail(error, ERROR_CONFLICT, "%s closed at %s", competition->id,
                instant_format(competition->closes_at).text);
}

bool admission_check(Context *context, const Competition *competition, Error *error) {
    TeamRow team;
    int64_t instances = 0;
    if (!check_dates(competition, context->now, error) ||
        !team_load(context, context->caller.team, &team, error) ||
        !db_count_members(&context->session, competition->id, &instances, error)) {
        return false;
    }
    if (team.disqualified) {
        return fail(error, ERROR_FORBIDDEN, "the team is disqualified%s%.300s",
                    team.reason ? ": " : "", team.reason ? team.reason : "");
    }
    if (instances == 0) {
        return fail(error, ERROR_CONFLICT, "%s has no instances yet", competition->id);
    }
    return check_quota(context, competition, error);
}

static bool current_refusals(Context *context, const Competition *competition, RefusalCount *count,
                             Error *error) {
    if (!db_refusals(&context->session, competition->id, context->caller.team, count, error)) {
        return false;
    }
    if (count->counted_to <= context->now) {
        *count = (RefusalCount){.counted_to = context->now + INSTANT_MINUTE};
    }
    return true;
}

bool refusals_check(Context *context, const Competition *competition, Error *error) {
    RefusalCount count;
    if (!current_refusals(context, competition, &count, error)) {
        return false;
    }
    if (count.refusals < competition->refusals_per_minute) {
        return true;
    }
    error_set(error, ERROR_BUSY,
              "%" PRId64 " files were refused within a minute; send the next at %s", count.refusals,
              instant_format(count.counted_to).text);
    return busy_until(count.counted_to, context, error);
}

void refusals_add(Context *context, const Competition *competition) {
    Session *session = &context->session;
    RefusalCount count;
    Error ignored;
    if (!db_begin_write(session, &ignored) ||
        !current_refusals(context, competition, &count, &ignored) ||
        !db_set_refusals(session, competition->id, context->caller.team,
                         (RefusalCount){count.refusals + 1, count.counted_to}, &ignored) ||
        !db_commit(session, &ignored)) {
        db_end(session);
    }
}
