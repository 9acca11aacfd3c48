#include "server/rules/export.h"

#include "server/rules/boards.h"
#include "server/rules/competitions.h"
#include "server/rules/instances.h"
#include "server/rules/submissions.h"
#include "sim/referee/bundle.h"

static bool add_submission(Context *context, const Submission *submission, const Entry *entry,
                           void *zip, Error *error) {
    (void)context;
    return bundle_add_submission(zip, submission, entry->competition->problem, entry->roster,
                                 entry->file, error);
}

bool export_bundle(Context *context, const char *competition, Spool *out, Error *error) {
    Competition rules;
    Roster roster;
    Board board;
    if (!competition_load(context, competition, &rules, error) ||
        !require_bundle(context, &rules, error) || !roster_load(context, &rules, &roster, error)) {
        return false;
    }
    Sight sight = sight_of(context, &rules);
    sight.hidden_from = INSTANT_NEVER; // whoever may export, no freeze is in force for them
    Manifest manifest = {&board, &roster, sight.seed, .with_secret = sight.secret};
    manifest.submissions =
        db_submission_ids(&context->session, competition, 0, &manifest.submission_count, error);
    if (!manifest.submissions || !board_load(context, &rules, &roster, sight, &board, error)) {
        return false;
    }
    ZipWriter *zip = zip_create(out, error);
    return zip && zip_finish(zip,
                             bundle_add_manifest(zip, &manifest, error) &&
                                 bundle_add_instances(zip, "instances/", &roster, error) &&
                                 submissions_visit(context, &rules, &roster, 0, add_submission, zip,
                                                   error),
                             error);
}

bool export_instances(Context *context, const char *competition, Spool *out, Error *error) {
    Competition rules;
    Roster roster;
    if (!competition_load(context, competition, &rules, error) ||
        !require_instances(context, &rules, error) ||
        !roster_load(context, &rules, &roster, error)) {
        return false;
    }
    ZipWriter *zip = zip_create(out, error);
    return zip && zip_finish(zip, bundle_add_instances(zip, "", &roster, error), error);
}
