// What --help and the manual page both say.
#pragma once

#include "client/command/command.h"
#include "client/command/options.h"

typedef struct {
    const char *term;
    const char *meaning;
} Definition;

// Each ends with {0}.
extern const Definition environment_help[];
extern const Definition exit_code_help[];

// Appends "solve SOLVER --competition ID [OPTION...]".
void help_write_usage(const Command *command, Buffer *out);

// Appends "--output, -o PATH".
void help_write_option(const Option *option, Buffer *out);
