// `tourney restore`. Only tourneyd knows the database, so it does the work.
#include "client/command/actions.h"
#include "client/command/output.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

// The one beside this program, or else the one on PATH.
static const char *find_server(char path[PATH_MAX + 1]) {
    if (!realpath("/proc/self/exe", path)) {
        return "tourneyd";
    }
    char *name = strrchr(path, '/') + 1;
    snprintf(name, (size_t)(path + PATH_MAX + 1 - name), "tourneyd");
    return access(path, X_OK) == 0 ? path : "tourneyd";
}

bool run_restore(Invocation *invocation, Error *error) {
    char path[PATH_MAX + 1];
    const char *backup = given_text(invocation, "backup");
    const char *database = given_text(invocation, "db");
    const char *arguments[] = {find_server(path), "--restore", backup, "--db", database, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    pid_t server = 0;
    errno = posix_spawnp(&server, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    bool started = errno == 0 || fail_errno(error, "restoring needs tourneyd");
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    return started &&
           ((waitpid(server, &status, 0) == server && status == 0) ||
            fail(error, ERROR_INTERNAL, "%s was not restored", backup)) &&
           output_packed(invocation, json_pack("{so}", "file", json_string_nocheck(database)),
                         error);
}
