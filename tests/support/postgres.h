// Databases in a PostgreSQL that tests/support/postgres.sh runs in `folder`.
#pragma once

// The folder of the cluster that every test server is to use, or NULL for SQLite files.
const char *postgres_for_all(void);

// Waits for the cluster, and gives the URL of a new, empty database.
const char *postgres_create(const char *folder);

void postgres_drop(const char *folder, const char *url);
