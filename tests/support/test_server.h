// A real tourneyd on loopback with a scratch database, for tests and benchmarks. Whatever goes
// wrong here ends the calling process with a message, which fails the test.
#pragma once

#include "base/buffer.h"

#include <jansson.h>
#include <sys/types.h>

#define ORGANISER_TOKEN "organiser-token-for-tests"

typedef struct {
    pid_t pid;
    int port;
    char url[64];     // http://127.0.0.1:PORT
    char folder[256]; // scratch space, removed by server_stop; the log is FOLDER/log
    char database[280];
    bool owns_postgres;
    const char *const *flags;
} TestServer;

// `flags` are more arguments for tourneyd, ending with NULL; or NULL.
void server_start(TestServer *server, const char *const *flags);

// The same on a given database, or on a new SQLite file for NULL.
void server_start_on(TestServer *server, const char *database, const char *const *flags);

// Sends SIGTERM, requires a clean exit, and removes the folder.
void server_stop(TestServer *server);

// Sends the signal, waits, and returns the wait status. The folder stays.
int server_signal(TestServer *server, int signal);

// Starts again on the same database, after server_signal. The port changes.
void server_restart(TestServer *server);

// Seconds of processor time that the server has used.
double server_cpu(const TestServer *server);

// A field of /proc/PID/status in kB, such as "VmRSS" or "VmHWM".
long server_memory_kb(const TestServer *server, const char *field);
