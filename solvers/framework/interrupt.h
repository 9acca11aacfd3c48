// Ctrl-C as a request to wind up. A second one ends the process.
#pragma once

#include <stdbool.h>

// Takes over SIGINT and SIGTERM.
void interrupt_listen(void);

bool interrupt_requested(void);
