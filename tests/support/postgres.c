#include "tests/support/postgres.h"

#include "tests/support/files.h"
#include "tests/support/http.h"

#include <libpq-fe.h>
#include <sodium.h>
#include <stdlib.h>
#include <unistd.h>

#define URL_START "postgres:///"

enum {
    POLL_MICROSECONDS = 50000,
    MAX_POLLS = 2400,
};

const char *postgres_for_all(void) {
    return getenv("TOURNEY_TEST_POSTGRES");
}

static const char *url_of(const char *folder, const char *database) {
    return text_of(URL_START "%s?host=%s&user=tourney", database, folder);
}

static void administer(const char *folder, const char *sql) {
    const char *url = url_of(folder, "postgres");
    for (int poll = 0; poll < MAX_POLLS && PQping(url) != PQPING_OK; poll++) {
        usleep(POLL_MICROSECONDS);
    }
    PGconn *connection = PQconnectdb(url);
    PGresult *result = PQexec(connection, sql);
    if (PQresultStatus(result) != PGRES_COMMAND_OK) {
        give_up("%s: %s", sql, PQerrorMessage(connection));
    }
    PQclear(result);
    PQfinish(connection);
}

const char *postgres_create(const char *folder) {
    const char *name = text_of("test_%d_%u", getpid(), randombytes_random());
    administer(folder, text_of("CREATE DATABASE %s", name));
    return url_of(folder, name);
}

void postgres_drop(const char *folder, const char *url) {
    const char *name = url + strlen(URL_START);
    administer(folder, text_of("DROP DATABASE %.*s WITH (FORCE)", (int)strcspn(name, "?"), name));
}
