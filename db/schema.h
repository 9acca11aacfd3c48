// The schema's versions. Version N is what the first N migrations make.
#pragma once

#include "base/embedded.h"
#include "db/sql.h"

// The files of db/migrations/, in the order of their names.
extern const EmbeddedFile migration_files[];

#define SCHEMA_VERSION_TABLE "tourney_schema"

// Applies those of `migrations` that the database lacks, all or none. Refuses a database of a later
// release, or of another program.
MUST_USE bool schema_migrate(Connection *writer, const EmbeddedFile *migrations, Error *error);

// The names of the tables, oldest first.
MUST_USE const char **schema_tables(Session *session, int *count, Error *error);

// The version of a database of this release or an earlier one.
MUST_USE bool schema_version(Session *session, int64_t *version, Error *error);

// Gives an empty database the tables of that version, in the current transaction.
MUST_USE bool schema_create(Connection *writer, int64_t version, Error *error);
