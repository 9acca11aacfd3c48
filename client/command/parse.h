// Reads the command line against the tables of commands and options.
#pragma once

#include "client/command/command.h"

// Fills in the invocation's command and values. With --help, --version or an empty line, the
// command becomes `help` or `version`. Call json_decref on both sets of values, even on failure.
MUST_USE bool parse_command_line(Invocation *invocation, char *const *arguments, Error *error);

// The command that the first words of a JSON array name, or NULL.
const Command *command_find(const json_t *words);

// Whether a command of two words starts with this one, as "team create" with "team".
bool command_has_noun(const Command *command, const char *noun);
