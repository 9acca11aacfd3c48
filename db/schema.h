// The schema's versions. Version N is what the first N migrations make.
#pragma once

#include "base/embedded.h"
#include "db/driver.h"

// The files of db/migrations/, in the order of their names.
extern const EmbeddedFile migration_files[];

// Applies those of `migrations` that the database lacks, all or none. Refuses a database of a later
// release, or of another program.
MUST_USE bool schema_migrate(Connection *writer, const EmbeddedFile *migrations, Error *error);

// Whether this is a database of this release or an earlier one.
MUST_USE bool schema_check(Connection *connection, Error *error);
