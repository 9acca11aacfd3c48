// The competitions that every server starts with, from builtin.json.
#pragma once

#include "server/rules/context.h"

// Creates each once in a database's life: one that the organiser deletes stays deleted.
MUST_USE bool builtin_install(Context *context, Error *error);
