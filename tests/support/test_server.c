#include "tests/support/test_server.h"

#include "base/stopwatch.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/postgres.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_ARGUMENTS = 32,
    POLL_MICROSECONDS = 5000,
    MAX_POLLS = 12000,
};

static const char *log_path(const TestServer *server) {
    return text_of("%s/log", server->folder);
}

static pid_t spawn(const TestServer *server, int log) {
    // Criterion does not start under TSan, so plain tests are pointed at a sanitised server.
    const char *program = getenv("TOURNEY_TEST_SERVER");
    program = program ? program : BIN_DIR "/tourneyd";
    const char *arguments[MAX_ARGUMENTS] = {program, "--port=0", "--name=test", "--db",
                                            server->database};
    for (int i = 0; server->flags && server->flags[i] && i + 6 < MAX_ARGUMENTS; i++) {
        arguments[i + 5] = server->flags[i];
    }
    setenv("TOURNEY_ADMIN_TOKEN", ORGANISER_TOKEN, 1);
    pid_t pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL); // a failed test must not leave its server behind
        dup2(log, STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
        execv(program, (char *const *)arguments);
        _exit(127);
    }
    return pid;
}

static int announced_port(const char *path) {
    static const char announcement[] = "listening on http://127.0.0.1:";
    Buffer log = {0};
    Error error;
    const char *found =
        buffer_read_file(&log, path, &error) ? strstr(log.data, announcement) : NULL;
    int port =
        found && strchr(found, '\n') ? (int)strtol(found + strlen(announcement), NULL, 10) : 0;
    buffer_free(&log);
    return port;
}

void server_restart(TestServer *server) {
    const char *path = log_path(server);
    int log = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0600);
    server->pid = log < 0 ? -1 : spawn(server, log);
    if (server->pid < 0) {
        give_up("cannot start tourneyd");
    }
    close(log);
    for (int poll = 0; (server->port = announced_port(path)) == 0; poll++) {
        if (poll == MAX_POLLS || waitpid(server->pid, NULL, WNOHANG) != 0) {
            give_up("tourneyd did not start:\n%s", file_content(path).data);
        }
        usleep(POLL_MICROSECONDS);
    }
    snprintf(server->url, sizeof server->url, "http://127.0.0.1:%d", server->port);
}

void server_start_on(TestServer *server, const char *database, const char *const *flags) {
    *server = (TestServer){.flags = flags};
    scratch_create(server->folder, sizeof server->folder);
    snprintf(server->database, sizeof server->database, "%s",
             database ? database : text_of("%s/tourney.db", server->folder));
    server_restart(server);
}

void server_start(TestServer *server, const char *const *flags) {
    const char *cluster = postgres_for_all();
    server_start_on(server, cluster ? postgres_create(cluster) : NULL, flags);
    server->owns_postgres = cluster != NULL;
}

int server_signal(TestServer *server, int signal) {
    int status = 0;
    if (server->pid <= 0 || kill(server->pid, signal) != 0 ||
        waitpid(server->pid, &status, 0) < 0) {
        give_up("tourneyd is not running");
    }
    server->pid = 0;
    return status;
}

void server_stop(TestServer *server) {
    int status = server->pid ? server_signal(server, SIGTERM) : 0;
    if (status != 0) {
        give_up("tourneyd ended with wait status %d:\n%s", status,
                file_content(log_path(server)).data);
    }
    if (server->owns_postgres) {
        postgres_drop(postgres_for_all(), server->database);
    }
    scratch_remove(server->folder);
}

long server_memory_kb(const TestServer *server, const char *field) {
    const char *found = strstr(file_content(text_of("/proc/%d/status", server->pid)).data, field);
    if (!found) {
        give_up("no %s in the status of tourneyd", field);
    }
    return strtol(found + strlen(field) + 1, NULL, 10);
}

double server_cpu(const TestServer *server) {
    clockid_t clock = 0;
    return clock_getcpuclockid(server->pid, &clock) == 0 ? stopwatch_read(clock) : 0;
}
