// The commands that send a file or save one.
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/request.h"
#include "client/competition.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

bool run_submit(Invocation *invocation, Error *error) {
    Spool file;
    bool ok = spool_open_file(&file, input_path(given_text(invocation, "file")), error) &&
              output_reply(invocation,
                           client_submit(invocation->client, given_text(invocation, "competition"),
                                         &file, given_text(invocation, "instance"),
                                         given_switch(invocation, "dry_run"), error),
                           error);
    spool_free(&file);
    return ok;
}

// Saves the reply to `route` at --output, or else at `usual_path`; NULL is standard output.
static bool save(const Invocation *invocation, const char *route, const char *usual_path,
                 Error *error) {
    const char *path = given_text(invocation, "output");
    if (!path && usual_path && access(usual_path, F_OK) == 0) {
        return fail(error, ERROR_INTERNAL, "%s exists; to replace it, name it with --output",
                    usual_path);
    }
    path = path ? path : usual_path;
    json_t *values = given_subset(invocation, "competition instance submission public");
    Spool file = {0};
    bool ok = output_check_path(path, error) &&
              request_download(invocation->client, route, values, &file, error) &&
              output_file(path, &file, error);
    if (ok && !is_standard_stream(path)) {
        ok = output_packed(
            invocation,
            json_pack("{sosI}", "file", json_string_nocheck(path), "bytes", (json_int_t)file.size),
            error);
    }
    spool_free(&file);
    json_decref(values);
    return ok;
}

bool run_leaderboard(Invocation *invocation, Error *error) {
    if (given_switch(invocation, "csv")) {
        return save(invocation, "GET /v1/competitions/{competition}/leaderboard?format=csv", NULL,
                    error);
    }
    json_object_del(invocation->values, "csv");
    return output_reply(invocation, request_send(invocation, error), error);
}

static bool save_for_competition(const Invocation *invocation, const char *suffix, Error *error) {
    char name[128];
    snprintf(name, sizeof name, "%.64s%s", given_text(invocation, "competition"), suffix);
    return save(invocation, invocation->command->route, name, error);
}

bool run_download(Invocation *invocation, Error *error) {
    return given_text(invocation, "instance")
               ? save(invocation,
                      "GET /v1/competitions/{competition}/instances/{instance}?format=file", NULL,
                      error)
               : save_for_competition(invocation, "-instances.zip", error);
}

bool run_export(Invocation *invocation, Error *error) {
    return save_for_competition(invocation, ".zip", error);
}

bool run_backup(Invocation *invocation, Error *error) {
    umask(077); // it holds every secret
    return save(invocation, invocation->command->route, "tourney-backup.db", error);
}
