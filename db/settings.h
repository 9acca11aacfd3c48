// The server's own settings, by name.
#pragma once

#include "db/db.h"

// Leaves `*value` as it is if the setting was never made.
MUST_USE bool db_setting(Session *session, const char *name, const char **value, Error *error);
MUST_USE bool db_set_setting(Session *session, const char *name, const char *value, Error *error);
